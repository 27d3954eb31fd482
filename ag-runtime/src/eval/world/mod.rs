//! All that one tree owns: its nodes, its memoized values and their dependencies.

mod catalog;
mod table;

pub(crate) use catalog::Catalog;
pub(super) use catalog::Signature;
pub(crate) use table::ShowArguments;
pub(super) use table::{Address, AnyTable, MemoTable};

use super::call::grafting::Nursery;
use super::fixed_point::CycleMembers;
use super::instance::Instance;
use super::revise::Ledger;
use super::tracking::Graph;
use crate::error::Error;
use crate::limits::Limits;
use crate::memo::ErasedSlots;
use crate::tree::{Graft, NodeKey, Store};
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
    pub(super) nursery: Nursery,
    pub(super) ledger: Ledger,
}

impl World {
    pub(crate) fn new(catalog: &'static Catalog, store: Store, tracked: bool) -> Self {
        Self {
            store,
            catalog,
            limits: Limits::default(),
            tracked,
            interrupt: None,
            doubtful_catches: Mutex::default(),
            tables: ErasedSlots::new(catalog.slots.len()),
            cycle_members: CycleMembers::default(),
            graph: Graph::default(),
            nursery: Nursery::default(),
            ledger: Ledger::default(),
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
            table.replace(instance.index(), value);
        }
    }

    /// Forgets the arguments of this slot for which the graph has no record.
    pub(super) fn sweep_arguments(&mut self, slot: u32) {
        if let Some(table) = self.tables.erased_mut(slot as usize) {
            table.retain_arguments(&|index| self.graph.find(Instance::new(slot, index)).is_some());
        }
    }

    pub(super) fn forget_all_values(&mut self) {
        let tables = ErasedSlots::new(self.catalog.slots.len());
        drop(std::mem::replace(&mut self.tables, tables));
    }
}
