//! A small number for each thread, by which it gets a place of its own in an array.

use crate::sync::per_thread;
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads beyond so many share numbers.
pub(crate) const THREADS: usize = if cfg!(ag_loom) { 1 } else { 32 };

per_thread! {
    static NUMBER: Cell<u8> = Cell::new(u8::MAX);
}

/// This thread's number, which is below [`THREADS`].
#[inline]
pub(crate) fn thread_number() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NUMBER.with(|number| {
        if number.get() == u8::MAX {
            number.set((NEXT.fetch_add(1, Relaxed) % THREADS) as u8);
        }
        usize::from(number.get()) % THREADS
    })
}
