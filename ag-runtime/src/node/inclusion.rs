//! Higher-order nodes that a search goes into.

use crate::error::Error;
use crate::eval::AnyRef;
use crate::tree::{Attachment, Graft, NodeType, Stored};

/// A higher-order attribute whose nodes a search goes into: in the place of the first field that
/// they replace, or else after their owner's children.
pub(crate) struct Inclusion {
    /// `None` for every type.
    pub(crate) owner: Option<&'static NodeType>,
    pub(crate) made: &'static NodeType,
    /// Whether the value is an `Option`, whose `None` replaces nothing.
    pub(crate) is_optional: bool,
    pub(crate) graft: fn(AnyRef<'_>) -> Graft,
    /// How its nodes hang under their owner.
    pub(crate) attachment: Attachment,
    /// The children that the search leaves out for them. The error is that of an unknown name.
    pub(crate) replaces: Result<Vec<Attachment>, Error>,
}

impl Inclusion {
    pub(crate) fn replaces_any(&self) -> bool {
        !self.replaces.as_ref().is_ok_and(Vec::is_empty)
    }

    /// Whether it can change what is found. `leads` says by type where something can be.
    pub(super) fn matters(&self, leads: &[bool]) -> bool {
        leads[usize::from(self.made.kind())] || self.replaces_any()
    }

    pub(super) fn at<'t>(&'t self, owner: AnyRef<'t>) -> Option<Visit<'t>> {
        let replaces = self.replaces.as_ref();
        let replaces = replaces.unwrap_or_else(|fault| fault.anew().raise());
        let top = owner.top_of_graft((self.graft)(owner));
        (!self.is_optional || top.first_child(false).is_some()).then_some(Visit {
            top,
            attachment: self.attachment,
            replaces,
        })
    }
}

/// The nodes of an inclusion under one owner.
pub(super) struct Visit<'t> {
    pub(super) top: &'t dyn Stored,
    pub(super) attachment: Attachment,
    pub(super) replaces: &'t [Attachment],
}
