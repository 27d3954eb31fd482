//! Running one equation under the solver.

use super::board::EXCHANGE_EVERY;
use super::entries::{NO_ENTRY, Progress, Solver, Suspicion};
use super::held::Held;
use super::unfinished::{Run, Unfinished};
use crate::eval::call::attribute::{Attribute, Circular, Compute};
use crate::eval::call::frame::{Call, Here};
use crate::eval::call::query::{Found, Query};
use crate::eval::call::report;
use crate::eval::call::world::World;
use crate::eval::instance::Instance;
use crate::eval::params::Params;
use crate::tree::NodeKey;
use std::cell::RefMut;
use std::sync::Arc;

/// A value is watched for oscillation from this many changes on. Most never get there.
const WATCHED_FROM: u32 = 8;

impl<'t> Here<'t> {
    #[inline(always)]
    pub(super) fn solver(self) -> RefMut<'t, Solver> {
        RefMut::map(self.session.state(), |state| &mut state.solver)
    }

    /// Whether the running equation's result will be provisional.
    pub(crate) fn has_read_approximations(self) -> bool {
        self.entry() != NO_ENTRY && self.solver().at(self.entry()).low != NO_ENTRY
    }

    /// How often the running equation has been started within its fixed point.
    #[cfg(feature = "inspect")]
    pub(in crate::eval) fn round(self) -> u32 {
        match self.entry() {
            NO_ENTRY => 1,
            entry => self.solver().at(entry).run.saturating_add(1),
        }
    }

    /// The solver, unless an equation has swallowed an unwinding that left it inconsistent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sound_solver(self, call: impl FnOnce() -> Call) -> RefMut<'t, Solver> {
        let solver = self.solver();
        if solver.broken {
            drop(solver);
            report::caught_in_cycle(self.context.world(), call()).raise();
        }
        solver
    }
}

