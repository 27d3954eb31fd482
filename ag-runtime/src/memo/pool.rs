//! Indices for things that are added through a shared reference.

use super::spread::ADDED;
use super::sync::{AtomicU32, Relaxed};

/// Hands out indices in the [`ADDED`] range, released ones first.
pub(crate) struct Pool {
    released: Vec<u32>,
    /// The first index never handed out, as of the last `settle`.
    fresh: u32,
    /// How many were handed out since then.
    taken: AtomicU32,
}

impl Default for Pool {
    fn default() -> Self {
        Self {
            released: Vec::new(),
            fresh: ADDED,
            taken: AtomicU32::new(0),
        }
    }
}

impl Pool {
    #[inline]
    pub(crate) fn take(&self) -> u32 {
        // Relaxed: the count only has to be unique; it publishes nothing.
        let ticket = self.taken.fetch_add(1, Relaxed) as usize;
        match self.released.len().checked_sub(ticket + 1) {
            Some(position) => self.released[position],
            None => (self.fresh)
                .checked_add((ticket - self.released.len()) as u32)
                .expect("a tree holds at most 2^31 higher-order nodes or arguments of one kind"),
        }
    }

    pub(crate) fn release(&mut self, index: u32) {
        self.settle();
        self.released.push(index);
    }

    /// Every index that was ever handed out.
    pub(crate) fn used(&self) -> std::ops::Range<u32> {
        let taken = self.taken.load(Relaxed);
        ADDED..self.fresh + taken.saturating_sub(self.released.len() as u32)
    }

    fn settle(&mut self) {
        self.fresh = self.used().end;
        let taken = self.taken.swap(0, Relaxed) as usize;
        (self.released).truncate(self.released.len().saturating_sub(taken));
    }
}
