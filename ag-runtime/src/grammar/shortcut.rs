//! What an open attribute does at the nodes whose variant alone decides that.

use super::choice::{Candidate, Candidates};
use super::declaration::Applies;
use super::forward::Forward;
use crate::eval::{AnyRef, Catalog};
use crate::tree::NodeType;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shortcut {
    /// The equation with this number applies, with no rival and no refinement.
    Equation(u16),
    /// No equation, refinement or translation applies.
    Body,
    /// The node must be looked at.
    None,
}

/// By type and variant. One entry may stand for all variants.
pub(super) struct Shortcuts(Vec<Box<[Shortcut]>>);

impl Shortcuts {
    /// `table` has the candidates by type and variant.
    pub(super) fn new(
        types: &[&NodeType],
        table: &[Box<[Candidates]>],
        forwards: &[&Forward],
    ) -> Self {
        let row = |node_type: &&NodeType| {
            let candidates = &table[usize::from(node_type.kind())];
            let of_variant = |variant: usize| {
                let may_apply =
                    |it: &&Forward| !matches!(it.site.applies(node_type, variant), Applies::Never);
                let candidates = candidates.get(variant).map_or(&[][..], |it| it);
                shortcut(candidates, forwards.iter().any(may_apply))
            };
            let mut row = Vec::from_iter((0..node_type.schema.variants.len()).map(of_variant));
            if row.iter().all(|it| *it == row[0]) {
                row.truncate(1);
            }
            row.into()
        };
        Self(types.iter().map(row).collect())
    }

    /// By type: the one other type that has equations among those that can be at or above it.
    pub(super) fn sole_definers(&self, catalog: &Catalog) -> Vec<Option<u16>> {
        let kinds = || 0..catalog.types.len() as u16;
        let may_define = |kind: u16| *self.0[usize::from(kind)] != [Shortcut::Body];
        let sole_definer = |kind: u16| {
            let above = catalog.leading_to([kind]);
            let mut definers = kinds().filter(|&it| above[usize::from(it)] && may_define(it));
            definers
                .next()
                .filter(|&it| it != kind && definers.next().is_none())
        };
        kinds().map(sole_definer).collect()
    }

    #[inline]
    pub(super) fn at(&self, node: AnyRef<'_>) -> Shortcut {
        match &*self.0[usize::from(node.key.kind())] {
            [only] => *only,
            variants => variants[node.store().variant_number(node.key)],
        }
    }
}

fn shortcut(candidates: &[Candidate], may_forward: bool) -> Shortcut {
    match candidates {
        [] if !may_forward => Shortcut::Body,
        [best, others @ ..]
            if matches!(best.applies, Applies::Always)
                && best.rank.layer.is_none()
                && others.iter().all(|other| best.beats(other)) =>
        {
            Shortcut::Equation(best.number)
        }
        _ => Shortcut::None,
    }
}
