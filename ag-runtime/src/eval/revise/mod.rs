//! Going from one revision to the next: what an edit must tell the evaluator.

mod grafts;
mod sweep;

use crate::eval::instance::{Facet, Instance};
use crate::eval::tracking::{RecordId, Summary};
use crate::eval::world::World;
use crate::tree::{Graft, NodeKey, Store};

/// An edit in progress. Change the [`store`](Self::store), and report each change; dropping the
/// revision marks whatever those may reach.
pub(crate) struct Revision<'w> {
    world: &'w mut World,
    /// Newly marked records.
    seeds: Vec<RecordId>,
    /// Grafts that have lost their owner.
    orphans: Vec<Graft>,
}

impl<'w> Revision<'w> {
    pub(crate) fn begin(world: &'w mut World) -> Self {
        world.store.begin_edit();
        world.cycle_members = Default::default();
        let mut revision = Self {
            world,
            seeds: Vec::new(),
            orphans: Vec::new(),
        };
        if revision.world.tracked {
            revision.settle();
            revision.remove_orphans();
        } else {
            revision.world.forget_all_values();
            revision.remove_all_grafts();
        }
        revision
    }

    /// Moves the values that have changed into their cells.
    fn settle(&mut self) {
        let made = self.take_new_grafts();
        let Summary {
            changed,
            discarded,
            behind,
            rerun,
            parameterized,
        } = self.world.graph.end_revision();
        for (record, value) in changed {
            self.world.replace(record.instance(), Some(value));
        }
        for value in discarded {
            self.world.store.panics.contain(|| drop(value));
        }
        for record in behind {
            self.invalidate(record.instance());
        }
        self.world.graph.touch(Instance::REVISION, &mut self.seeds);
        let dropped = self.world.store.commit_patches();
        let grafted = self.assign_grafts(made, &rerun);
        dropped.into_iter().for_each(|node| self.remove_alone(node));
        self.sweep_if_due(parameterized + grafted);
    }

    pub(crate) fn world(&self) -> &World {
        self.world
    }

    pub(crate) fn store(&mut self) -> &mut Store {
        &mut self.world.store
    }

    /// Reports that this part of the node is no longer what it was.
    pub(crate) fn touch(&mut self, node: NodeKey, facet: Facet) {
        if self.world.tracked {
            (self.world.graph).touch(self.world.catalog.facet(node, facet), &mut self.seeds);
        }
    }

    /// Removes one node, not its children, with its values and its higher-order trees.
    pub(crate) fn remove(&mut self, node: NodeKey) {
        self.remove_alone(node);
        self.remove_orphans();
    }

    fn remove_alone(&mut self, node: NodeKey) {
        if self.world.tracked {
            let catalog = self.world.catalog;
            let arguments = catalog.facet(node, Facet::Arguments);
            for record in Vec::from_iter(self.world.graph.readers(arguments)) {
                self.forget(record);
            }
            for slot in catalog.facet_slots(node.kind()) {
                (self.world.graph).touch(Instance::new(slot, node.index()), &mut self.seeds);
            }
            for &slot in catalog.attribute_slots(node.kind()) {
                if let Some(record) = self.world.graph.record(Instance::new(slot, node.index()))
                    && !self.world.is_keyed(record.instance())
                {
                    self.forget(record);
                }
            }
        }
        self.world.store.remove(node);
    }

    /// Has the equation run again when its value is next asked for.
    pub(crate) fn invalidate(&mut self, instance: Instance) {
        let graph = &self.world.graph;
        (self.seeds).extend(graph.record(instance).filter(|&it| graph.invalidate(it)));
    }

    /// `invalidate`, for all values in a slot.
    pub(crate) fn invalidate_all(&mut self, slot: u32) {
        let graph = &self.world.graph;
        self.seeds
            .extend(graph.records_in(slot).filter(|&it| graph.invalidate(it)));
    }

    /// Drops a value, with its record and its grafts.
    fn forget(&mut self, record: RecordId) {
        let instance = record.instance();
        self.world.graph.remove(record, &mut self.seeds);
        self.world.replace(instance, None);
        let grafts = self.world.upkeep.grafts.remove(&instance);
        self.orphans.extend(grafts.into_iter().flatten());
    }
}

impl Drop for Revision<'_> {
    fn drop(&mut self) {
        self.compact_if_due();
        self.world.graph.mark_from(std::mem::take(&mut self.seeds));
    }
}
