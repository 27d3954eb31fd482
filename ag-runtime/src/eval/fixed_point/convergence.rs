//! Looks after values that keep changing: whether they will ever stop, and whether another thread
//! is further on.

use super::entry::History;
use super::exchange::{Approximations, EXCHANGE_EVERY};
use super::iteration::Lattice;
use super::solver::{Solver, Start};
use super::value::AnyValue;
use crate::abilities::Abilities;
use crate::limits::Limits;
use std::fmt::{self, Write};
use std::hash::Hasher;

/// A value is watched from this many changes on. Most never get there.
const WATCHED_FROM: u32 = 8;
/// What is copied of a growing value counts from this many changes on.
const LONG_GROWTH: u32 = 512;
/// How many bytes may be copied so, for each round that the limits allow.
const BYTES_PER_ROUND: u64 = 5000;

/// Why a circular value seems to reach no fixed point.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Oscillates,
    /// It differs from itself, as NaN does.
    Irreflexive,
    TooManyRounds,
    /// With its changes so far.
    KeepsGrowing(u32),
}

pub(crate) struct Divergence {
    pub(crate) entry: u32,
    pub(crate) fault: Fault,
}

impl Solver {
    #[inline]
    pub(crate) fn is_watched(changes: u32, limits: &Limits) -> bool {
        changes >= WATCHED_FROM || changes > limits.rounds
    }

    /// Examines a value that has just changed.
    pub(crate) fn watch<V: 'static>(
        &mut self,
        index: u32,
        lattice: &Lattice<V>,
        abilities: &Abilities,
        limits: &Limits,
    ) -> Result<(), Divergence> {
        let diverges = |fault| {
            Err(Divergence {
                entry: index,
                fault,
            })
        };
        let entry = &mut self.entries[index as usize];
        let value: &V = entry.value.as_ref().expect("it has just changed").get();
        let history = entry.history.get_or_insert_default();
        if (history.earlier.as_ref()).is_some_and(|earlier| (lattice.same)(earlier.get(), value)) {
            return diverges(Fault::Oscillates);
        }
        if entry.changes > limits.rounds {
            return diverges(Fault::TooManyRounds);
        }
        if entry.changes.is_power_of_two() {
            let copy = (lattice.clone)(value);
            if !(lattice.same)(&copy, value) {
                return diverges(Fault::Irreflexive);
            }
            history.earlier = Some(AnyValue::new(copy));
        }
        // Printing is slow, so it waits until few values are left.
        let is_due = abilities.hash.is_some() || entry.changes >= 2 * WATCHED_FROM;
        if std::mem::needs_drop::<V>() && is_due && entry.changes >= history.measure_at {
            let size = size_of_value(value, abilities);
            if history.outgrows(entry.changes, size, &mut self.growth, limits) {
                return diverges(Fault::KeepsGrowing(entry.changes));
            }
        }
        Ok(())
    }

    /// Shows a watched value to other threads, or takes one of theirs that is further on.
    pub(crate) fn exchange<V: Send + Sync + 'static>(
        &mut self,
        index: u32,
        lattice: &Lattice<V>,
        approximations: &Approximations,
    ) {
        let entry = &mut self.entries[index as usize];
        // Among rewrites, another thread's value may be that of another tree.
        if self.is_alone || self.strata.is_some() || !entry.changes.is_multiple_of(EXCHANGE_EVERY) {
            return;
        }
        let value = entry.value.as_ref().expect("it has just changed").get();
        let place = entry.instance.index();
        let copy = || Box::new((lattice.clone)(value)) as Box<_>;
        if let Some(posted) = approximations.exchange(place, entry.changes, &copy) {
            let ahead = (posted.value.downcast_ref()).expect("a value has its attribute's type");
            let (changes, ahead) = (posted.changes, (lattice.clone)(ahead));
            let history = entry.history.get_or_insert_default();
            (history.earlier, history.adopted) = (None, true);
            (entry.changes, entry.value) = (changes, Some(AnyValue::new(ahead)));
            // It must still be shown to follow from its equation.
            self.make_stale(index);
        }
    }

    /// Another thread's value is below the fixed point, but need not be above this thread's, so
    /// values may fall for a while. Only a run without any is proof that there is no end: this
    /// starts one, unless that is what diverged.
    pub(crate) fn retry_alone(&mut self, root: Start) -> bool {
        let members = self.entries[root.entry as usize..].iter();
        let has_adopted = (members.filter_map(|entry| entry.history.as_ref())).any(|it| it.adopted);
        if has_adopted {
            (self.is_alone, self.growth) = (true, 0);
            self.restart(root);
        }
        has_adopted
    }
}

impl History {
    /// A value is copied in each round, so one that grows takes quadratic time, or worse, to reach
    /// the limit on rounds. `copied` is that cost so far, for all the values of a solver.
    fn outgrows(&mut self, changes: u32, size: u64, copied: &mut u64, limits: &Limits) -> bool {
        let has_doubled = self.size != 0 && size / 2 >= self.size - self.size / 4;
        if size > self.size && changes >= LONG_GROWTH {
            *copied += u64::from(changes - self.measured_at) * (size + self.size) / 2;
        }
        (self.size, self.measured_at) = (size, changes);
        self.measure_at = changes.saturating_add(if has_doubled { 1 } else { changes / 4 });
        let rounds = limits.rounds.max(Limits::default().rounds);
        *copied > BYTES_PER_ROUND * u64::from(rounds)
            || has_doubled && size > limits.memory as u64 / 16
    }
}

/// Roughly how many bytes a value holds, by what it hashes or else by what it prints.
fn size_of_value<V: 'static>(value: &V, abilities: &Abilities) -> u64 {
    struct Counter(u64);

    impl Hasher for Counter {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len().max(8) as u64;
        }

        fn finish(&self) -> u64 {
            self.0
        }
    }

    impl Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len() as u64;
            Ok(())
        }
    }

    let mut counter = Counter(0);
    match (abilities.hash, abilities.show) {
        (Some(hash), _) => hash(value, &mut counter),
        (None, Some(show)) => _ = write!(counter, "{:?}", show(value)),
        (None, None) => {}
    }
    counter.finish()
}
