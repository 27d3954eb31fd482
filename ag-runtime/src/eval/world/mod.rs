//! All that one tree owns: its nodes, its memoized values and their dependencies.

mod catalog;
mod new_grafts;
mod table;

pub(crate) use catalog::Catalog;
pub(super) use catalog::Signature;
pub(crate) use table::ShowArguments;
pub(super) use table::{Address, AnyTable, MemoTable};

use super::fixed_point::CycleMembers;
use super::instance::Instance;
use super::tracking::{Graph, Layout};
use crate::error::Error;
use crate::limits::Limits;
use crate::memo::ErasedSlots;
use crate::tree::{Graft, NodeKey, Store};
use new_grafts::NewGrafts;
use rustc_hash::FxHashMap;
use std::any::Any;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

pub(crate) struct World {
    pub(crate) store: Store,
    pub(crate) catalog: &'static Catalog,
    pub(crate) limits: Limits,
    /// Whether reads are recorded.
    pub(crate) tracked: bool,
    /// While this is set, queries unwind with a `Cancellation`.
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    /// While there is a list, it gets each failure that an equation caught although the result
    /// then depends on the entry point.
    pub(crate) doubtful_catches: Mutex<Option<Vec<Error>>>,
    /// By slot: the [`MemoTable`] of the attribute that owns the slot.
    pub(super) tables: ErasedSlots<dyn AnyTable>,
    pub(super) cycle_members: CycleMembers,
    pub(super) graph: Graph,
    pub(super) new_grafts: NewGrafts,
    pub(super) upkeep: Upkeep,
}

/// What edits remember from one to the next, beside the graph.
#[derive(Default)]
pub(super) struct Upkeep {
    /// The grafts that each instance made when it last ran.
    pub(super) grafts: FxHashMap<Instance, Vec<Graft>>,
    /// About how much may have fallen out of use since the last sweep.
    pub(super) debt: usize,
    /// Whether a parameterized attribute has ever made nodes.
    pub(super) loads_trees: bool,
}

impl World {
    pub(crate) fn new(catalog: &'static Catalog, store: Store, tracked: bool) -> Self {
        let kinds = (0..catalog.types.len() as u16).filter(|_| tracked);
        let places = Vec::from_iter(kinds.map(|kind| store.places(kind)));
        let graph = Graph::new(if tracked { catalog.slots.len() } else { 0 }, move |slot| {
            let catalog::Slot { kind, attribute } = catalog.slots[slot as usize];
            Layout {
                len: match attribute.is_some_and(|it| it.is_keyed()) {
                    true => 0,
                    false => places[usize::from(kind)],
                },
                facets: attribute.map(|_| catalog.facet_slots(kind)),
            }
        });
        Self {
            store,
            catalog,
            limits: Limits::default(),
            tracked,
            interrupt: None,
            doubtful_catches: Mutex::default(),
            tables: ErasedSlots::new(catalog.slots.len()),
            cycle_members: CycleMembers::default(),
            graph,
            new_grafts: NewGrafts::default(),
            upkeep: Upkeep::default(),
        }
    }

    pub(super) fn table(&self, instance: Instance) -> &dyn AnyTable {
        (self.tables.erased(instance.slot() as usize)).expect("an instance has a table")
    }

    /// The node of an attribute's instance.
    pub(super) fn node_of(&self, instance: Instance) -> NodeKey {
        let kind = self.catalog.slots[instance.slot() as usize].kind;
        NodeKey::new(kind, self.table(instance).node_index(instance.index()))
    }

    /// The stored value, if it is that of a higher-order attribute.
    pub(super) fn graft_of(&self, instance: Instance) -> Option<Graft> {
        (self.tables.erased(instance.slot() as usize))?.graft(instance.index())
    }

    /// Stores a value that was computed in the last revision or, with `None`, forgets the value.
    pub(super) fn replace(&mut self, instance: Instance, value: Option<Box<dyn Any>>) {
        if let Some(table) = self.tables.erased_mut(instance.slot() as usize) {
            self.store
                .panics
                .contain(|| table.replace(instance.index(), value));
        }
    }

    pub(super) fn is_keyed(&self, instance: Instance) -> bool {
        (self.catalog.attribute(instance)).is_some_and(|attribute| attribute.is_keyed())
    }

    /// Forgets the arguments for which the graph has no record, and gives back what memory it can.
    pub(super) fn shrink_tables(&mut self) {
        for slot in self.tables.used() {
            if let Some(table) = self.tables.erased_mut(slot) {
                let is_kept = |index| {
                    self.graph
                        .record(Instance::new(slot as u32, index))
                        .is_some()
                };
                table.shrink(&is_kept, &self.store.panics);
            }
        }
    }

    pub(super) fn forget_all_values(&mut self) {
        let slots = self.catalog.slots.len();
        let mut tables = std::mem::replace(&mut self.tables, ErasedSlots::new(slots));
        for slot in tables.used() {
            tables
                .erased_mut(slot)
                .into_iter()
                .for_each(|it| it.drop_each(&self.store.panics));
        }
        self.store.panics.contain(|| drop(tables));
    }

    /// How many values each slot has and how many bytes they take, and the same for the edges.
    #[cfg(feature = "inspect")]
    pub(crate) fn memory(&self) -> impl Iterator<Item = (Option<&super::Info>, (usize, usize))> {
        let values =
            (self.tables.used()).filter_map(|it| Some((it, self.tables.erased(it)?.memory())));
        let vertices =
            (self.graph.bytes_by_slot()).map(|(slot, bytes)| (slot as usize, (0, bytes)));
        let slots = (values.chain(vertices))
            .map(|(slot, usage)| (self.catalog.slots[slot].attribute.map(|it| &it.info), usage));
        slots.chain([(None, (self.graph.size(), self.graph.bytes_of_edges()))])
    }
}
