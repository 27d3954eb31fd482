//! Numbered places for values of one type, each made on first use.

use super::pointers::Pointers;
use std::marker::PhantomData;

pub(crate) struct Boxes<T> {
    /// Each is null, or from `Box::into_raw`.
    places: Pointers,
    owns: PhantomData<Box<T>>,
}

impl<T: Send + Sync> Boxes<T> {
    pub(crate) fn new(len: usize) -> Self {
        Self {
            places: Pointers::new(len),
            owns: PhantomData,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub(crate) fn get(&self, place: usize) -> Option<&T> {
        // SAFETY: a box lives as long as `self`.
        unsafe { self.places.get(place)?.cast::<T>().as_ref() }
    }

    pub(crate) fn get_mut(&mut self, place: usize) -> Option<&mut T> {
        // SAFETY: as in `get`, and `self` is borrowed uniquely.
        unsafe { self.places.get(place)?.cast::<T>().as_mut() }
    }

    /// Gives the value that stands afterwards, which is another's if that came first.
    pub(crate) fn set(&self, place: usize, value: T) -> &T {
        let new = Box::into_raw(Box::new(value));
        // SAFETY: the winning box lives as long as `self`. A losing one was never shared.
        unsafe {
            match self.places.set(place, new.cast()) {
                Ok(()) => &*new,
                Err(winner) => {
                    drop(Box::from_raw(new));
                    &*winner.cast()
                }
            }
        }
    }

    /// The places that have a value.
    pub(crate) fn used(&self) -> impl Iterator<Item = usize> + use<T> {
        self.places.used().into_iter().map(|(place, _)| place)
    }
}

impl<T> Drop for Boxes<T> {
    fn drop(&mut self) {
        for (_, value) in self.places.used() {
            // SAFETY: it came from `Box::into_raw`, and is reached once.
            drop(unsafe { Box::from_raw(value.cast::<T>()) });
        }
    }
}
