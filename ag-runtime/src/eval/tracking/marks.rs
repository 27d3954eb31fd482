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

use super::records::{Graph, RecordId, Status};
use crate::eval::instance::Instance;
use crate::sync::{Acquire, AtomicU64, Release};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::sync::{Mutex, PoisonError, TryLockError};

/// Marks stop at a record with more readers than this.
pub(super) const MANY_READERS: u32 = 256;
/// They stop everywhere after this many, and `MARKS_PER_SEED` for each record that they start at.
const MARKS: usize = 4096;
const MARKS_PER_SEED: usize = 32;

type Pending = BinaryHeap<Reverse<(u64, RecordId)>>;

pub(super) struct Frontier {
    /// Only ever tried, never waited for.
    pending: Mutex<Pending>,
    horizon: AtomicU64,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            pending: Mutex::default(),
            horizon: AtomicU64::new(u64::MAX),
        }
    }
}

impl Frontier {
    fn publish_horizon(&self, pending: &Pending) {
        let horizon = pending
            .peek()
            .map_or(u64::MAX, |Reverse((height, _))| *height);
        // Release: whoever sees this horizon sees the marks below it.
        self.horizon.store(horizon, Release);
    }
}

impl Graph {
    /// Whether no edit can have reached the record.
    #[inline]
    pub(crate) fn is_trusted(&self, record: RecordId) -> bool {
        self.at(record).height <= self.frontier.horizon.load(Acquire)
            && self.status(record) == Status::Clean
    }

    /// What a stored value is in this revision, if that is known with no further check.
    #[inline(always)]
    pub(crate) fn current<'a, V: 'static>(
        &'a self,
        instance: Instance,
        stored: &'a V,
    ) -> Option<&'a V> {
        let Some(record) = self.find(instance) else {
            return Some(stored);
        };
        match self.outcome(record) {
            Some(outcome) => Some(outcome.value_or(stored)),
            None => self.is_trusted(record).then_some(stored),
        }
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
        while let Some(&Reverse((height, lowest))) = pending.peek()
            && height < self.at(record).height
            && self.status(record) == Status::Clean
        {
            let unchanged = is_unchanged(lowest);
            pending.pop();
            if !unchanged {
                let mut seeds = VecDeque::new();
                self.mark_readers(lowest, &mut seeds);
                self.spread(seeds, &mut pending);
            }
            self.frontier.publish_horizon(&pending);
        }
    }

    /// Takes the frontier out for an edit: the marked records whose readers are not marked.
    pub(crate) fn take_frontier(&mut self) -> Vec<RecordId> {
        let pending = self
            .frontier
            .pending
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        pending.drain().map(|Reverse((_, record))| record).collect()
    }

    /// Ends an edit. `seeds` were marked by it, and `frontier` before it.
    pub(crate) fn mark_from(&mut self, mut seeds: Vec<RecordId>, mut frontier: Vec<RecordId>) {
        let is_marked =
            |&record: &RecordId| matches!(self.status(record), Status::Suspect | Status::Dirty);
        seeds.retain(is_marked);
        frontier.retain(is_marked);
        let mut pending = (frontier.into_iter())
            .map(|record| Reverse((self.at(record).height, record)))
            .collect();
        self.spread(seeds.into(), &mut pending);
        self.frontier.publish_horizon(&pending);
        self.frontier.pending = Mutex::new(pending);
    }

    fn spread(&self, mut marked: VecDeque<RecordId>, pending: &mut Pending) {
        let mut budget = MARKS + MARKS_PER_SEED * marked.len();
        while let Some(record) = marked.pop_front() {
            let readers = self.at(record).readers;
            match budget.checked_sub(readers as usize) {
                Some(left) if readers <= MANY_READERS => {
                    budget = left;
                    self.mark_readers(record, &mut marked);
                }
                _ => pending.push(Reverse((self.at(record).height, record))),
            }
        }
    }

    fn mark_readers(&self, record: RecordId, marked: &mut VecDeque<RecordId>) {
        for reader in self.readers(record) {
            if self.status(reader) == Status::Clean {
                self.set_status(reader, Status::Suspect);
                marked.push_back(reader);
            }
        }
    }
}
