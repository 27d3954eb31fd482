//! `#[higher_order(contributes = …, instead_of = …)]`

use crate::eval::AnyRef;
use crate::grammar::builder::Builder;
use crate::grammar::children::{resolve, unknown_child};
use crate::grammar::declaration::{ChildName, Site};
use crate::node::Inclusion;
use crate::tree::{Arity, Attachment, FieldKind, Graft, NodeType};

/// A higher-order attribute whose nodes contribute to a collection.
pub struct Included {
    pub site: &'static Site,
    pub graft: fn(AnyRef<'_>) -> Graft,
    /// The children that its nodes stand in for. `None` for all that are in fields.
    pub instead_of: Option<&'static [ChildName]>,
}

impl Included {
    /// `made` is the kind of the attribute's value.
    pub(in crate::grammar) fn resolve(
        &self,
        builder: &Builder,
        made: FieldKind,
    ) -> Option<Inclusion> {
        let owner = (self.site.owner)();
        let replaced = |owner: &NodeType| match self.instead_of {
            None => Ok((0..owner.schema.fields.len() as u16)
                .map(Attachment::Field)
                .collect()),
            Some(names) => (names.iter())
                .map(|&it| resolve(builder, owner, it).ok_or_else(|| unknown_child(self.site, it)))
                .collect(),
        };
        Some(Inclusion {
            owner,
            made: made.node_type()?,
            is_optional: matches!(made, FieldKind::Nodes(_, Arity::Optional)),
            graft: self.graft,
            attachment: Attachment::HigherOrder(builder.number_of(self.site.name)),
            replaces: owner.map_or(Ok(Vec::new()), replaced),
        })
    }
}
