//! The observer that counts and times.

use super::ProfileRow;
use crate::eval::observe::{Identity, OUTSIDE, Observer, Origin, Run, Seen, Subject};
use crate::eval::{Info, Role};
use dashmap::{DashMap, DashSet};
use rustc_hash::FxBuildHasher;
use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    /// The time that this thread has spent in finished runs, at all levels.
    static ACCOUNTED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

#[derive(Default)]
pub(super) struct Meter {
    /// By the address of the attribute's [`Info`].
    rows: DashMap<usize, ProfileRow, FxBuildHasher>,
    uncached_calls: DashSet<Identity, FxBuildHasher>,
}

impl Meter {
    pub(super) fn finish(self) -> Vec<ProfileRow> {
        let mut parts: Vec<ProfileRow> = self.rows.into_iter().map(|(_, row)| row).collect();
        // The layers of a decorated attribute make one row.
        parts.sort_by(|left, right| (left.place, &left.name).cmp(&(right.place, &right.name)));
        parts.dedup_by(|part, whole| {
            let is_part = (part.place, &part.name) == (whole.place, &whole.name);
            if is_part {
                whole.runs += part.runs;
                whole.hits += part.hits;
                whole.repeats += part.repeats;
                whole.rounds = whole.rounds.max(part.rounds);
                whole.own_time += part.own_time;
            }
            is_part
        });
        parts
    }

    fn update(&self, info: &'static Info, change: impl FnOnce(&mut ProfileRow)) {
        let row = self.rows.entry(std::ptr::from_ref(info).addr());
        change(&mut row.or_insert_with(|| empty_row(info)));
    }
}

pub(super) fn name_of(info: &Info) -> String {
    let path = match info.owner {
        Some(owner) => format!("{}::{}", owner.schema.name, info.name),
        None => info.name.into(),
    };
    match info.role {
        Role::Declared | Role::Internal => path,
        Role::Equation => format!("{path} (inherited)"),
        Role::Survey(_) => format!("survey for {path}"),
        Role::Rewrite => format!("rewrites {path}"),
    }
}

fn empty_row(info: &Info) -> ProfileRow {
    ProfileRow {
        name: name_of(info),
        place: info.place,
        cached: info.cached,
        runs: 0,
        hits: 0,
        repeats: 0,
        rounds: 0,
        own_time: Duration::ZERO,
    }
}

/// Accounts for one run when it is dropped, so also for one that unwinds.
struct Stopwatch<'m> {
    meter: &'m Meter,
    info: &'static Info,
    accounted: Duration,
    start: Instant,
}

impl Drop for Stopwatch<'_> {
    fn drop(&mut self) {
        let elapsed = self.start.elapsed();
        let in_callees = ACCOUNTED.replace(self.accounted + elapsed) - self.accounted;
        let own_time = elapsed.saturating_sub(in_callees);
        self.meter.update(self.info, |row| row.own_time += own_time);
    }
}

/// The time of the library's own attributes counts for whoever asked them.
impl Observer for Meter {
    fn run(&self, _: Run, subject: &Subject<'_>, round: u32, equation: &mut dyn FnMut(Run)) {
        let info = subject.info;
        if info.role == Role::Internal {
            return equation(OUTSIDE);
        }
        let is_repeat = !info.cached && !self.uncached_calls.insert(subject.identity);
        self.update(info, |row| {
            row.runs += 1;
            row.repeats += u64::from(is_repeat);
            if subject.circular || round > 1 {
                row.rounds = row.rounds.max(round);
            }
        });
        let _stopwatch = Stopwatch {
            meter: self,
            info,
            accounted: ACCOUNTED.get(),
            start: Instant::now(),
        };
        equation(OUTSIDE);
    }

    fn read(&self, _: Run, subject: &Subject<'_>, _: Seen<'_>, origin: Origin) {
        if subject.info.role != Role::Internal {
            self.update(subject.info, |row| {
                row.hits += u64::from(origin == Origin::Cache)
            });
        }
    }
}
