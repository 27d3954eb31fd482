//! Numbered places for values of different types, each made on first use.

use super::pointers::Pointers;
use std::marker::PhantomData;

/// A value behind a pointer to itself as a `D`, so that a place needs only a thin pointer.
#[repr(C)]
struct Item<D: ?Sized, T> {
    header: Header<D>,
    value: T,
}

struct Header<D: ?Sized> {
    erased: Option<std::ptr::NonNull<D>>,
    free: unsafe fn(*mut ()),
}

/// A value is reached by its own type, with no check, or as the trait object `D`.
pub(crate) struct ErasedSlots<D: ?Sized> {
    /// Each is null, or an `Item` from `Box::into_raw`.
    places: Pointers,
    owns: PhantomData<Box<D>>,
}

impl<D: ?Sized> ErasedSlots<D> {
    pub(crate) fn new(len: usize) -> Self {
        Self {
            places: Pointers::new(len),
            owns: PhantomData,
        }
    }

    /// # Safety
    /// The place is only ever used with `T`.
    #[inline]
    pub(crate) unsafe fn get<T>(&self, place: usize) -> Option<&T> {
        let item = self.places.get(place)?.cast::<Item<D, T>>();
        // SAFETY: the caller vouches for the type. Items are freed only when `self` is dropped.
        unsafe { item.as_ref().map(|item| &item.value) }
    }

    fn erased_pointer(&self, place: usize) -> Option<std::ptr::NonNull<D>> {
        let header = self.places.get(place)?.cast::<Header<D>>();
        // SAFETY: `repr(C)` puts the header first in every item.
        unsafe { header.as_ref() }?.erased
    }

    pub(crate) fn erased(&self, place: usize) -> Option<&D> {
        // SAFETY: it points into an item, which lives as long as `self`.
        Some(unsafe { self.erased_pointer(place)?.as_ref() })
    }

    pub(crate) fn erased_mut(&mut self, place: usize) -> Option<&mut D> {
        // SAFETY: as in `erased`, and `self` is borrowed uniquely.
        Some(unsafe { self.erased_pointer(place)?.as_mut() })
    }

    /// The places that have a value.
    pub(crate) fn used(&self) -> impl Iterator<Item = usize> + use<D> {
        self.places.used().into_iter().map(|(place, _)| place)
    }

    /// Gives the value that stands afterwards, which is another's if that came first.
    ///
    /// # Safety
    /// The place is only ever used with `T`, and `erase` only coerces its pointer.
    pub(crate) unsafe fn set<T: Send + Sync + 'static>(
        &self,
        place: usize,
        value: T,
        erase: fn(*mut T) -> *mut D,
    ) -> &T {
        unsafe fn free<D: ?Sized, T>(item: *mut ()) {
            // SAFETY: this function is stored in, and called once for, such an item.
            drop(unsafe { Box::from_raw(item.cast::<Item<D, T>>()) });
        }
        let header = Header::<D> {
            erased: None,
            free: free::<D, T>,
        };
        let new = Box::into_raw(Box::new(Item { header, value }));
        // SAFETY: the item is this thread's alone until the swap succeeds, and a losing one was
        // never shared. The winner has the same type, as in `get`.
        unsafe {
            (*new).header.erased = std::ptr::NonNull::new(erase(&raw mut (*new).value));
            match self.places.set(place, new.cast()) {
                Ok(()) => &(*new).value,
                Err(winner) => {
                    free::<D, T>(new.cast());
                    &(*winner.cast::<Item<D, T>>()).value
                }
            }
        }
    }
}

impl<D: ?Sized> Drop for ErasedSlots<D> {
    fn drop(&mut self) {
        for (_, item) in self.places.used() {
            // SAFETY: `repr(C)` puts the header first in every item.
            unsafe { ((*item.cast::<Header<D>>()).free)(item) };
        }
    }
}
