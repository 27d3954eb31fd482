//! Giving memory back. Each pass takes time in proportion to the graph, so it waits until about as
//! much work has been done since the last.

use super::Revision;
use crate::eval::tracking::RecordId;
use crate::memo::ADDED;

/// A sweep is due after this many new parameterized values, and one for every 32 edges.
const SWEEP_AFTER: usize = 1024;
/// Where parameterized attributes load trees, each edit counts as this many: it may end their use.
const DEBT_OF_AN_EDIT: usize = 32;

impl Revision<'_> {
    /// Forgets the parameterized values that nobody has asked for since the last sweep, and that
    /// no value of a loaded node needs. Nothing else bounds their number.
    pub(super) fn sweep_if_due(&mut self, added: usize) {
        let world = &mut *self.world;
        let limit = SWEEP_AFTER + world.graph.size() / 32;
        // What one large evaluation has just added is in use, so it brings on no sweep.
        world.upkeep.debt += added.min(limit / 3);
        if world.upkeep.loads_trees {
            world.upkeep.debt += DEBT_OF_AN_EDIT;
        }
        if world.upkeep.debt <= limit {
            return;
        }
        world.upkeep.debt = 0;
        let is_of_a_loaded_node = |record: RecordId| record.instance().index() < ADDED;
        let mut unused = world.graph.unused(is_of_a_loaded_node);
        unused.retain(|it| world.is_keyed(it.instance()));
        unused.into_iter().for_each(|record| self.forget(record));
        self.remove_orphans();
        self.shrink_tables();
    }

    pub(super) fn compact_if_due(&mut self) {
        if self.world.graph.compact_if_due() {
            self.shrink_tables();
        }
    }

    fn shrink_tables(&mut self) {
        self.world.shrink_tables();
        self.world.store.shrink_grafts();
        self.world.upkeep.grafts.shrink_to_fit();
    }
}
