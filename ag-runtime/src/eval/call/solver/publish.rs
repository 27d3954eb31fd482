//! Making a component final.

use super::board::EXCHANGE_EVERY;
use super::entries::{OF_AN_ATTRIBUTE, Progress};
use crate::eval::call::attribute::Attribute;
use crate::eval::call::frame::Here;
use crate::eval::call::query::{Found, Query};
use crate::eval::params::Params;
use crate::eval::tracking::{Log, Reads};
use crate::tree::NodeKey;
use std::sync::Arc;

impl Here<'_> {
    /// What each member of the component is recorded to have read.
    fn reads_of_component(self, root: u32, reads: Reads) -> Reads {
        if !self.context.tracked || self.solver().entries.len() == root as usize + 1 {
            return reads;
        }
        Log::with(|log| log.component(&self.context.world().graph, reads))
    }

    /// Makes final all entries above `root`, and removes them and it.
    ///
    /// Circular values go first. A thread that has read a final ordinary value then finds every
    /// circular one final too, and adds no ordinary values of its own to those of the winner.
    fn publish_above(self, root: u32, reads: Reads, mut all_won: bool) {
        let catalog = self.context.world().catalog;
        let mut solver = self.solver();
        for circular in [true, false] {
            let mut next = root + 1;
            while let Some(entry) = solver.entries.get(next as usize) {
                if entry.circular != circular {
                    next += 1;
                    continue;
                }
                let attribute = catalog.attribute(entry.instance).expect(OF_AN_ATTRIBUTE);
                drop(solver);
                all_won &= attribute.publish(self, &mut next, reads);
                solver = self.solver();
            }
            if !all_won {
                break;
            }
        }
        solver.truncate(root);
    }
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    #[inline(never)]
    pub(super) fn finish_component<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        root: u32,
        reads: Reads,
    ) -> Found<'t, V> {
        let value = here.solver().at(root).value.take().expect("it has run");
        let shared_reads = here.reads_of_component(root, reads);
        query.memos.board.clear(query.instance.index());
        let (found, won) = self.commit(here, query, value.into_inner(), shared_reads);
        here.publish_above(root, shared_reads, won);
        here.stop_reading(reads);
        found
    }

    pub(crate) fn publish_entries(
        &'static self,
        here: Here<'_>,
        next: &mut u32,
        reads: Reads,
    ) -> bool {
        let (world, circular) = (here.context.world(), self.is_circular());
        let mut solver = here.solver();
        let slot = solver.at(*next).instance.slot();
        let kind = world.catalog.slots[slot as usize].kind;
        let memos = world.memos(self, NodeKey::new(kind, 0));
        let mut all_won = true;
        let entries = solver.entries[*next as usize..].iter_mut();
        for entry in entries.take_while(|entry| entry.instance.slot() == slot) {
            *next += 1;
            let Some(held) = entry.value.take_if(|_| entry.progress == Progress::Current) else {
                continue;
            };
            let instance = entry.instance;
            if entry.changes >= EXCHANGE_EVERY {
                memos.board.clear(instance.index());
            }
            let value = match circular {
                true => Some(held.into_inner()),
                false => Arc::into_inner(held.into_inner::<Arc<V>>()),
            };
            let (index, arguments) = memos.resolve(instance.index());
            let query = Query {
                node: here.context.at(NodeKey::new(kind, index)),
                arguments,
                memos,
                instance,
                prior: world.tracked.then(|| world.graph.find(instance)).flatten(),
            };
            all_won &= value.is_some_and(|value| self.commit(here, &query, value, reads).1);
        }
        all_won
    }
}
