//! The numbering of everything that an equation can read, fixed once for the process.

use super::attribute::{AnyAttribute, Attribute};
use super::graph::SLOTS;
use crate::tree::{Graft, NodeKey, NodeType};

/// One thing that can be read: an attribute, or a [`Facet`], of one node.
///
/// It is one word, since a load that spans two stores stalls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Instance(u64);

impl Instance {
    /// What an equation reads when it calls `catch`. Verification goes no further, since a
    /// failure of the next value must reach that `catch`.
    pub(crate) const CATCH: Self = Self::new(0, 0);

    /// Equal to no real instance.
    pub(crate) const NONE: Self = Self(u64::MAX);

    #[inline(always)]
    pub(crate) const fn new(slot: u32, index: u32) -> Self {
        Self((slot as u64) << 32 | index as u64)
    }

    /// An index into [`Catalog::slots`].
    #[inline(always)]
    pub(crate) const fn slot(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The node's index or, for a parameterized attribute, that of the node and its arguments.
    #[inline(always)]
    pub(crate) const fn index(self) -> u32 {
        self.0 as u32
    }
}

/// A part of a node that an edit can change.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Facet {
    /// That it exists.
    Existence,
    /// Read by each parameterized value of the node, so that they are found when it is removed.
    Arguments,
    /// Its parent, and the field of the parent that holds it.
    Link,
    /// Its position in a list.
    Position,
    /// Which nodes are its children, in any field.
    Children,
    /// Which nodes are anywhere below it, and their order.
    Below,
    /// Its variant and, for an enum, all fields but positions.
    View,
    Field(u16),
}

impl Facet {
    #[inline(always)]
    pub(super) const fn offset(self) -> u32 {
        match self {
            Self::Existence => 0,
            Self::Arguments => 1,
            Self::Link => 2,
            Self::Position => 3,
            Self::Children => 4,
            Self::Below => 5,
            Self::View => 6,
            Self::Field(number) => 7 + number as u32,
        }
    }
}

/// A facet or an attribute, on one node type.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) kind: u16,
    pub(crate) attribute: Option<&'static dyn AnyAttribute>,
}

pub(crate) struct Catalog {
    pub(crate) types: Vec<&'static NodeType>,
    pub(crate) slots: Vec<Slot>,
    /// By type: all its slots.
    pub(super) slots_by_kind: Vec<Vec<u32>>,
    /// By type: the slot of its first facet.
    facets: Vec<u32>,
    /// By type: the attribute that gives a node's replacement.
    pub(crate) rewriters: Vec<Option<&'static Attribute<(), Graft>>>,
    /// By type: the types that have it as a field.
    holders: Vec<Vec<u16>>,
    /// By type: whether its fields can lead to a node of the same type.
    pub(crate) nests: Vec<bool>,
}

impl Catalog {
    /// Numbers the types in the order given.
    pub(crate) fn new(types: Vec<&'static NodeType>) -> Self {
        assert!(types.len() < usize::from(NodeType::UNNUMBERED));
        let mut catalog = Self {
            // That of `Instance::CATCH`.
            slots: vec![Slot {
                kind: 0,
                attribute: None,
            }],
            slots_by_kind: vec![Vec::new(); types.len()],
            facets: Vec::new(),
            rewriters: vec![None; types.len()],
            holders: vec![Vec::new(); types.len()],
            nests: Vec::new(),
            types: types.clone(),
        };
        for (kind, node_type) in (0..).zip(&types) {
            node_type.number(kind);
            catalog.facets.push(catalog.slots.len() as u32);
            for _ in 0..Facet::Field(node_type.schema.fields.len() as u16).offset() {
                catalog.add_slot(kind, None);
            }
        }
        for holder in types {
            let held = holder.schema.held_types();
            held.for_each(|held| catalog.holders[usize::from(held.kind())].push(holder.kind()));
        }
        let nests =
            |(kind, holders): (usize, &Vec<u16>)| catalog.leading_to(holders.iter().copied())[kind];
        catalog.nests = catalog.holders.iter().enumerate().map(nests).collect();
        catalog
    }

    pub(super) fn add_slot(&mut self, kind: u16, attribute: Option<&'static dyn AnyAttribute>) {
        assert!(
            self.slots.len() < SLOTS as usize,
            "at most 2^24 pairs of a node type and an attribute"
        );
        self.slots_by_kind[usize::from(kind)].push(self.slots.len() as u32);
        self.slots.push(Slot { kind, attribute });
    }

    #[inline(always)]
    pub(super) fn facet(&self, node: NodeKey, facet: Facet) -> Instance {
        (self.facet_at(node, facet.offset())).expect("a node's type is registered")
    }

    #[inline(always)]
    pub(super) fn facet_at(&self, node: NodeKey, offset: u32) -> Option<Instance> {
        Some(Instance::new(
            self.facets.get(usize::from(node.kind()))? + offset,
            node.index(),
        ))
    }

    /// `None` for a facet, or for a component of the dependency graph.
    #[inline]
    pub(crate) fn attribute(&self, instance: Instance) -> Option<&'static dyn AnyAttribute> {
        self.slots.get(instance.slot() as usize)?.attribute
    }

    /// By type: whether one of `kinds` can be at or below such a node.
    pub(crate) fn leading_to(&self, kinds: impl IntoIterator<Item = u16>) -> Vec<bool> {
        let mut leads = vec![false; self.types.len()];
        let mut pending = Vec::from_iter(kinds);
        while let Some(kind) = pending.pop() {
            if !std::mem::replace(&mut leads[usize::from(kind)], true) {
                pending.extend(&self.holders[usize::from(kind)]);
            }
        }
        leads
    }

    /// One type, or with `None` all.
    pub(crate) fn kinds_of(&self, owner: Option<&NodeType>) -> std::ops::Range<u16> {
        owner.map_or(0..self.types.len() as u16, |owner| {
            owner.kind()..owner.kind() + 1
        })
    }
}
