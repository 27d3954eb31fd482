//! A pointer that is set once, without the blocking of `OnceLock`.

use crate::sync::{AcqRel, Acquire, AtomicPtr, Relaxed};
use std::marker::PhantomData;
use std::ptr::null_mut;

pub(crate) struct OnceBox<T> {
    /// Null, or from `Box::into_raw`.
    pointer: AtomicPtr<T>,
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
        // SAFETY: the box lives until `take`, which needs `&mut self`. Acquire pairs with `set`.
        unsafe { self.pointer.load(Acquire).as_ref() }
    }

    #[inline]
    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        // SAFETY: the box is owned by `self`, which is borrowed uniquely.
        unsafe { self.pointer.load(Relaxed).as_mut() }
    }

    /// Gives the value that stands afterwards: `Ok` if it is this one.
    pub(crate) fn set(&self, value: T) -> Result<&T, &T> {
        let new = Box::into_raw(Box::new(value));
        let result = (self.pointer).compare_exchange(null_mut(), new, AcqRel, Acquire);
        // SAFETY: the winning box lives as `get` says. A losing one was never shared.
        unsafe {
            result.map(|_| &*new).map_err(|winner| {
                drop(Box::from_raw(new));
                &*winner
            })
        }
    }

    /// Racing threads may each call `make`; all get the same value.
    #[inline]
    pub(crate) fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| self.make(make))
    }

    #[cold]
    fn make(&self, make: impl FnOnce() -> T) -> &T {
        self.set(make()).unwrap_or_else(|winner| winner)
    }

    pub(crate) fn take(&mut self) -> Option<T> {
        let pointer = self.pointer.load(Relaxed);
        (!pointer.is_null()).then(|| {
            self.pointer.store(null_mut(), Relaxed);
            // SAFETY: the pointer came from `Box::into_raw`, and `self` has just let go of it.
            *unsafe { Box::from_raw(pointer) }
        })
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
        if self.get_mut().is_some() {
            free(self);
        }
    }
}