/// `CIRCULAR` is always the attribute's own: as a constant, it makes these paths much shorter.
impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// Evaluates a circular attribute, or any attribute that one has asked for.
    #[inline(always)]
    pub(in crate::eval) fn solve<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        match self.is_circular() {
            true => self.solve_apart::<true>(here, query),
            false => self.solve_apart::<false>(here, query),
        }
    }

    #[inline(never)]
    fn solve_apart<'t, const CIRCULAR: bool>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        self.solve_inline::<CIRCULAR>(here, query, |value| (self.circular().0.clone)(value))
    }

    /// `clone` is for approximations.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn solve_inline<'t, const CIRCULAR: bool>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        clone: impl Fn(&V) -> V,
    ) -> Found<'t, V> {
        let call = |entry| query.call(entry, CIRCULAR);
        let mut solver = here.sound_solver(|| call(NO_ENTRY));
        let found = solver.find(query.instance);
        let entry = match found.map(|entry| (entry, solver.at(entry).progress)) {
            Some((entry, progress)) if CIRCULAR || progress == Progress::Current => entry,
            Some((entry, Progress::Stale)) => {
                let instance = solver.start_again(entry);
                drop(solver);
                self.run_again::<CIRCULAR>(
                    here,
                    here.entry(),
                    entry,
                    instance,
                    query.node.key.kind(),
                );
                solver = here.solver();
                entry
            }
            _ => {
                let entry = solver.push(query.instance, CIRCULAR);
                let stale = solver.stale.len();
                drop(solver);
                match self.run_first::<CIRCULAR>(here, query, entry, stale) {
                    Ok(found) => return found,
                    Err(still_open) => solver = still_open,
                }
                entry
            }
        };
        solver.note_read(here.entry(), entry);
        here.context.taint();
        match &solver.at(entry).value {
            Some(held) if CIRCULAR => Found::Approximate(clone(held.get())),
            Some(held) => Found::Provisional(held.get::<Arc<V>>().clone()),
            None => {
                drop(solver);
                let call = query.call(here.entry(), false);
                Found::Approximate(self.read_bottom(here, call, query.arguments, entry))
            }
        }
    }

    /// With the bottom value. An ordinary entry has neither, and is read only when it has a value.
    #[inline(always)]
    fn circular(&self) -> &(Circular<V>, Compute<P, V>) {
        self.parts().circular.as_ref().expect("it is circular")
    }

    #[inline(never)]
    fn read_bottom(
        &'static self,
        here: Here<'_>,
        call: Call,
        arguments: P::Ref<'_>,
        entry: u32,
    ) -> V {
        let (circular, bottom) = self.circular();
        let value = here.enter(call, 0, |frame| bottom(frame.at(call.node), arguments));
        here.solver().at(entry).value = Some(Held::new((circular.clone)(&value)));
        value
    }

    /// Gives the final value or, if the entry is part of a component that began earlier, the solver.
    #[inline(always)]
    fn run_first<'t, 'h, const CIRCULAR: bool>(
        &'static self,
        here: Here<'h>,
        query: &Query<'t, '_, P, V>,
        entry: u32,
        stale: usize,
    ) -> Result<Found<'t, V>, RefMut<'h, Solver>> {
        let reads = here.start_reading();
        let unfinished = Unfinished::new(here, entry, Run::First { stale });
        let call = query.call(entry, CIRCULAR);
        let (arguments, prior) = (query.arguments, query.prior);
        let value = here.enter(
            call,
            P::bytes(arguments),
            #[inline(always)]
            move |frame| {
                let confirmed = prior.is_some_and(|prior| frame.verify(prior));
                (!confirmed).then(|| self.compute(frame, call, arguments))
            },
        );
        let mut solver = here.sound_solver(|| call);
        let low = solver.at(entry).low;
        if low == NO_ENTRY {
            solver.truncate(entry);
            drop(solver);
            unfinished.finish();
            return Ok(self.conclude(here, query, value, reads));
        }
        solver.ranks += 1;
        solver.at(entry).rank = solver.ranks;
        let value = value.expect("what is verified has read only final values");
        self.update::<CIRCULAR>(&mut solver, here, call.node, entry, value);
        if low == entry {
            drop(solver);
            if here.iterate(entry, stale, reads) {
                let found = self.finish_component(here, &Query { ..*query }, entry, reads);
                unfinished.finish();
                return Ok(found);
            }
            solver = here.solver();
        }
        unfinished.finish();
        Err(solver)
    }

    /// Comes after `Solver::start_again`. A failure reaches the entry `reader`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_again<const CIRCULAR: bool>(
        &'static self,
        here: Here<'_>,
        reader: u32,
        entry: u32,
        instance: Instance,
        kind: u16,
    ) {
        let (node, arguments) = self.resolve_on(kind, here.context.world(), instance);
        let call = Call::memoized(instance, node, entry, CIRCULAR);
        let unfinished = Unfinished::new(here, entry, Run::Later { reader });
        let value = here.enter(
            call,
            P::bytes(arguments),
            #[inline(always)]
            move |frame| self.compute(frame, call, arguments),
        );
        self.update::<CIRCULAR>(&mut here.sound_solver(|| call), here, node, entry, value);
        unfinished.finish();
    }

    /// Stores the result of a run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update<const CIRCULAR: bool>(
        &self,
        solver: &mut Solver,
        here: Here<'_>,
        node: NodeKey,
        index: u32,
        value: V,
    ) {
        let entry = solver.at(index);
        entry.progress = Progress::Current;
        if !CIRCULAR {
            // Its readers were told when it went stale.
            entry.value = Some(Held::new(Arc::new(value)));
            return;
        }
        match entry.value.as_mut().map(Held::get_mut::<V>) {
            Some(old) if (self.circular().0.same)(old, &value) => return,
            Some(old) => *old = value,
            None => entry.value = Some(Held::new(value)),
        }
        entry.changes = entry.changes.saturating_add(1);
        let world = here.context.world();
        if entry.changes >= WATCHED_FROM.min(world.limits.rounds) {
            self.watch(solver, world, node, index);
        }
        solver.tell_readers(index);
    }

    /// Looks after a value that keeps changing.
    #[inline(never)]
    fn watch(&self, solver: &mut Solver, world: &World, node: NodeKey, index: u32) {
        let (circular, _) = self.circular();
        // A value from another thread would hide what the skipped rounds read.
        let shares = !solver.solo && !world.tracked;
        let entry = solver.at(index);
        let value: &V = entry.value.as_ref().expect("it has just changed").get();
        let earlier = entry.earlier.as_deref().map(Held::get);
        let oscillates = earlier.is_some_and(|earlier| (circular.same)(earlier, value));
        if oscillates || entry.changes > world.limits.rounds {
            let value = (self.parts().abilities.show).map(|show| format!("{:?}", show(value)));
            solver.suspicion = Some(Suspicion {
                entry: index,
                oscillates,
                value,
            });
            return;
        }
        if entry.changes.is_power_of_two() {
            entry.earlier = Some(Box::new(Held::new((circular.clone)(value))));
        }
        if shares && entry.changes.is_multiple_of(EXCHANGE_EVERY) {
            let board = &world.memos(self, node).board;
            let ahead =
                board.exchange(entry.instance.index(), entry.changes, value, circular.clone);
            if let Some((changes, value)) = ahead {
                entry.changes = changes;
                entry.value = Some(Held::new(value));
                (entry.earlier, entry.adopted) = (None, true);
                // It must still be shown to follow from its equation.
                solver.make_stale(index);
            }
        }
    }
}
