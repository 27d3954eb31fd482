//! Which instance owns which higher-order tree, so that each goes when its owner has no use for it.

use super::Revision;
use crate::eval::instance::Instance;
use crate::eval::tracking::RecordId;
use crate::tree::Graft;
use rustc_hash::FxHashMap;

/// The grafts of one revision, by the instance that made them.
pub(super) struct Made {
    /// The makers that had no value before.
    first: FxHashMap<Instance, Vec<Graft>>,
    again: FxHashMap<Instance, Vec<Graft>>,
}

impl Revision<'_> {
    /// Comes before the graph is told that the revision has ended.
    pub(super) fn take_new_grafts(&mut self) -> Made {
        let (mut first, mut again) = (FxHashMap::default(), FxHashMap::default());
        for (maker, graft) in std::mem::take(&mut self.world.new_grafts).made.drain() {
            let makers: &mut FxHashMap<_, Vec<_>> = match self.world.graph.record(maker) {
                Some(_) => &mut again,
                None => &mut first,
            };
            makers.entry(maker).or_default().push(graft);
        }
        Made { first, again }
    }

    /// An instance that ran keeps the grafts of that run, and its value, which may be older.
    /// Gives the number of nodes that parameterized attributes have gained.
    pub(super) fn assign_grafts(&mut self, mut made: Made, rerun: &[RecordId]) -> usize {
        let mut gained = 0;
        for (maker, grafts) in made.first {
            if self.world.graph.record(maker).is_none() {
                self.orphans.extend(grafts);
                continue;
            }
            if self.world.is_keyed(maker) {
                let size = |&graft: &Graft| self.world.store.grafts.get(graft).size;
                gained += grafts.iter().map(size).sum::<usize>();
                self.world.upkeep.loads_trees = true;
            }
            self.world.upkeep.grafts.insert(maker, grafts);
        }
        if made.again.is_empty() && self.world.upkeep.grafts.is_empty() {
            return gained;
        }
        for maker in rerun.iter().map(|record| record.instance()) {
            let mut kept = made.again.remove(&maker).unwrap_or_default();
            for old in self.world.upkeep.grafts.remove(&maker).unwrap_or_default() {
                if self.world.graft_of(maker) == Some(old) {
                    kept.push(old);
                } else {
                    self.orphans.push(old);
                }
            }
            if !kept.is_empty() {
                self.world.upkeep.grafts.insert(maker, kept);
            }
        }
        self.orphans.extend(made.again.into_values().flatten());
        gained
    }

    pub(super) fn remove_all_grafts(&mut self) {
        self.world.new_grafts = Default::default();
        self.orphans.extend(self.world.store.grafts.all());
        if !self.orphans.is_empty() {
            self.remove_orphans();
            self.world.store.shrink_grafts();
        }
    }

    pub(super) fn remove_orphans(&mut self) {
        while let Some(graft) = self.orphans.pop() {
            if self.world.tracked {
                self.world
                    .graph
                    .touch(Instance::top_of(graft), &mut self.seeds);
            }
            for node in self.world.store.release_graft(graft) {
                self.remove_alone(node);
            }
        }
    }
}
