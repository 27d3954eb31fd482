//! Numbered places for values of different types, each made on first use.

use crate::sync::{AcqRel, Acquire, AtomicPtr, Relaxed};
use std::ptr::null_mut;

/// A value behind the function that drops it, so that the shelf needs no types.
#[repr(C)]
struct Item<T> {
    drop: unsafe fn(*mut ()),
    value: T,
}

/// Every method that takes a type has one rule: a place is always used with the same type.
pub(crate) struct Shelf {
    /// Each is null, or an `Item` from `Box::into_raw`.
    places: Box<[AtomicPtr<()>]>,
}

impl Shelf {
    pub(crate) fn new(len: usize) -> Self {
        let places = (0..len).map(|_| AtomicPtr::new(null_mut())).collect();
        Self { places }
    }

    /// # Safety
    /// The place is only ever used with `T`.
    #[inline(always)]
    pub(crate) unsafe fn get<T>(&self, place: usize) -> Option<&T> {
        let item = self.places.get(place)?.load(Acquire).cast::<Item<T>>();
        // SAFETY: the caller vouches for the type. Items are freed only through `&mut self`.
        unsafe { item.as_ref().map(|item| &item.value) }
    }

    /// # Safety
    /// The place is only ever used with `T`.
    #[inline]
    pub(crate) unsafe fn get_mut<T>(&mut self, place: usize) -> Option<&mut T> {
        let item = self.places[place].load(Relaxed).cast::<Item<T>>();
        // SAFETY: the caller vouches for the type, and `self` is borrowed uniquely.
        unsafe { item.as_mut().map(|item| &mut item.value) }
    }

    /// Gives the value that stands afterwards, which is another's if that came first.
    ///
    /// # Safety
    /// The place is only ever used with `T`.
    pub(crate) unsafe fn set<T: Send + Sync + 'static>(&self, place: usize, value: T) -> &T {
        unsafe fn drop<T>(item: *mut ()) {
            // SAFETY: this function is stored in, and called once for, an `Item<T>`.
            std::mem::drop(unsafe { Box::from_raw(item.cast::<Item<T>>()) });
        }
        let place = &self.places[place];
        let item = Item {
            drop: drop::<T>,
            value,
        };
        let new = Box::into_raw(Box::new(item)).cast::<()>();
        let result = place.compare_exchange(null_mut(), new, AcqRel, Acquire);
        // SAFETY: a losing item was never shared; the winner is an `Item<T>`, as in `get`.
        unsafe {
            let winner = result.map_or_else(
                |winner| {
                    drop::<T>(new);
                    winner
                },
                |_| new,
            );
            &(*winner.cast::<Item<T>>()).value
        }
    }
}

impl Drop for Shelf {
    fn drop(&mut self) {
        for place in &self.places {
            let item = place.load(Relaxed);
            if !item.is_null() {
                // SAFETY: `repr(C)` puts the drop function first in every `Item`.
                unsafe { (*item.cast::<unsafe fn(*mut ())>())(item) };
            }
        }
    }
}
