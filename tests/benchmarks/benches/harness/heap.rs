//! The system allocator, with a count of live bytes that is off while anything is timed.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);

/// Runs `work`, in which [`live_bytes`] counts from zero.
pub fn counting<R>(work: impl FnOnce() -> R) -> R {
    LIVE.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    let result = work();
    IS_COUNTING.store(false, Relaxed);
    result
}

/// Bytes requested and not yet freed. The allocator's own overhead is not among them.
pub fn live_bytes() -> usize {
    LIVE.load(Relaxed).try_into().unwrap_or(0)
}

struct Counting;

fn count(freed: usize, taken: usize) {
    if IS_COUNTING.load(Relaxed) {
        LIVE.fetch_add(taken.cast_signed() - freed.cast_signed(), Relaxed);
    }
}

// SAFETY: each method hands its arguments to `System` and returns its result, and counting neither
// allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller upholds the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        // SAFETY: the caller upholds the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        // SAFETY: the caller upholds the same contract, and every block came from `System`.
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        // SAFETY: the caller upholds the same contract, and every block came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}
