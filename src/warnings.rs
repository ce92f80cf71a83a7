//! The warnings that a piece of work gives, for a sender who cannot see our stderr.

use std::cell::RefCell;

thread_local! {
    static COLLECTED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// The programs' logger passes every warning here, even one that it does not print.
pub(crate) fn note(warning: impl ToString) {
    COLLECTED.with_borrow_mut(|collected| {
        if let Some(warnings) = collected {
            warnings.push(warning.to_string());
        }
    });
}

/// Does `work`, and returns what this thread warned of meanwhile.
pub(crate) fn collect<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    let outer = COLLECTED.replace(Some(Vec::new()));
    let outcome = work();
    (outcome, COLLECTED.replace(outer).unwrap_or_default())
}
