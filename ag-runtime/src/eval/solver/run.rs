//! Running one equation under the solver.

use super::board::EXCHANGE_EVERY;
use super::component::Unfinished;
use super::entries::{Held, NO_ENTRY, Progress, Solver, Suspicion};
use crate::eval::attribute::{Attribute, Circular};
use crate::eval::catalog::Instance;
use crate::eval::context::AnyRef;
use crate::eval::fetch::{Found, Query};
use crate::eval::frame::{Call, Here, Sort};
use crate::eval::graph::Reads;
use crate::eval::params::Params;
use crate::eval::report;
use smallbox::smallbox;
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
        self.entry != NO_ENTRY && self.solver().at(self.entry).low != NO_ENTRY
    }

    /// How often the running equation has been started within its fixed point.
    #[cfg(feature = "inspect")]
    pub(in crate::eval) fn round(self) -> u32 {
        match self.entry {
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

#[inline]
fn unbox<T: 'static>(held: Held) -> T {
    let typed = held.downcast::<T>().ok();
    typed
        .expect("an entry has its attribute's type")
        .into_inner()
}

#[inline(always)]
fn typed<T: 'static>(held: &Held) -> &T {
    held.downcast_ref()
        .expect("an entry has its attribute's type")
}

impl<P: Params, V: Send + Sync + 'static> Attribute<P, V> {
    /// A short cut for the most common read in a fixed point: of a circular entry that has a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::eval) fn approximation(&self, node: AnyRef<'_>) -> Option<V>
    where
        V: Clone,
    {
        if P::KEYED || !self.is_circular() || node.context.is_observed() {
            return None;
        }
        let here = node.context.here().filter(|here| here.entry != NO_ENTRY)?;
        let mut solver = here.solver();
        let (slot, index) = (self.slot(node.key), node.key.index());
        let entry = solver
            .find(Instance { slot, index })
            .filter(|_| !solver.broken)?;
        let value = typed::<V>(solver.at(entry).value.as_ref()?).clone();
        solver.note_read(here.entry, entry);
        node.context.taint();
        Some(value)
    }

    /// Evaluates a circular attribute, or any attribute that one has asked for.
    #[inline(never)]
    pub(in crate::eval) fn solve<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
    ) -> Found<'t, V> {
        let circular = self.is_circular();
        let mut solver = here.sound_solver(|| self.call(query, NO_ENTRY));
        let found = solver.find(query.instance);
        let entry = match found.map(|entry| (entry, solver.at(entry).progress)) {
            Some((entry, progress)) if circular || progress == Progress::Current => {
                return self.read(here, solver, query, entry);
            }
            Some((entry, Progress::Stale)) => {
                drop(solver);
                self.run_again(here, entry);
                entry
            }
            _ => {
                let entry = solver.push(query.instance, self, circular);
                let stale = solver.stale.len();
                drop(solver);
                if let Some(found) = self.run_first(here, query, entry, stale) {
                    return found;
                }
                entry
            }
        };
        self.read(here, here.solver(), query, entry)
    }

    /// Gives an entry's present value to the calling equation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'t>(
        &'static self,
        here: Here<'_>,
        mut solver: RefMut<'_, Solver>,
        query: &Query<'t, '_, P, V>,
        entry: u32,
    ) -> Found<'t, V> {
        solver.note_read(here.entry, entry);
        here.context.taint();
        match (&solver.at(entry).value, &self.parts().circular) {
            (Some(held), Some((circular, _))) => Found::Approximate((circular.clone)(typed(held))),
            (Some(held), None) => Found::Provisional(typed::<Arc<V>>(held).clone()),
            (None, _) => {
                drop(solver);
                Found::Approximate(self.read_bottom(here, query, entry))
            }
        }
    }

    #[inline(never)]
    fn read_bottom(&'static self, here: Here<'_>, query: &Query<'_, '_, P, V>, entry: u32) -> V {
        let (circular, bottom) = (self.parts().circular.as_ref())
            .expect("an ordinary entry is read only when it has a value");
        let call = Call {
            sort: Sort::Ordinary,
            ..self.call(query, here.entry)
        };
        let value = here.enter(call, 0, |frame| {
            bottom(frame.at(call.node), query.arguments)
        });
        here.solver().at(entry).value = Some(smallbox!((circular.clone)(&value)));
        value
    }

    /// Gives the final value, unless the entry is part of a component that began earlier.
    #[inline(always)]
    fn run_first<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        entry: u32,
        stale: usize,
    ) -> Option<Found<'t, V>> {
        let reads = here.start_reading();
        let unfinished = Unfinished::new_entry(here, entry, stale);
        let value = here.enter(
            self.call(query, entry),
            P::bytes(query.arguments),
            |frame| {
                let confirmed = query.prior.is_some_and(|prior| frame.verify(prior));
                (!confirmed).then(|| self.compute(frame, query))
            },
        );
        let mut solver = here.sound_solver(|| self.call(query, entry));
        let low = solver.at(entry).low;
        if low == NO_ENTRY {
            solver.truncate(entry);
            drop(solver);
            unfinished.finish();
            return Some(self.conclude(here, query, value, reads));
        }
        solver.ranks += 1;
        solver.at(entry).rank = solver.ranks;
        let value = value.expect("what is verified has read only final values");
        self.update(&mut solver, query, entry, value);
        drop(solver);
        let complete = low == entry && here.iterate(entry, stale, reads);
        let found = complete.then(|| self.finish_component(here, query, entry, reads));
        unfinished.finish();
        found
    }

    pub(crate) fn run_again(&'static self, here: Here<'_>, entry: u32) {
        let instance = {
            let mut solver = here.solver();
            let entry = solver.at(entry);
            entry.run = entry.run.wrapping_add(1);
            entry.progress = Progress::Running;
            entry.instance
        };
        let query = self.query(here, instance);
        let unfinished = Unfinished::old_entry(here, entry);
        let call = self.call(&query, entry);
        let value = here.enter(call, P::bytes(query.arguments), |frame| {
            self.compute(frame, &query)
        });
        self.update(&mut here.sound_solver(|| call), &query, entry, value);
        unfinished.finish();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn query<'t>(&self, here: Here<'t>, instance: Instance) -> Query<'t, 't, P, V> {
        let world = here.context.world();
        let (key, arguments) = self.resolve(world, instance);
        Query {
            node: here.context.at(key),
            arguments,
            memos: world.memos(self, key),
            instance,
            prior: world.tracked.then(|| world.graph.find(instance)).flatten(),
        }
    }

    /// Stores the result of a run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update(&self, solver: &mut Solver, query: &Query<'_, '_, P, V>, index: u32, value: V) {
        let entry = solver.at(index);
        entry.progress = Progress::Current;
        let Some((circular, _)) = &self.parts().circular else {
            // Its readers were told when it went stale.
            entry.value = Some(smallbox!(Arc::new(value)));
            return;
        };
        let old = (entry.value.as_mut()).and_then(|held| held.downcast_mut::<V>());
        match old {
            Some(old) if (circular.same)(old, &value) => return,
            Some(old) => *old = value,
            None => entry.value = Some(smallbox!(value)),
        }
        entry.changes = entry.changes.saturating_add(1);
        if entry.changes >= WATCHED_FROM.min(query.node.world().limits.rounds) {
            self.watch(solver, query, index, circular);
        }
        solver.tell_readers(index);
    }

    /// Looks after a value that keeps changing.
    #[inline(never)]
    fn watch(
        &self,
        solver: &mut Solver,
        query: &Query<'_, '_, P, V>,
        index: u32,
        circular: &Circular<V>,
    ) {
        let world = query.node.world();
        // A value from another thread would hide what the skipped rounds read.
        let shares = !solver.solo && !world.tracked;
        let entry = solver.at(index);
        let value: &V = typed(entry.value.as_ref().expect("it has just changed"));
        let earlier = entry
            .earlier
            .as_ref()
            .and_then(|earlier| earlier.downcast_ref());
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
            entry.earlier = Some(Box::new((circular.clone)(value)));
        }
        if shares && entry.changes.is_multiple_of(EXCHANGE_EVERY) {
            let board = &query.memos.board;
            let ahead = board.exchange(query.instance.index, entry.changes, value, circular.clone);
            if let Some((changes, value)) = ahead {
                entry.changes = changes;
                entry.value = Some(smallbox!(value));
                (entry.earlier, entry.adopted) = (None, true);
                // It must still be shown to follow from its equation.
                solver.make_stale(index);
            }
        }
    }

    #[inline(never)]
    fn finish_component<'t>(
        &'static self,
        here: Here<'_>,
        query: &Query<'t, '_, P, V>,
        root: u32,
        reads: Reads,
    ) -> Found<'t, V> {
        let value = here.solver().at(root).value.take().expect("it has run");
        let shared_reads = here.reads_of_component(root, reads);
        query.memos.board.clear(query.instance.index);
        let (found, won) = self.commit(here, query, unbox(value), shared_reads);
        here.publish_above(root, shared_reads, won);
        here.stop_reading(reads);
        found
    }

    pub(crate) fn publish_held(
        &'static self,
        here: Here<'_>,
        instance: Instance,
        held: Held,
        reads: Reads,
    ) -> bool {
        let query = self.query(here, instance);
        let value = if self.is_circular() {
            query.memos.board.clear(instance.index);
            Some(unbox(held))
        } else {
            Arc::into_inner(unbox::<Arc<V>>(held))
        };
        value.is_some_and(|value| self.commit(here, &query, value, reads).1)
    }
}
