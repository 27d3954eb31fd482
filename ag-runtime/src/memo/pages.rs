//! Large arrays, whose main cost is the page faults on first touch.

use crate::sync::{AtomicPtr, AtomicU8, AtomicU32, UnsafeCell};
use std::mem::MaybeUninit;

/// A type whose arrays can be made without touching them.
pub(super) trait Blank: Sized {
    /// `len` values that are zero or, for a slot, uninitialized.
    fn blank(len: usize) -> Box<[Self]>;
}

macro_rules! zeroed {
    ($($atomic:ty),*) => {$(
        impl Blank for $atomic {
            fn blank(len: usize) -> Box<[Self]> {
                if cfg!(ag_loom) {
                    return (0..len).map(|_| Self::new(Default::default())).collect();
                }
                let array = Box::new_zeroed_slice(len);
                prefer_huge_pages(&array);
                // SAFETY: an atomic has the representation of its integer or pointer.
                unsafe { array.assume_init() }
            }
        }
    )*};
}
zeroed!(AtomicU8, AtomicU32, AtomicPtr<()>);

impl<const N: usize> Blank for [AtomicU32; N] {
    fn blank(len: usize) -> Box<[Self]> {
        if cfg!(ag_loom) {
            let zeros = |_| std::array::from_fn(|_| AtomicU32::new(0));
            return (0..len).map(zeros).collect();
        }
        let array = Box::new_zeroed_slice(len);
        prefer_huge_pages(&array);
        // SAFETY: an atomic integer has the representation of its integer.
        unsafe { array.assume_init() }
    }
}

impl<T> Blank for UnsafeCell<MaybeUninit<T>> {
    #[cfg(not(ag_loom))]
    fn blank(len: usize) -> Box<[Self]> {
        let array = Box::new_uninit_slice(len);
        prefer_huge_pages(&array);
        // SAFETY: a transparent cell around `MaybeUninit` needs no initialization.
        unsafe { array.assume_init() }
    }

    #[cfg(ag_loom)]
    fn blank(len: usize) -> Box<[Self]> {
        (0..len).map(|_| Self::new(MaybeUninit::uninit())).collect()
    }
}

/// Makes room for `more` items in a vector that may grow large.
#[inline]
pub(crate) fn reserve_more<T>(items: &mut Vec<T>, more: usize) {
    #[cold]
    fn grow<T>(items: &mut Vec<T>, more: usize) {
        items.reserve(more);
        advise(items.as_ptr().addr(), items.capacity() * size_of::<T>());
    }
    if items.capacity() - items.len() < more {
        grow(items, more);
    }
}

fn prefer_huge_pages<T>(array: &[MaybeUninit<T>]) {
    advise(array.as_ptr().addr(), size_of_val(array));
}

/// One fault for 2 MiB rather than 512, where the kernel leaves that choice to the program.
#[cfg(all(target_os = "linux", not(miri)))]
fn advise(start: usize, bytes: usize) {
    const PAGE: usize = 4096;
    const HUGE_PAGE: usize = 2 << 20;
    if bytes >= HUGE_PAGE {
        // Whole pages, outward: advice on a part of a mapping would split it, and then the
        // allocator could no longer grow it in place.
        let first = start - start % PAGE;
        let address = std::ptr::without_provenance_mut(first);
        // SAFETY: this advice changes no contents and no permissions. Its failure is harmless.
        unsafe { libc::madvise(address, start + bytes - first, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise(_start: usize, _bytes: usize) {}
