//! A long array of pointers, few of which are ever set.
//!
//! A tree has one for each attribute at each node type of the whole program. Making and dropping
//! a small tree must not visit them all.

use super::pages::Blank;
use crate::sync::{AcqRel, Acquire, AtomicPtr};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

const WORD: usize = u32::BITS as usize;

/// Its owner frees what the pointers point to.
pub(super) struct Pointers {
    places: Box<[AtomicPtr<()>]>,
    /// A bit for each group of `WORD` places with one that is set.
    used_groups: Box<[AtomicU32]>,
}

impl Pointers {
    pub(super) fn new(len: usize) -> Self {
        Self {
            places: Blank::blank(len),
            used_groups: (0..len.div_ceil(WORD * WORD)).map(|_| 0.into()).collect(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    /// Null until it is set, and `None` past the end.
    #[inline]
    pub(super) fn get(&self, place: usize) -> Option<*mut ()> {
        Some(self.places.get(place)?.load(Acquire))
    }

    /// Fails with the pointer that was set first.
    pub(super) fn set(&self, place: usize, pointer: *mut ()) -> Result<(), *mut ()> {
        let group = place / WORD;
        self.used_groups[group / WORD].fetch_or(1 << (group % WORD), Relaxed);
        (self.places[place].compare_exchange(null_mut(), pointer, AcqRel, Acquire)).map(drop)
    }

    /// The places that were set before this call, in order, with their pointers.
    pub(super) fn used(&self) -> Vec<(usize, *mut ())> {
        let mut used = Vec::new();
        for (word, groups) in self.used_groups.iter().enumerate() {
            let mut groups = groups.load(Relaxed);
            while groups != 0 {
                let first = (word * WORD + groups.trailing_zeros() as usize) * WORD;
                groups &= groups - 1;
                let pointers = (first..first + WORD).filter_map(|it| Some((it, self.get(it)?)));
                used.extend(pointers.filter(|(_, pointer)| !pointer.is_null()));
            }
        }
        used
    }
}
