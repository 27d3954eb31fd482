//! Bringing a component to its fixed point, and making it final.

use super::entries::{NO_ENTRY, Progress, Solver};
use crate::eval::frame::{Call, Here, Sort};
use crate::eval::graph::{Log, Reads};
use crate::eval::report;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Here<'_> {
    /// Runs stale entries until there are none. False if the component turns out to be part of
    /// one that began before `root`, which then takes over. `stale` is how many of the solver's
    /// stale entries belong to such earlier ones.
    pub(super) fn iterate(self, root: u32, stale: usize, reads: Reads) -> bool {
        let here = self.on_behalf_of(root);
        // By round, then by rank: one sweep after another, over only what is stale.
        let mut queue: BinaryHeap<Reverse<(u64, u32)>> = BinaryHeap::new();
        let mut now: u64 = u32::MAX.into();
        let mut reads_limit = 1024;
        loop {
            let mut solver = self.solver();
            if solver.at(root).low < root {
                solver
                    .stale
                    .extend(queue.into_iter().map(|Reverse((_, entry))| entry));
                return false;
            }
            if (solver.suspicion.as_ref()).is_some_and(|suspicion| suspicion.entry >= root) {
                drop(solver);
                here.restart_or_fail(root);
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
            let attribute = solver.at(entry).attribute;
            drop(solver);
            attribute.rerun(here, entry);
            self.solver().depend(root, entry);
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
        let entry = solver.at(suspicion.entry);
        let call = Call {
            instance: entry.instance,
            node: entry.attribute.node(world, entry.instance),
            entry: NO_ENTRY,
            sort: Sort::Circular,
        };
        drop(solver);
        report::no_fixed_point(world, call, suspicion.oscillates, suspicion.value).raise();
    }

    /// What each member of the component is recorded to have read.
    pub(super) fn reads_of_component(self, root: u32, reads: Reads) -> Reads {
        if !self.context.tracked || self.solver().entries.len() == root as usize + 1 {
            return reads;
        }
        Log::with(|log| log.component(&self.context.world().graph, reads))
    }

    /// Makes final all entries above `root`, and removes them and it.
    ///
    /// Circular values go first. A thread that has read a final ordinary value then finds every
    /// circular one final too, and adds no ordinary values of its own to those of the winner.
    pub(super) fn publish_above(self, root: u32, reads: Reads, mut all_won: bool) {
        let members = root + 1..self.solver().entries.len() as u32;
        for circular in [true, false] {
            for member in members.clone() {
                let mut solver = self.solver();
                let entry = solver.at(member);
                if entry.circular == circular
                    && entry.progress == Progress::Current
                    && let Some(value) = entry.value.take()
                {
                    let (attribute, instance) = (entry.attribute, entry.instance);
                    drop(solver);
                    all_won &= attribute.publish(self, instance, value, reads);
                }
            }
            if !all_won {
                break;
            }
        }
        self.solver().truncate(root);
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

/// Cleans up after an entry whose equation unwinds.
pub(super) struct Unfinished<'t> {
    here: Here<'t>,
    entry: u32,
    /// For an entry's first run: how many stale entries there were before it.
    stale: Option<usize>,
}

impl<'t> Unfinished<'t> {
    #[inline(always)]
    pub(super) fn new_entry(here: Here<'t>, entry: u32, stale: usize) -> Self {
        let stale = Some(stale);
        Self { here, entry, stale }
    }

    #[inline(always)]
    pub(super) fn old_entry(here: Here<'t>, entry: u32) -> Self {
        let stale = None;
        Self { here, entry, stale }
    }

    #[inline(always)]
    pub(super) fn finish(self) {
        std::mem::forget(self);
    }
}

impl Drop for Unfinished<'_> {
    #[cold]
    fn drop(&mut self) {
        let mut solver = self.here.solver();
        match self.stale {
            // Nothing older knows of these entries, so the caller may catch the failure.
            Some(stale) if solver.at(self.entry).low >= self.entry => {
                solver.truncate(self.entry);
                solver.stale.truncate(stale);
                (solver.suspicion).take_if(|suspicion| suspicion.entry >= self.entry);
                solver.broken = false;
            }
            _ => {
                solver.depend(self.here.entry, self.entry);
                self.here.context.taint();
                solver.broken = true;
            }
        }
    }
}
