//! Taking in the result of a run, and choosing what runs next.
//!
//! A rewrite cannot be taken back, and it changes the equations themselves. So in a component that
//! has both, iteration and rewriting take turns: the values reach their fixed point on the tree as
//! it stands, the rewrites that then apply take one step, and the values start again from bottom.

use super::entry::{OnCycle, Progress};
use super::solver::{Solver, Start};
use super::value::AnyValue;
use crate::eval::instance::Instance;
use std::any::Any;
use std::sync::Arc;

/// The value of an ordinary attribute's entry, which its readers share.
pub(crate) type Provisional = Arc<dyn Any + Send + Sync>;

/// What a fixed point needs of a value.
pub(crate) struct Lattice<V> {
    pub(crate) clone: fn(&V) -> V,
    pub(crate) same: fn(&V, &V) -> bool,
}

/// The sweeps over one component.
pub(crate) struct Iteration {
    pub(crate) root: Start,
    /// The rank at which the present sweep goes on.
    next: u32,
}

impl Iteration {
    pub(crate) fn new(root: Start) -> Self {
        let next = root.rank;
        Self { root, next }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Run(u32, Instance),
    /// Nothing is stale.
    Rest,
    /// The component is part of an older one, whose root takes over.
    Merge,
}

impl Solver {
    /// Gives a circular entry that stays on the stack its place in the sweeps. True if it is a root.
    #[inline]
    pub(crate) fn end_first_run(&mut self, index: u32) -> bool {
        let entry = &mut self.entries[index as usize];
        entry.rank = self.ranked.len() as u32;
        self.ranked.push(index);
        entry.low == index
    }

    /// `end_first_run`, `approximate` and `read` at once, for an entry that is unread and no root.
    #[inline]
    pub(crate) fn join<V: 'static>(&mut self, index: u32, reader: u32, value: V) {
        let entry = &mut self.entries[index as usize];
        (entry.rank, entry.changes) = (self.ranked.len() as u32, 1);
        (entry.value, entry.progress) = (Some(AnyValue::new(value)), Progress::Current);
        let low = entry.low;
        self.edges.push(&mut entry.readers, reader);
        self.ranked.push(index);
        let reader = self.at(reader);
        reader.low = reader.low.min(low);
    }

    /// Takes an ordinary attribute's result. Its readers were told when it went stale.
    pub(crate) fn follow(&mut self, entry: u32, value: Provisional) {
        let entry = self.at(entry);
        entry.progress = Progress::Current;
        entry.value = Some(AnyValue::new(value));
    }

    /// Gives a circular entry the value that it has before its first run ends.
    pub(crate) fn start_from<V: 'static>(&mut self, entry: u32, value: V) {
        self.at(entry).value = Some(AnyValue::new(value));
    }

    /// Takes a circular attribute's result. If that is new, gives how often it has changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn approximate<V: 'static>(
        &mut self,
        index: u32,
        value: V,
        lattice: &Lattice<V>,
    ) -> Option<u32> {
        let entry = self.at(index);
        entry.progress = Progress::Current;
        match entry.value.as_mut().map(AnyValue::get_mut::<V>) {
            Some(old) if (lattice.same)(old, &value) => return None,
            Some(old) => *old = value,
            None => entry.value = Some(AnyValue::new(value)),
        }
        // `Limits::rounds` stops it, unless that is the largest number.
        entry.changes = entry.changes.wrapping_add(1);
        let changes = entry.changes;
        self.tell_readers(index);
        Some(changes)
    }

    /// Takes the value of a member that recovers. Those that have read it have read the same.
    #[inline(never)]
    pub(crate) fn recover<V: 'static>(&mut self, entry: u32, value: V) {
        self.at(entry).progress = Progress::Current;
        self.start_from(entry, value);
    }

    /// `approximate` for a rewrite, which ran for the entry `root`. The step waits if its rule may
    /// have read a value that is still being iterated, or such a value the rewrite.
    pub(crate) fn rewrite<V: 'static>(
        &mut self,
        index: u32,
        root: u32,
        value: V,
        lattice: &Lattice<V>,
    ) -> Option<u32> {
        let strata = self.strata.get_or_insert_default();
        let unscanned = (strata.scanned..).zip(&self.entries[strata.scanned as usize..]);
        let iterating = unscanned.filter(|(_, entry)| entry.on_cycle == OnCycle::Iterates);
        strata.iterating.extend(iterating.map(|(index, _)| index));
        strata.scanned = self.entries.len() as u32;
        strata.deferred.remove(&index);

        let entry = &mut self.entries[index as usize];
        let is_step = (entry.value.as_ref()).is_some_and(|old| !(lattice.same)(old.get(), &value));
        if is_step && strata.iterating.last() >= Some(&entry.low.min(root)) {
            entry.progress = Progress::Current;
            strata.deferred.insert(index, AnyValue::new(value));
            return None;
        }
        self.approximate(index, value, lattice)
    }

    /// Notes that the entry's equation is about to run once more.
    #[inline]
    pub(crate) fn start_again(&mut self, entry: u32) -> Instance {
        let entry = self.at(entry);
        if cfg!(feature = "inspect") {
            entry.reruns = entry.reruns.wrapping_add(1);
        }
        entry.progress = Progress::Running;
        entry.instance
    }

    /// What to do now that `last` has run.
    #[inline]
    pub(crate) fn step_after(&mut self, last: u32, iteration: &mut Iteration) -> Step {
        let root = iteration.root;
        if self.at(last).low < root.entry {
            self.depend(root.entry, last);
            return Step::Merge;
        }
        let Some(rank) =
            (self.worklist.take_from(iteration.next)).or_else(|| self.sweep_anew(root))
        else {
            return Step::Rest;
        };
        iteration.next = rank + 1;
        let entry = self.ranked[rank as usize];
        Step::Run(entry, self.start_again(entry))
    }

    /// The first rank of the next sweep.
    #[inline(never)]
    fn sweep_anew(&mut self, root: Start) -> Option<u32> {
        self.prune_edges_if_due();
        self.worklist.take_from(root.rank).or_else(|| {
            let steps = self.strata.as_mut()?.deferred.split_off(&root.entry);
            if !steps.is_empty() {
                self.restart(root);
            }
            for (entry, value) in steps {
                self.at(entry).value = Some(value);
                self.tell_readers(entry);
            }
            self.worklist.take_from(root.rank)
        })
    }

    /// Takes all iterated values of the component back to bottom.
    pub(super) fn restart(&mut self, root: Start) {
        for index in root.entry..self.entries.len() as u32 {
            let entry = self.at(index);
            if entry.on_cycle == OnCycle::Iterates {
                (entry.value, entry.history, entry.changes) = (None, None, 0);
                self.make_stale(index);
                self.tell_readers(index);
            }
        }
    }

    /// The members of a component that recover or rewrite. Most solvers have never had one.
    pub(crate) fn members(&self, root: Start, kind: OnCycle) -> impl Iterator<Item = u32> {
        let end = self.strata.as_ref().map_or(0, |_| self.entries.len());
        (root.entry..end as u32).filter(move |&it| self.entries[it as usize].on_cycle == kind)
    }

    /// Has a rewrite run again, whose final value another thread has stored meanwhile.
    pub(crate) fn catch_up(&mut self, entry: u32) {
        self.make_stale(entry);
    }
}
