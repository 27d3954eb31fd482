//! What each attribute costs, and what its cache saves.

mod memory;
mod meter;

pub use memory::{Memory, MemoryRow};

use crate::node::{Handle, NodeId, NodeRef};
use crate::tree::Place;
use meter::Meter;
use std::fmt;
use std::time::Duration;

/// What each attribute did during a query. It displays as a table, and that of its
/// [`memory`](Self::memory).
#[derive(Clone, Debug)]
pub struct Profile {
    rows: Vec<ProfileRow>,
    memory: Memory,
}

/// One attribute in a [`Profile`], or one equation of an inherited attribute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProfileRow {
    /// Such as `Expr::value`, `lookup` or `survey for uses`.
    pub name: String,
    /// Where it is declared.
    pub place: Place,
    /// Whether its values are cached.
    pub cached: bool,
    /// How often its equations ran.
    pub runs: u64,
    /// How often a value came from the cache.
    pub hits: u64,
    /// For an `uncached` attribute: the runs that a cache would have saved.
    pub repeats: u64,
    /// The most runs that one value needed within a fixed point; 0 if it was in none.
    pub rounds: u32,
    /// The time in its equations, on all threads, without that in the attributes they asked.
    pub own_time: Duration,
}

/// Runs `query`, and measures all that it asks for through the handle that it is given.
///
/// Values that are already cached count as hits, so after an edit the profile shows what had to
/// run again. Measuring makes each call slower, which flatters attributes that run seldom.
pub fn profile<'t, H: NodeRef<'t>, T>(
    node: H,
    query: impl for<'q> FnOnce(<H::Id as NodeId>::Ref<'q>) -> T,
) -> (T, Profile) {
    let meter = Meter::default();
    let result = (node.any()).observed(&meter, |node| query(Handle::__wrap(node)));
    let mut rows = meter.finish();
    rows.sort_by_key(|row| (std::cmp::Reverse(row.own_time), row.place));
    let memory = Memory::of(node.any().world());
    (result, Profile { rows, memory })
}

impl Profile {
    /// The attributes that were asked for, by falling own time.
    pub fn rows(&self) -> &[ProfileRow] {
        &self.rows
    }

    /// What the memory of the whole tree goes to, after the query.
    pub fn memory(&self) -> &Memory {
        &self.memory
    }
}

impl ProfileRow {
    fn advice(&self) -> String {
        if self.repeats * 2 >= self.runs.max(1) {
            format!("  a cache would save {} runs", self.repeats)
        } else if self.cached && self.hits == 0 && self.rounds == 0 && self.runs > 1 {
            "  never reused".into()
        } else {
            String::new()
        }
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.rows.iter().map(|row| row.name.chars().count());
        let width = widths.fold("attribute".len(), usize::max);
        let mut line = |[name, runs, hits, rounds, time, advice]: [&str; 6]| {
            writeln!(
                formatter,
                "{name:width$} {runs:>10} {hits:>10} {rounds:>7} {time:>10}{advice}"
            )
        };
        line(["attribute", "runs", "hits", "rounds", "own time", ""])?;
        for row in &self.rows {
            let or_dash = |applies: bool, count: u64| match applies {
                true => count.to_string(),
                false => "-".into(),
            };
            line([
                &row.name,
                &row.runs.to_string(),
                &or_dash(row.cached, row.hits),
                &or_dash(row.rounds > 0, row.rounds.into()),
                &format!("{:.1?}", row.own_time),
                &row.advice(),
            ])?;
        }
        write!(formatter, "\n{}", self.memory)
    }
}
