//! A stack that any thread can push to.

use crate::sync::{Acquire, AtomicPtr, Relaxed, Release};
use std::marker::PhantomData;
use std::ptr::null_mut;

struct Link<T> {
    value: T,
    below: *mut Link<T>,
}

/// Values stay where they are, and may be borrowed, until the stack is drained or dropped.
pub(crate) struct AtomicStack<T> {
    top: AtomicPtr<Link<T>>,
    /// Makes the stack `Send` as `T` is, and never `Sync` by default.
    owns: PhantomData<std::cell::Cell<T>>,
}

// SAFETY: a value is pushed by one thread and may be borrowed or dropped by another.
unsafe impl<T: Send + Sync> Sync for AtomicStack<T> {}

impl<T> Default for AtomicStack<T> {
    #[inline]
    fn default() -> Self {
        Self {
            top: AtomicPtr::new(null_mut()),
            owns: PhantomData,
        }
    }
}

impl<T> AtomicStack<T> {
    pub(crate) fn push(&self, value: T) -> &T {
        let mut below = self.top.load(Relaxed);
        let link = Box::into_raw(Box::new(Link { value, below }));
        // SAFETY: the link is this thread's alone until the swap succeeds. After that it is
        // freed only through `&mut self`. Release lets the draining thread see it.
        unsafe {
            while let Err(top) = self.top.compare_exchange(below, link, Release, Relaxed) {
                below = top;
                (*link).below = top;
            }
            &(*link).value
        }
    }

    /// Takes all values, oldest first.
    pub(crate) fn drain(&mut self) -> Vec<T> {
        let mut values = Vec::new();
        let mut next = self.top.swap(null_mut(), Acquire);
        while !next.is_null() {
            // SAFETY: each link came from `Box::into_raw`, and is reached once.
            let link = unsafe { Box::from_raw(next) };
            next = link.below;
            values.push(link.value);
        }
        values.reverse();
        values
    }
}

impl<T> Drop for AtomicStack<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.top.load(Relaxed).is_null() {
            self.drain();
        }
    }
}
