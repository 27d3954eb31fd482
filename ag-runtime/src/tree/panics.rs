//! Keeps a panic in the user's `Drop` from cutting an edit short.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};

/// The first panic of an edit, which goes on once the tree is whole again.
#[derive(Default)]
pub(crate) struct Panics(Mutex<Option<Box<dyn Any + Send>>>);

impl Panics {
    /// Runs `drop`, which leaves nothing of the library's half done if it unwinds.
    pub(crate) fn contain(&self, drop: impl FnOnce()) {
        if let Err(payload) = catch_unwind(AssertUnwindSafe(drop)) {
            let mut first = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            first.get_or_insert(payload);
        }
    }

    pub(crate) fn resume(&mut self) {
        let first = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        if let Some(payload) = first.take() {
            resume_unwind(payload);
        }
    }
}
