//! Going from one revision to the next: what an edit must tell the evaluator.

mod fold;
mod sweep;

use crate::eval::instance::{Facet, Instance};
use crate::eval::tracking::{RecordId, Status};
use crate::eval::world::World;
use crate::tree::{Graft, NodeKey, Store};
use rustc_hash::FxHashMap;

/// What a world remembers from edit to edit, beside its graph.
#[derive(Default)]
pub(super) struct Ledger {
    /// The grafts that each instance made when it last ran.
    grafts: FxHashMap<Instance, Vec<Graft>>,
    arguments_since_sweep: usize,
}

/// An edit in progress. Change the [`store`](Self::store), and report each change; dropping the
/// revision marks whatever those may reach.
pub(crate) struct Revision<'w> {
    world: &'w mut World,
    /// Newly marked records.
    seeds: Vec<RecordId>,
    frontier: Vec<RecordId>,
    /// Grafts that have lost their owner.
    orphans: Vec<Graft>,
}

impl<'w> Revision<'w> {
    pub(crate) fn begin(world: &'w mut World) -> Self {
        world.store.begin_edit();
        world.cycle_members = Default::default();
        let mut nursery = std::mem::take(&mut world.nursery);
        let mut revision = Self {
            frontier: world.graph.take_frontier(),
            world,
            seeds: Vec::new(),
            orphans: Vec::new(),
        };
        if revision.world.tracked {
            revision.fold_in_journals(&mut nursery);
        } else {
            revision.world.forget_all_values();
            revision.orphans = revision.world.store.grafts.all().collect();
        }
        revision.remove_orphans();
        revision
    }

    pub(crate) fn store(&mut self) -> &mut Store {
        &mut self.world.store
    }

    /// Reports that this part of the node is no longer what it was.
    pub(crate) fn touch(&mut self, node: NodeKey, facet: Facet) {
        if let Some(record) = self.world.graph.find(self.world.catalog.facet(node, facet)) {
            self.spoil_readers(record);
        }
    }

    /// Removes one node, not its children, with its values and its higher-order trees.
    pub(crate) fn remove(&mut self, node: NodeKey) {
        self.remove_alone(node);
        self.remove_orphans();
    }

    fn remove_alone(&mut self, node: NodeKey) {
        let catalog = self.world.catalog;
        if let Some(arguments) = self.world.graph.find(catalog.facet(node, Facet::Arguments)) {
            let keyed: Vec<RecordId> = self.world.graph.readers(arguments).collect();
            keyed.into_iter().for_each(|record| self.forget(record));
        }
        if self.world.tracked {
            for &slot in &catalog.slots_by_kind[usize::from(node.kind())] {
                let index = node.index();
                let instance = Instance::new(slot, index);
                if let Some(record) = self.world.graph.find(instance)
                    && !self.is_keyed(instance)
                {
                    self.forget(record);
                }
            }
        }
        self.world.store.remove(node);
    }

    fn remove_orphans(&mut self) {
        while let Some(graft) = self.orphans.pop() {
            for node in self.world.store.release_graft(graft) {
                self.remove_alone(node);
            }
        }
    }

    fn is_keyed(&self, instance: Instance) -> bool {
        (self.world.catalog.attribute(instance)).is_some_and(|attribute| attribute.is_keyed())
    }

    fn spoil(&mut self, record: RecordId) {
        match self.world.graph.status(record) {
            Status::Clean => self.seeds.push(record),
            Status::Suspect => {}
            Status::Dirty | Status::Vacant => return,
        }
        self.world.graph.set_status(record, Status::Dirty);
    }

    fn spoil_readers(&mut self, record: RecordId) {
        let readers: Vec<RecordId> = self.world.graph.readers(record).collect();
        readers.into_iter().for_each(|reader| self.spoil(reader));
    }

    /// Drops a value, with its record and its grafts.
    fn forget(&mut self, record: RecordId) {
        self.spoil_readers(record);
        let instance = self.world.graph.instance(record);
        if self.world.catalog.attribute(instance).is_some() {
            self.world.replace(instance, None);
            (self.orphans).extend(
                self.world
                    .ledger
                    .grafts
                    .remove(&instance)
                    .into_iter()
                    .flatten(),
            );
        }
        self.world.graph.remove(record);
    }
}

impl Drop for Revision<'_> {
    fn drop(&mut self) {
        let (seeds, frontier) = (
            std::mem::take(&mut self.seeds),
            std::mem::take(&mut self.frontier),
        );
        self.world.graph.mark_from(seeds, frontier);
    }
}
