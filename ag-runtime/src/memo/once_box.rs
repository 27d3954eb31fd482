//! A pointer that is set once, without the blocking of `OnceLock`.

use crate::sync::{AcqRel, Acquire, AtomicPtr, Relaxed};
use std::marker::PhantomData;
use std::ptr::null_mut;

pub(crate) struct OnceBox<T> {
    /// Null, or from `Box::<T>::into_raw`. It has no type, so that its operations are compiled once
    /// and not for each type of node and value in a grammar. The code below is plain for that reason.
    pointer: AtomicPtr<()>,
    /// Makes the box `Send` as `T` is, and never `Sync` by default.
    owns: PhantomData<std::cell::Cell<Box<T>>>,
}

// SAFETY: one thread makes the value, all may read it, and any may drop it.
unsafe impl<T: Send + Sync> Sync for OnceBox<T> {}

impl<T> Default for OnceBox<T> {
    fn default() -> Self {
        Self {
            pointer: AtomicPtr::new(null_mut()),
            owns: PhantomData,
        }
    }
}

impl<T> OnceBox<T> {
    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        let pointer = self.pointer.load(Acquire);
        if pointer.is_null() {
            return None;
        }
        // SAFETY: the box lives until `take`, which needs `&mut self`. Acquire pairs with `set`.
        Some(unsafe { &*(pointer as *const T) })
    }

    /// Gives the value that stands afterwards: `Ok` if it is this one.
    pub(crate) fn set(&self, value: T) -> Result<&T, &T> {
        let new = Box::into_raw(Box::new(value));
        let result = (self.pointer).compare_exchange(null_mut(), new as *mut (), AcqRel, Acquire);
        // SAFETY: the winning box lives as `get` says. A losing one was never shared.
        unsafe {
            let Err(winner) = result else {
                return Ok(&*new);
            };
            drop(Box::from_raw(new));
            Err(&*(winner as *const T))
        }
    }

    /// Racing threads may each call `make`; all get the same value.
    #[inline]
    pub(crate) fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        match self.get() {
            Some(value) => value,
            None => self.make(make),
        }
    }

    #[cold]
    fn make(&self, make: impl FnOnce() -> T) -> &T {
        let (Ok(value) | Err(value)) = self.set(make());
        value
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        let pointer = self.pointer.load(Relaxed);
        if pointer.is_null() {
            return None;
        }
        self.pointer.store(null_mut(), Relaxed);
        // SAFETY: the pointer came from `Box::into_raw`, and `self` has just let go of it.
        Some(*unsafe { Box::from_raw(pointer as *mut T) })
    }
}

impl<T> Drop for OnceBox<T> {
    /// Every context has one, which is nearly always empty.
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn free<T>(full: &mut OnceBox<T>) {
            full.take();
        }
        if !self.pointer.load(Relaxed).is_null() {
            free(self);
        }
    }
}
