//! Indices for things that are added through a shared reference.

use super::indices::{added_index, added_number};
use super::once_box::OnceBox;
use crate::sync::{AtomicU32, Relaxed};
use crate::thread_number::thread_number;

const TOO_MANY: &str =
    "a tree holds at most 900 million higher-order nodes or arguments of one kind";

/// Hands out indices in the [`ADDED`](super::ADDED) range, released ones first.
#[derive(Default)]
pub(crate) struct Pool {
    released: Vec<u32>,
    /// How many different indices were handed out, as of the last `settle`.
    fresh: u32,
    /// How many were handed out since then.
    taken: AtomicU32,
}

impl Pool {
    #[inline]
    pub(crate) fn take(&self) -> u32 {
        // Relaxed: the count only has to be unique; it publishes nothing.
        self.index(self.taken.fetch_add(1, Relaxed))
    }

    #[inline]
    fn index(&self, ticket: u32) -> u32 {
        let ticket = ticket as usize;
        match self.released.len().checked_sub(ticket + 1) {
            Some(position) => self.released[position],
            None => {
                added_index(self.fresh + (ticket - self.released.len()) as u32).expect(TOO_MANY)
            }
        }
    }

    pub(crate) fn release(&mut self, index: u32) {
        self.settle();
        self.released.push(index);
    }

    /// Forgets the released indices at the end, and hands out the lowest ones first.
    pub(crate) fn shrink(&mut self) {
        self.settle();
        self.released.sort_unstable();
        while self
            .released
            .pop_if(|last| added_number(*last) + 1 == self.fresh)
            .is_some()
        {
            self.fresh -= 1;
        }
        self.released.reverse();
        self.released.shrink_to_fit();
    }

    pub(crate) fn is_unused(&self) -> bool {
        self.count() == 0
    }

    /// How many indices may be in use.
    fn count(&self) -> u32 {
        let taken = self.taken.load(Relaxed);
        self.fresh + taken.saturating_sub(self.released.len() as u32)
    }

    fn settle(&mut self) {
        self.fresh = self.count();
        let taken = self.taken.swap(0, Relaxed) as usize;
        (self.released).truncate(self.released.len().saturating_sub(taken));
    }
}

const BLOCK: u32 = if cfg!(ag_loom) { 2 } else { 64 };
const LANES: usize = if cfg!(ag_loom) { 1 } else { 16 };

/// The next ticket of a block; a multiple of `BLOCK` if the block is used up.
#[derive(Default)]
#[repr(align(64))]
struct Lane(AtomicU32);

/// A [`Pool`] that hands out its indices in blocks, so that threads write neither to one counter
/// nor to neighbouring cells.
#[derive(Default)]
pub(super) struct Lanes {
    pool: Pool,
    lanes: OnceBox<[Lane; LANES]>,
}

impl Lanes {
    /// Relaxed, as in `Pool::take`. A race may waste the rest of a block, until `reset`.
    #[inline]
    pub(super) fn take(&self) -> u32 {
        let Lane(lane) = &self.lanes.get_or_make(Default::default)[thread_number() % LANES];
        let next = |ticket: u32| (!ticket.is_multiple_of(BLOCK)).then_some(ticket + 1);
        let ticket = lane
            .fetch_update(Relaxed, Relaxed, next)
            .unwrap_or_else(|_| {
                let first = self.pool.taken.fetch_add(BLOCK, Relaxed);
                // A store would do, but loom does not order one against a racing update.
                lane.swap(first + 1, Relaxed);
                first
            });
        self.pool.index(ticket)
    }

    /// Every index that may be in use.
    pub(super) fn used(&self) -> impl Iterator<Item = u32> + use<> {
        (0..self.pool.count()).map_while(added_index)
    }

    /// Makes these the released indices, out of all that were ever `used`.
    pub(super) fn reset(&mut self, released: Vec<u32>) {
        self.lanes.take();
        self.pool.settle();
        self.pool.released = released;
        self.pool.shrink();
    }
}
