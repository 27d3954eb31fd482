//! Bringing a component to its fixed point and making it final, whatever its members' types.

use super::context::Context;
use super::evaluator::{Commit, Component};
use super::report;
use crate::eval::fixed_point::{Iteration, OnCycle, Start, Step};
use crate::eval::tracking::{Log, Reads};
use crate::tree::Graft;

impl Context<'_> {
    /// Runs stale entries until there are none. False if the component turns out to be part of
    /// one that began before `root`, which then takes over.
    pub(super) fn iterate(&self, root: Start, reads: Reads) -> bool {
        let mut component = Component {
            iteration: Iteration::new(root),
            reads,
            reads_limit: 1024,
        };
        self.refuse_mixed_cycle(root);
        let mut rewrites_stored = 0;
        let mut step = self
            .solver()
            .step_after(root.entry, &mut component.iteration);
        loop {
            step = match step {
                Step::Run(_, instance) => {
                    self.evaluator(instance).iterate(self, &mut component, step)
                }
                Step::Rest if self.catch_up_with_rewrites(root, &mut rewrites_stored) => self
                    .solver()
                    .step_after(root.entry, &mut component.iteration),
                Step::Rest => break,
                Step::Merge => return false,
            };
        }
        self.refuse_mixed_cycle(root);
        true
    }

    fn refuse_mixed_cycle(&self, root: Start) {
        let solver = self.solver();
        let instance = |entry: u32| solver.entries[entry as usize].instance;
        let first = |kind| solver.members(root, kind).map(instance).min();
        if let Some(recovering) = first(OnCycle::Recovers)
            && let Some(other) = first(OnCycle::Iterates).or_else(|| first(OnCycle::Rewrites))
        {
            drop(solver);
            report::mixed_cycle(self.world(), recovering, other).raise();
        }
    }

    /// Another thread may have stored some of the rewrites, which this one has then read without
    /// starting its values afresh. True if more than `stored` must now run again, to make up for it.
    fn catch_up_with_rewrites(&self, root: Start, stored: &mut usize) -> bool {
        let (world, mut solver) = (self.world(), self.solver());
        let (mut behind, before) = (Vec::new(), std::mem::take(stored));
        for index in solver.members(root, OnCycle::Rewrites) {
            let entry = &solver.entries[index as usize];
            let graft = world.graft_of(entry.instance);
            if let Some(graft) = graft
                .as_ref()
                .and_then(|it| self.current(entry.instance, it))
            {
                *stored += 1;
                let own = entry.value.as_ref().map(|value| value.get::<Graft>());
                behind.extend((own != Some(graft)).then_some(index));
            }
        }
        let is_news = *stored > before && !behind.is_empty();
        if is_news {
            behind.into_iter().for_each(|entry| solver.catch_up(entry));
        }
        is_news
    }

    /// Does all that must come before the root's own value is stored, and says how to store it.
    pub(super) fn begin_publishing(&self, root: Start, reads: Reads) -> (Commit, bool) {
        let (world, solver) = (self.world(), self.solver());
        let mut commit = Commit {
            reads,
            may_cut_off: true,
        };
        for entry in solver.members(root, OnCycle::Recovers) {
            (world.cycle_members).insert(solver.entries[entry as usize].instance);
            commit.may_cut_off = false;
        }
        if self.mode.tracked && solver.entries.len() > root.entry as usize + 1 {
            commit.reads = Log::with(|log| log.component(&world.graph, reads));
        }
        let has_rewrites = solver.members(root, OnCycle::Rewrites).next().is_some();
        drop(solver);
        // A thread that reads a final value must find the tree that it is the value for.
        let all_won = !has_rewrites || self.publish(root, commit, |it| it == OnCycle::Rewrites);
        (commit, all_won)
    }

    /// Makes final the other entries above `root`, and removes them and it.
    ///
    /// Circular values go first. A thread that has read a final ordinary value then finds every
    /// circular one final too, and adds no ordinary values of its own to those of the winner.
    pub(super) fn finish_publishing(&self, root: Start, commit: Commit, all_won: bool) {
        let is_circular = |it| matches!(it, OnCycle::Iterates | OnCycle::Recovers);
        if self.publish(root, commit, is_circular) && all_won {
            self.publish(root, commit, |it| it == OnCycle::Follows);
        }
        self.solver().truncate(root);
    }

    /// False if another thread's value came first for one of these entries.
    fn publish(&self, root: Start, commit: Commit, is_due: impl Fn(OnCycle) -> bool) -> bool {
        let (mut next, mut all_won) = (root.entry + 1, true);
        loop {
            let solver = self.solver();
            let rest = &solver.entries[next as usize..];
            let Some(skipped) = rest.iter().position(|entry| is_due(entry.on_cycle)) else {
                return all_won;
            };
            let evaluator = self.evaluator(rest[skipped].instance);
            next += skipped as u32;
            drop(solver);
            all_won &= evaluator.publish(self, &mut next, commit);
        }
    }
}
