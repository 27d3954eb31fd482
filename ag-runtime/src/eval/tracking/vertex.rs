//! What the graph holds for one stored value: four words, which are zero where there is none.

use crate::sync::{Acquire, AtomicU32, Relaxed, Release};

/// Something that it read may have changed.
pub(super) const SUSPECT: u32 = 1;
/// Something that it read has changed.
pub(super) const DIRTY: u32 = 1 << 1;
/// It has an outcome in this revision.
pub(super) const DECIDED: u32 = 1 << 2;
/// A thread is verifying this component.
pub(super) const CLAIMED: u32 = 1 << 3;
/// It was asked for since the last sweep.
pub(super) const USED: u32 = 1 << 4;
/// The next edit has to compute its height.
pub(super) const UNPLACED: u32 = 1 << 5;
/// It was found to have very many readers.
pub(super) const POPULAR: u32 = 1 << 6;
/// Verifying it is in vain: its equation has failed, or a source has outdated it.
pub(super) const MUST_RUN: u32 = 1 << 7;

/// Above the flags, a bit for each facet of its own node that it read. Those need no edges.
pub(super) const FIRST_FACET: u32 = 1 << 8;
pub(super) const OWN_FACETS: u32 = FIRST_FACET.leading_zeros() + 1;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Status {
    /// No mark has reached it. It is right if it is not above the horizon.
    Clean,
    /// Something that it read may have changed.
    Suspect,
    /// Something that it read has changed.
    Dirty,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex<'g>(pub(super) &'g [AtomicU32; 4]);

impl<'g> Vertex<'g> {
    /// The position of the latest edge that leads to it, or zero.
    #[inline]
    pub(super) fn first_reader(self) -> &'g AtomicU32 {
        &self.0[0]
    }

    /// The position of its list of sources, or zero if there is no record.
    #[inline]
    pub(super) fn sources(self) -> u32 {
        self.0[1].load(Relaxed)
    }

    #[inline]
    pub(super) fn set_sources(self, position: u32) {
        self.0[1].store(position, Relaxed);
    }

    /// Greater than that of all that it read. Zero while another thread is still recording it.
    #[inline]
    pub(super) fn height(self) -> u32 {
        // Acquire pairs with `set_height`, so that the flags are as new as the height.
        self.0[2].load(Acquire)
    }

    #[inline]
    pub(super) fn set_height(self, height: u32) {
        self.0[2].store(height, Release);
    }

    /// Acquire pairs with `raise`: whoever sees `DECIDED` sees the outcome.
    #[inline]
    pub(super) fn flags(self) -> u32 {
        self.0[3].load(Acquire)
    }

    #[inline]
    pub(super) fn has(self, flags: u32) -> bool {
        self.flags() & flags != 0
    }

    /// Only for an edit, or for the thread that makes the record.
    #[inline]
    pub(super) fn set_flags(self, flags: u32) {
        self.0[3].store(flags, Relaxed);
    }

    /// Gives whether the flag is new.
    #[inline]
    pub(super) fn raise(self, flag: u32) -> bool {
        !self.has(flag) && self.0[3].fetch_or(flag, Release) & flag == 0
    }

    pub(super) fn lower(self, flags: u32) {
        self.0[3].fetch_and(!flags, Relaxed);
    }

    #[inline]
    pub(super) fn status(self) -> Status {
        match self.flags() {
            flags if flags & DIRTY != 0 => Status::Dirty,
            flags if flags & SUSPECT != 0 => Status::Suspect,
            _ => Status::Clean,
        }
    }

    pub(super) fn clear(self) {
        self.0.iter().for_each(|word| word.store(0, Relaxed));
    }
}
