//! The numbering of everything that an equation can read, fixed once for the process.

use crate::abilities::Abilities;
use crate::eval::fixed_point::OnCycle;
use crate::eval::info::Info;
use crate::eval::instance::{Facet, Instance};
use crate::eval::tracking::SLOTS;
use crate::tree::{NodeKey, NodeType};
use std::any::Any;

/// A facet or an attribute, on one node type.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) kind: u16,
    pub(crate) attribute: Option<&'static Signature>,
}

/// An attribute without its types.
pub(crate) struct Signature {
    pub(crate) info: Info,
    pub(in crate::eval) keyed: bool,
    pub(in crate::eval) on_cycle: OnCycle,
    pub(in crate::eval) is_input: bool,
    pub(in crate::eval) abilities: Abilities,
    /// What runs it. Only `call` knows the type.
    pub(in crate::eval) evaluator: Box<dyn Any + Send + Sync>,
}

impl Signature {
    /// Whether it has parameters.
    pub(crate) fn is_keyed(&self) -> bool {
        self.keyed
    }
}

pub(crate) struct Catalog {
    pub(crate) types: Vec<&'static NodeType>,
    pub(crate) slots: Vec<Slot>,
    /// By type: all its slots.
    pub(in crate::eval) slots_by_kind: Vec<Vec<u32>>,
    /// By type: the slot of its first facet.
    facets: Vec<u32>,
    /// By type: the attribute that gives a node's replacement.
    pub(in crate::eval) rewriters: Vec<Option<&'static (dyn Any + Sync)>>,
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
            // That of `Instance::REVISION`.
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

    pub(in crate::eval) fn add_slot(&mut self, kind: u16, attribute: Option<&'static Signature>) {
        assert!(
            self.slots.len() < SLOTS as usize,
            "at most 2^24 pairs of a node type and an attribute"
        );
        self.slots_by_kind[usize::from(kind)].push(self.slots.len() as u32);
        self.slots.push(Slot { kind, attribute });
    }

    #[inline]
    pub(in crate::eval) fn facet(&self, node: NodeKey, facet: Facet) -> Instance {
        (self.facet_at(node, facet.offset())).expect("a node's type is registered")
    }

    #[inline]
    pub(in crate::eval) fn facet_at(&self, node: NodeKey, offset: u32) -> Option<Instance> {
        Some(Instance::new(
            self.facets.get(usize::from(node.kind()))? + offset,
            node.index(),
        ))
    }

    pub(in crate::eval) fn facet_slots(&self, kind: u16) -> std::ops::Range<u32> {
        let (kind, first) = (usize::from(kind), self.facets[usize::from(kind)]);
        first..first + Facet::Field(self.types[kind].schema.fields.len() as u16).offset()
    }

    pub(in crate::eval) fn attribute_slots(&self, kind: u16) -> &[u32] {
        &self.slots_by_kind[usize::from(kind)][self.facet_slots(kind).len()..]
    }

    /// `None` for a facet, or for a component of the dependency graph.
    #[inline]
    pub(crate) fn attribute(&self, instance: Instance) -> Option<&'static Signature> {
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
