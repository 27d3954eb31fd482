//! An array of memo cells.
//!
//! A cell goes `EMPTY → WRITING → READY`. A thread computes its value first, then claims the
//! cell with one compare-and-swap. A loser takes the winner's value; if the winner is still
//! copying it in, the loser carries on with its own, which is equal, rather than wait.

use super::pages::Blank;
use crate::sync::{Acquire, AtomicU8, Relaxed, Release, UnsafeCell};
use std::mem::{MaybeUninit, needs_drop};

const EMPTY: u8 = 0;
const WRITING: u8 = 1;
const READY: u8 = 2;

/// What became of a value offered to a cell.
pub(crate) enum Published<'a, T> {
    /// The cell now holds it.
    Won(&'a T),
    /// It was dropped, since the cell holds this one.
    Lost(&'a T),
    /// Another thread is filling the cell at this moment.
    Busy(T),
}

pub(super) type Slot<T> = UnsafeCell<MaybeUninit<T>>;

/// States and values lie apart, so that a cell costs its value and one byte, with no padding.
pub(crate) struct Cells<T> {
    states: Box<[AtomicU8]>,
    /// As long as `states`. Initialized exactly where the state is `READY`.
    values: Box<[Slot<T>]>,
}

// SAFETY: a value is written by the one thread that claimed its cell, and is shared only after
// that. It may be dropped by another thread, hence `Send`.
unsafe impl<T: Send + Sync> Sync for Cells<T> {}

impl<T> Cells<T> {
    pub(super) fn new(len: usize) -> Self {
        Self {
            states: Blank::blank(len),
            values: Blank::blank(len),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        // Acquire pairs with the release of `READY`, and so sees the value.
        let ready = self.states.get(index)?.load(Acquire) == READY;
        // SAFETY: the index is in bounds of `states`, and the cell was seen `READY`.
        ready.then(|| unsafe { self.ready_value(index) })
    }

    #[inline]
    pub(super) fn set(&self, index: usize, value: T) -> Published<'_, T> {
        let (state, slot) = self.cell(index);
        match state.compare_exchange(EMPTY, WRITING, Acquire, Acquire) {
            // SAFETY: the claim makes this thread the only writer of an empty cell.
            Ok(_) => Published::Won(unsafe { Self::write_to(state, slot, value) }),
            // SAFETY: the cell was seen `READY`.
            Err(READY) => Published::Lost(unsafe { ready(slot) }),
            Err(_) => Published::Busy(value),
        }
    }

    #[inline]
    fn cell(&self, index: usize) -> (&AtomicU8, &Slot<T>) {
        // SAFETY: the index is in bounds of `states`, and `values` is as long.
        (&self.states[index], unsafe {
            self.values.get_unchecked(index)
        })
    }

    /// # Safety
    /// The cell has no value, and no other thread writes it.
    #[inline]
    pub(super) unsafe fn write(&self, index: usize, value: T) -> &T {
        let (state, slot) = self.cell(index);
        // SAFETY: the caller vouches for it.
        unsafe { Self::write_to(state, slot, value) }
    }

    /// # Safety
    /// As for `write`.
    #[inline]
    unsafe fn write_to<'c>(state: &AtomicU8, slot: &'c Slot<T>, value: T) -> &'c T {
        // SAFETY: nobody reads before `READY`.
        unsafe {
            slot.with_mut(|slot| slot.write(MaybeUninit::new(value)));
            state.store(READY, Release);
            ready(slot)
        }
    }

    pub(super) fn take(&mut self, index: usize) -> Option<T> {
        let state = &self.states[index];
        (state.load(Relaxed) == READY).then(|| {
            state.store(EMPTY, Relaxed);
            // SAFETY: the cell was `READY`, and is now empty, so the value is read out once.
            self.values[index].with(|slot| unsafe { (*slot).assume_init_read() })
        })
    }

    /// Adds the indices of the cells with values, counted from `first`.
    pub(super) fn list_filled(&self, first: u32, indices: &mut Vec<u32>) {
        list_ready(&self.states, first, indices);
    }

    #[inline]
    pub(super) fn slots(&self) -> &[Slot<T>] {
        &self.values
    }

    /// # Safety
    /// `index` is in bounds, and the cell's becoming `READY` happened before this call.
    #[inline]
    unsafe fn ready_value(&self, index: usize) -> &T {
        // SAFETY: the caller vouches for both.
        unsafe { ready(self.values.get_unchecked(index)) }
    }
}

fn list_ready(states: &[AtomicU8], first: u32, indices: &mut Vec<u32>) {
    for (offset, state) in states.iter().enumerate() {
        if state.load(Acquire) == READY {
            indices.push(first + offset as u32);
        }
    }
}

/// # Safety
/// The cell's becoming `READY` happened before this call.
#[inline]
pub(super) unsafe fn ready<T>(slot: &Slot<T>) -> &T {
    // SAFETY: a `READY` value is initialized, and stays unchanged while its cells are shared.
    slot.with(|slot| unsafe { (*slot).assume_init_ref() })
}

impl<T> Drop for Cells<T> {
    fn drop(&mut self) {
        if needs_drop::<T>() {
            for index in 0..self.len() {
                drop(self.take(index));
            }
        }
    }
}
