//! Finds the ids inside a value of any type, by listening while its `Debug` text is written.

use super::any_id::AnyId;
use std::cell::RefCell;

/// An id, and the name of its type if it is an `Id<X>`.
pub(crate) type Mention = (AnyId, Option<&'static str>);

thread_local! {
    static HEARD: RefCell<Option<Vec<Mention>>> = const { RefCell::new(None) };
}

/// An id calls this before it writes itself.
pub(super) fn mention(id: AnyId, type_name: Option<&'static str>) {
    // This fails only while the thread ends, when nobody listens.
    let _ = HEARD.try_with(|heard| {
        if let Some(heard) = &mut *heard.borrow_mut() {
            heard.push((id, type_name));
        }
    });
}

/// Listens on this thread, until it is dropped.
pub(crate) struct Listener {
    outer: Option<Vec<Mention>>,
}

impl Listener {
    pub(crate) fn start() -> Self {
        let outer = HEARD.replace(Some(Vec::new()));
        Self { outer }
    }

    /// The mentions since the last call.
    pub(crate) fn take(&self) -> Vec<Mention> {
        HEARD.replace(Some(Vec::new())).unwrap_or_default()
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        HEARD.set(self.outer.take());
    }
}
