//! A handle of a tree that lives longer passes for one of this tree, so each place that keeps a
//! handle's key must ask whose it is.

use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;

/// What is to be done with a handle.
#[derive(Clone, Copy)]
pub(crate) enum Use {
    Store,
    Contribute,
}

impl AnyRef<'_> {
    /// Fails unless `other` is of the same tree.
    #[inline]
    pub(crate) fn expect_same_tree(self, other: AnyRef<'_>, purpose: Use) {
        if !std::ptr::eq(self.world(), other.world()) {
            foreign(self, other, purpose);
        }
    }
}

#[cold]
fn foreign(near: AnyRef<'_>, other: AnyRef<'_>, purpose: Use) -> ! {
    let consequence = match purpose {
        Use::Store => format!(
            "an attribute of {near:?} cannot store its handle\n\
             help: pass its `id()`, and look that up in its own tree with `Tree::get`"
        ),
        Use::Contribute => format!(
            "{near:?} cannot contribute to it\n\
             help: a node gets items only from its own tree; leave it out of the receivers"
        ),
    };
    let message = format!("{other:?} belongs to another tree, so {consequence}");
    near.fail(Error::new(ErrorKind::StaleId, message))
}
