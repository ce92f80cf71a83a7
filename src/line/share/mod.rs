//! What the processes that use one port have between them: a queue for it, and the one store of
//! notes that outlive a process.

mod edition;
mod holder;
mod notes;
mod runtime;
mod topic;
mod turn;

pub(crate) use self::holder::{busy, describe, lock_holder, openers};
pub(crate) use self::notes::{NoteStore, Notes, Origin};
pub(crate) use self::runtime::{SharedFile, boot_id, try_lock};
pub(crate) use self::topic::Topic;
pub(crate) use self::turn::{Identity, Turn, Waiters, retry_until};
