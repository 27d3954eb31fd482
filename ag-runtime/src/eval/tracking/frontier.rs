//! The records at which marks stopped. `marks.rs` says why they stop.

use super::record::RecordId;
use crate::sync::{AtomicU32, Release};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(super) type Pending = BinaryHeap<Reverse<(u32, RecordId)>>;

pub(super) struct Frontier {
    /// Only ever tried, never waited for.
    pub(super) pending: Mutex<Pending>,
    pub(super) horizon: AtomicU32,
    /// The records that were outdated in this revision, and how many of them were marked.
    outdated: Mutex<(Vec<RecordId>, usize)>,
}

impl Default for Frontier {
    fn default() -> Self {
        Self {
            pending: Mutex::default(),
            horizon: AtomicU32::new(u32::MAX),
            outdated: Mutex::default(),
        }
    }
}

impl Frontier {
    pub(super) fn outdated(&self) -> MutexGuard<'_, (Vec<RecordId>, usize)> {
        self.outdated.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take_outdated(&self) -> Vec<RecordId> {
        std::mem::take(&mut *self.outdated()).0
    }

    pub(super) fn publish_horizon(&self, pending: &Pending) {
        let lowest = |Reverse((height, _)): &Reverse<(u32, _)>| (u32::MAX - 1).min(*height);
        // Release: whoever sees this horizon sees the marks below it.
        (self.horizon).store(pending.peek().map_or(u32::MAX, lowest), Release);
    }
}
