//! Locking a mutex whatever became of its last holder.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A thread that has panicked must not keep the others from making the relays safe.
pub(crate) fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
