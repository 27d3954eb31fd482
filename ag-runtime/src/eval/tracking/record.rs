//! The name of a vertex.

use crate::eval::instance::Instance;

/// A stored value, or a component, that has a vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct RecordId(pub(super) Instance);

impl RecordId {
    #[inline]
    pub(crate) fn instance(self) -> Instance {
        self.0
    }
}
