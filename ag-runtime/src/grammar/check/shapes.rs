//! The variants of node types, the ways from them to their children, and what applies there.

use crate::grammar::choice::{Candidate, Candidates};
use crate::grammar::coverage::Coverage;
use crate::grammar::declaration::{Applies, Site};
use crate::grammar::forward::Forward;
use crate::tree::{Attachment, NodeType};
use std::fmt;

/// A struct, or one variant of an enum.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) node_type: &'static NodeType,
    variant: usize,
}

/// How many of a shape's nodes something applies to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    None,
    Some,
    Unknown,
    All,
}

impl Extent {
    /// Whether two things surely apply to one node.
    pub(super) fn overlaps(self, other: Self) -> bool {
        self.max(other) == Self::All && matches!(self.min(other), Self::Some | Self::All)
    }
}

impl Shape {
    pub(super) fn all_of(node_type: &'static NodeType) -> impl Iterator<Item = Self> {
        (0..node_type.schema.variants.len()).map(move |variant| Self { node_type, variant })
    }

    pub(super) fn extent_of(self, site: &Site) -> Extent {
        let is_known = (site.on.as_ref())
            .is_some_and(|it| it.names_variants_of(self.node_type) || it.is_only_a_guard());
        match site.applies(self.node_type, self.variant) {
            Applies::Never => Extent::None,
            Applies::Where(_) if is_known => Extent::Some,
            Applies::Where(_) => Extent::Unknown,
            Applies::Always => Extent::All,
        }
    }

    /// Where any of these applies. Two parts may make a whole.
    pub(super) fn extent_of_any<'s>(self, sites: impl IntoIterator<Item = &'s Site>) -> Extent {
        let extents = sites.into_iter().map(|site| self.extent_of(site));
        extents.fold(Extent::None, |left, right| match (left, right) {
            (Extent::Some, Extent::Some) => Extent::Unknown,
            _ => left.max(right),
        })
    }

    /// Its entry in the table of an open attribute.
    pub(super) fn candidates(self, table: &'static [Box<[Candidates]>]) -> &'static [Candidate] {
        let of_type = &table[usize::from(self.node_type.kind())];
        of_type.get(self.variant).map_or(&[], |it| it)
    }

    /// The candidates that can get their turn: none after an equation for all nodes.
    pub(super) fn contenders(self, candidates: &[Candidate]) -> &[Candidate] {
        let is_last =
            |it: &&Candidate| it.rank.layer.is_none() && self.extent_of(it.site) == Extent::All;
        let last = candidates.iter().find(is_last);
        let count = candidates.partition_point(|it| last.is_none_or(|last| it.rank >= last.rank));
        &candidates[..count]
    }

    /// Those of `forwards` that may answer for the open attribute declared at `attribute`.
    pub(super) fn forwards(
        self,
        forwards: &'static [Forward],
        attribute: &Site,
    ) -> impl Iterator<Item = &'static Forward> {
        (forwards.iter())
            .filter(move |it| attribute.belongs_to(it.to) && self.extent_of(it.site) > Extent::None)
    }

    /// The fields that hold nodes, and the types of those.
    pub(super) fn fields(self) -> impl Iterator<Item = (Place, &'static NodeType)> {
        let schema = &self.node_type.schema;
        (schema.variants[self.variant].fields.clone()).flat_map(move |number| {
            let field = &schema.fields[usize::from(number)];
            let place = Place {
                parent: self,
                name: field.name,
                attachment: Attachment::Field(number),
            };
            field.kind.node_types().map(move |held| (place, held))
        })
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let schema = &self.node_type.schema;
        formatter.write_str(schema.name)?;
        if schema.is_enum {
            write!(formatter, "::{}", schema.variants[self.variant].name)?;
        }
        Ok(())
    }
}

/// The sites of the candidates that give a value of their own.
pub(super) fn equations(candidates: &[Candidate]) -> impl Iterator<Item = &'static Site> {
    (candidates.iter().filter(|it| it.rank.layer.is_none())).map(|it| it.site)
}

/// A field or a higher-order attribute of one shape.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) parent: Shape,
    pub(super) name: &'static str,
    pub(super) attachment: Attachment,
}

impl Place {
    /// The equations of an inherited attribute for the children here.
    pub(super) fn candidates(self, coverage: &Coverage) -> &[Candidate] {
        let Shape { node_type, variant } = self.parent;
        coverage.of(node_type.kind(), || variant, self.attachment)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}", self.parent, self.name)?;
        if let Attachment::HigherOrder(_) = self.attachment {
            formatter.write_str("()")?;
        }
        Ok(())
    }
}
