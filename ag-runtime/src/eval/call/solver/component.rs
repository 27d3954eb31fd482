//! Bringing a component to its fixed point.

use super::entries::{NO_ENTRY, OF_AN_ATTRIBUTE, Solver};
use crate::eval::call::catalog::Slot;
use crate::eval::call::frame::{Call, Here, Sort};
use crate::eval::call::report;
use crate::eval::tracking::{Log, Reads};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Here<'_> {
    /// Runs stale entries until there are none. False if the component turns out to be part of
    /// one that began before `root`, which then takes over. `stale` is how many of the solver's
    /// stale entries belong to such earlier ones.
    pub(super) fn iterate(self, root: u32, stale: usize, reads: Reads) -> bool {
        // By round, then by rank: one sweep after another, over only what is stale.
        let mut queue: BinaryHeap<Reverse<(u64, u32)>> = BinaryHeap::new();
        let mut now: u64 = u32::MAX.into();
        let mut reads_limit = 1024;
        let slots = self.context.world().catalog.slots.as_slice();
        let mut solver = self.solver();
        loop {
            if solver.at(root).low < root {
                solver
                    .stale
                    .extend(queue.into_iter().map(|Reverse((_, entry))| entry));
                return false;
            }
            if (solver.suspicion.as_ref()).is_some_and(|suspicion| suspicion.entry >= root) {
                drop(solver);
                self.restart_or_fail(root);
                solver = self.solver();
                continue;
            }
            // Mostly one entry has gone stale, and is next in turn: it need not enter the queue.
            let mut next = None;
            while solver.stale.len() > stale {
                let entry = solver.stale.pop().expect("the list is not empty");
                let turn = now & !u64::from(u32::MAX) | u64::from(solver.at(entry).rank);
                let turn = turn.wrapping_add(u64::from(turn <= now) << 32);
                if let Some(other) = next.replace(Reverse((turn, entry))) {
                    queue.push(other);
                }
            }
            if let Some(next) = &mut next
                && let Some(mut first) = queue.peek_mut()
                && *first > *next
            {
                std::mem::swap(&mut *first, next);
            }
            let Some(Reverse((turn, entry))) = next.or_else(|| queue.pop()) else {
                return true;
            };
            now = turn;
            solver.prune_edges_if_due();
            let instance = solver.start_again(entry);
            drop(solver);
            let Slot { kind, attribute } = slots[instance.slot() as usize];
            attribute
                .expect(OF_AN_ATTRIBUTE)
                .rerun(self, root, entry, instance, kind);
            solver = self.solver();
            solver.depend(root, entry);
            if self.context.tracked {
                Log::with(|log| log.drop_repeats_if_over(reads, &mut reads_limit));
            }
        }
    }

    /// Another thread's value is below the fixed point, but need not be above this thread's, so
    /// values may fall for a while. Only a run without any is proof that there is no end.
    #[cold]
    fn restart_or_fail(self, root: u32) {
        let mut solver = self.solver();
        let suspicion = solver.suspicion.take().expect("the caller saw it");
        if solver.entries[root as usize..]
            .iter()
            .any(|entry| entry.adopted)
        {
            return solver.restart(root);
        }
        let world = self.context.world();
        let instance = solver.at(suspicion.entry).instance;
        let attribute = world.catalog.attribute(instance).expect(OF_AN_ATTRIBUTE);
        let call = Call {
            instance,
            node: attribute.node(world, instance),
            entry: NO_ENTRY,
            sort: Sort::Circular,
        };
        drop(solver);
        report::no_fixed_point(world, call, suspicion.oscillates, suspicion.value).raise();
    }
}

impl Solver {
    fn restart(&mut self, root: u32) {
        self.solo = true;
        for index in root..self.entries.len() as u32 {
            let entry = self.at(index);
            if entry.circular {
                (entry.value, entry.earlier) = (None, None);
                (entry.changes, entry.adopted) = (0, false);
                self.make_stale(index);
                self.tell_readers(index);
            }
        }
    }
}
