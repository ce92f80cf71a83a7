//! What the processes that use one port have between them: a queue for it, and small files.

mod holder;
mod runtime;
mod turn;

pub(crate) use self::holder::{busy, describe, lock_holder, openers};
pub(crate) use self::runtime::{SharedFile, try_lock};
pub(crate) use self::turn::{Identity, Turn, Waiters, retry_until};
