//! Marking what an edit may have reached, without marking the whole tree.
//!
//! Marks spread from an edit to all who read, directly or not, what it changed. Often that is
//! nearly everything, although one value on the way, say the least leaf, comes out the same. So
//! marks stop at a value with very many readers, and when they have gone far. The records at
//! which they stopped are the *frontier*, and the least height among those is the *horizon*.
//!
//! An unmarked record that is not above the horizon cannot depend on the frontier, so it is
//! right. To trust one above it, a thread checks the frontier in order of height, and lets the
//! marks go on past whatever did change. If another thread is doing that, it does not wait: it
//! verifies the record source by source, which is slower and always right.

use super::frontier::Pending;
use super::graph::Graph;
use super::record::RecordId;
use super::vertex::{DIRTY, MUST_RUN, POPULAR, SUSPECT, Status, Vertex};
use crate::sync::Acquire;
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError, TryLockError};

/// Marks stop at a record with more readers than this.
const MANY_READERS: usize = 32;
/// They stop everywhere after this many, and `MARKS_PER_SEED` for each record that they start at.
const MARKS: usize = 4096;
const MARKS_PER_SEED: usize = 32;

impl Graph {
    /// Whether no edit can have reached the record.
    #[inline]
    pub(crate) fn is_trusted(&self, record: RecordId) -> bool {
        self.trusts(self.at(record))
    }

    #[inline]
    pub(super) fn trusts(&self, vertex: Vertex<'_>) -> bool {
        vertex.height() <= self.frontier.horizon.load(Acquire) && !vertex.has(SUSPECT | DIRTY)
    }

    /// Checks the frontier up to the record's height, unless another call is already at it.
    pub(crate) fn advance_horizon_to(
        &self,
        record: RecordId,
        is_unchanged: impl Fn(RecordId) -> bool,
    ) {
        let mut pending = match self.frontier.pending.try_lock() {
            Ok(pending) => pending,
            // A cancellation leaves the frontier whole: a record leaves it after its check.
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return,
        };
        let vertex = self.at(record);
        while let Some(&Reverse((height, lowest))) = pending.peek()
            && height < vertex.height()
            && vertex.status() == Status::Clean
        {
            let unchanged = is_unchanged(lowest);
            pending.pop();
            let mut seeds = VecDeque::new();
            if !unchanged {
                self.mark(self.readers(lowest.instance()), &mut seeds);
            }
            self.mark_outdated(&mut seeds);
            self.spread(seeds, &mut pending);
            self.frontier.publish_horizon(&pending);
        }
    }

    /// Says that these records must run again although their sources may all come out the same.
    ///
    /// This is how a large value tells just some of its readers of a change: each of the records
    /// has read a value that is still being computed, so none of them is trusted yet.
    pub(crate) fn outdate(&self, records: impl Iterator<Item = RecordId>) {
        let mut records = Vec::from_iter(records.inspect(|&it| _ = self.at(it).raise(MUST_RUN)));
        self.frontier.outdated().0.append(&mut records);
    }

    fn mark_outdated(&self, marked: &mut VecDeque<RecordId>) {
        let (list, done) = &mut *self.frontier.outdated();
        let start = std::mem::replace(done, list.len());
        self.mark(list[start..].iter().copied(), marked);
    }

    /// For an edit: something that the record read has changed. Gives whether it was unmarked.
    pub(crate) fn invalidate(&self, record: RecordId) -> bool {
        let vertex = self.at(record);
        let was_clean = vertex.status() == Status::Clean;
        vertex.set_flags(vertex.flags() | DIRTY);
        was_clean
    }

    /// Ends an edit, which has invalidated the `seeds`.
    pub(crate) fn mark_from(&mut self, mut seeds: Vec<RecordId>) {
        let frontier = std::mem::take(&mut self.frontier.pending).into_inner();
        let frontier = frontier.unwrap_or_else(PoisonError::into_inner).into_iter();
        // Since then, a record may have been decided or removed, or have risen.
        let is_marked = |record: &RecordId| {
            (self.old_vertex(record.instance())).is_some_and(|it| it.status() != Status::Clean)
        };
        seeds.retain(is_marked);
        let frontier = frontier.map(|Reverse((_, record))| record);
        let mut pending = (frontier.filter(is_marked))
            .map(|record| Reverse((self.at(record).height(), record)))
            .collect();
        self.spread(seeds.into(), &mut pending);
        self.frontier.publish_horizon(&pending);
        self.frontier.pending = Mutex::new(pending);
    }

    fn spread(&self, mut marked: VecDeque<RecordId>, pending: &mut Pending) {
        let mut budget = MARKS + MARKS_PER_SEED * marked.len();
        let mut readers = Vec::new();
        while let Some(record) = marked.pop_front() {
            let vertex = self.at(record);
            if !vertex.has(POPULAR) {
                let limit = budget.min(MANY_READERS);
                readers.clear();
                readers.extend(self.readers(record.instance()).take(limit + 1));
                if readers.len() <= limit {
                    budget -= readers.len();
                    self.mark(readers.iter().copied(), &mut marked);
                    continue;
                }
                if readers.len() > MANY_READERS {
                    vertex.raise(POPULAR);
                }
            }
            pending.push(Reverse((vertex.height(), record)));
        }
    }

    /// The horizon's release and acquire order a mark before anyone relies on its absence.
    fn mark(&self, readers: impl Iterator<Item = RecordId>, marked: &mut VecDeque<RecordId>) {
        marked.extend(readers.filter(|&reader| {
            let vertex = self.at(reader);
            vertex.status() == Status::Clean && vertex.raise(SUSPECT)
        }));
    }
}
