//! What the values of earlier revisions turn out to be in this one.

use super::graph::Graph;
use super::notes::{Note, Outcome, Value};
use super::record::RecordId;
use super::vertex::{CLAIMED, DECIDED, DIRTY, MUST_RUN, SUSPECT, UNPLACED, USED, Vertex};
use crate::eval::instance::Instance;
use crate::sync::{AcqRel, Acquire, Relaxed};

/// A header holds zero, this, or this and the number of a changed value, which count from one.
const SAME: u32 = 1;

/// What an edit learns of the revision that it ends.
#[derive(Default)]
pub(crate) struct Summary {
    /// The values that differ from those in their cells.
    pub(crate) changed: Vec<(RecordId, Value)>,
    /// Values that lost a race.
    pub(crate) discarded: Vec<Outcome>,
    /// The records that have not seen such a change.
    pub(crate) behind: Vec<RecordId>,
    pub(crate) rerun: Vec<RecordId>,
    pub(crate) parameterized: usize,
}

/// Allows one visit to a component at a time.
pub(crate) struct Claim<'g>(Vertex<'g>);

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.lower(CLAIMED);
    }
}

impl Graph {
    /// What a stored value is in this revision, if that is known with no further check.
    #[inline]
    pub(crate) fn current<'a, V: 'static>(
        &'a self,
        instance: Instance,
        stored: &'a V,
    ) -> Option<&'a V> {
        if !self.edges.has_old() {
            return Some(stored);
        }
        Some(self.outcome_for_query(instance)?.value_or(stored))
    }

    #[inline(never)]
    fn outcome_for_query(&self, instance: Instance) -> Option<&Outcome> {
        self.old_vertex(instance)
            .map_or(Some(&Outcome::Same), |vertex| {
                vertex.raise(USED);
                self.known_outcome_at(vertex)
            })
    }

    /// The record's outcome, or `Same` if no edit can have reached it.
    #[inline]
    pub(crate) fn known_outcome(&self, record: RecordId) -> Option<&Outcome> {
        self.known_outcome_at(self.at(record))
    }

    #[inline]
    fn known_outcome_at(&self, vertex: Vertex<'_>) -> Option<&Outcome> {
        (self.outcome_at(vertex)).or_else(|| self.trusts(vertex).then_some(&Outcome::Same))
    }

    #[inline]
    pub(crate) fn outcome(&self, record: RecordId) -> Option<&Outcome> {
        self.outcome_at(self.at(record))
    }

    #[inline]
    fn outcome_at(&self, vertex: Vertex<'_>) -> Option<&Outcome> {
        let number = || self.edges.at(vertex.sources()).link().load(Acquire);
        vertex.has(DECIDED).then(|| self.numbered(number()))
    }

    fn numbered(&self, number: u32) -> &Outcome {
        match number {
            SAME => &Outcome::Same,
            _ => (self.outcomes.changed.get(number - SAME)).expect("it was stored first"),
        }
    }

    /// Gives the outcome that stands, and whether it is this one.
    pub(crate) fn decide(&self, record: RecordId, outcome: Outcome) -> (&Outcome, bool) {
        let mut own = SAME;
        if let Outcome::Changed(_) = outcome {
            own += 1 + self.outcomes.count.fetch_add(1, Relaxed);
            self.outcomes.changed.fill(own - SAME, outcome);
        }
        let vertex = self.at(record);
        // Release publishes the value, and acquire sees that of the winner.
        let result =
            (self.edges.at(vertex.sources()).link()).compare_exchange(0, own, AcqRel, Acquire);
        // A loser does this too, since it does not wait for the winner.
        vertex.raise(DECIDED);
        (self.numbered(result.err().unwrap_or(own)), result.is_ok())
    }

    /// `decide`, with no log at hand. Gives whether the component stands as unchanged.
    pub(crate) fn decide_component(&self, component: RecordId, is_unchanged: bool) -> bool {
        let outcome = match is_unchanged {
            true => Outcome::Same,
            false => Outcome::Changed(Box::new(())),
        };
        let (outcome, won) = self.decide(component, outcome);
        if won {
            self.outcomes.notes.push(vec![Note::Decided(component)]);
        }
        matches!(outcome, Outcome::Same)
    }

    pub(crate) fn claim(&self, component: RecordId) -> Option<Claim<'_>> {
        let vertex = self.at(component);
        vertex.raise(CLAIMED).then(|| Claim(vertex))
    }

    /// Makes the graph describe the values of the revision that ends.
    pub(crate) fn end_revision(&mut self) -> Summary {
        let mut summary = Summary::default();
        let notes = self.outcomes.notes.drain();
        let decided = || {
            notes.iter().flatten().filter_map(|note| match note {
                Note::Decided(record) => Some(*record),
                _ => None,
            })
        };
        for record in decided() {
            if let Some(Outcome::Changed(_)) = self.outcome(record) {
                let readers = self.readers(record.instance());
                (summary.behind).extend(readers.filter(|&it| !self.at(it).has(DECIDED)));
            }
        }
        let outdated = self.frontier.take_outdated().into_iter();
        (summary.behind).extend(outdated.filter(|&it| !self.at(it).has(DECIDED)));
        let mut outcomes = std::mem::take(&mut self.outcomes);
        for record in decided() {
            let vertex = self.at(record);
            vertex.set_flags(vertex.flags() & !(SUSPECT | DIRTY | DECIDED | MUST_RUN));
            let number = self.edges.at(vertex.sources()).link().swap(0, Relaxed);
            if let Some(Outcome::Changed(value)) = outcomes.changed.take(number - SAME) {
                match record.instance().is_component() {
                    true => summary.behind.push(record),
                    false => summary.changed.push((record, value)),
                }
            }
        }
        let numbers = 1..=outcomes.count.load(Relaxed);
        (summary.discarded).extend(numbers.filter_map(|number| outcomes.changed.take(number)));
        summary.parameterized = outcomes.parameterized.load(Relaxed) as usize;

        if *outcomes.has_new_own_readers.get_mut() {
            self.list_own_readers();
        }
        self.edges.begin_revision();
        let (mut unplaced, mut left) = (Vec::new(), Vec::new());
        for note in notes.into_iter().flatten() {
            match note {
                Note::Decided(_) => {}
                Note::Unplaced(record) => {
                    self.at(record).set_height(0);
                    unplaced.push(record);
                }
                Note::Rerun(record, sources, flags) => {
                    left.extend(self.replace_sources(record, sources, flags));
                    unplaced.extend((flags & UNPLACED != 0).then_some(record));
                    summary.rerun.push(record);
                }
            }
        }
        left.into_iter().for_each(|it| self.remove_if_empty(it));
        self.place(&unplaced);
        summary
    }
}
