//! The synchronization that the protocols use, so that loom can replace it (`--cfg ag_loom`).

pub(crate) use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

#[cfg(ag_loom)]
pub(crate) use loom::{
    cell::UnsafeCell,
    sync::atomic::{AtomicPtr, AtomicU8, AtomicU32},
};
#[cfg(not(ag_loom))]
pub(crate) use std::sync::atomic::{AtomicPtr, AtomicU8, AtomicU32};

#[cfg(not(ag_loom))]
pub(crate) use dashmap::DashMap;

/// Loom cannot see the shard locks, so each use of the map also orders the threads as they do.
#[cfg(ag_loom)]
pub(crate) struct DashMap<K, V, S>(dashmap::DashMap<K, V, S>, AtomicU8);

#[cfg(ag_loom)]
impl<K, V, S> Default for DashMap<K, V, S>
where
    dashmap::DashMap<K, V, S>: Default,
{
    fn default() -> Self {
        Self(Default::default(), AtomicU8::new(0))
    }
}

#[cfg(ag_loom)]
impl<K, V, S> std::ops::Deref for DashMap<K, V, S> {
    type Target = dashmap::DashMap<K, V, S>;

    fn deref(&self) -> &Self::Target {
        self.1.swap(0, AcqRel);
        &self.0
    }
}

/// Declares a thread-local with a constant initial value.
macro_rules! per_thread {
    ($(#[$doc:meta])* static $name:ident: $type:ty = $value:expr;) => {
        #[cfg(not(ag_loom))]
        std::thread_local!($(#[$doc])* static $name: $type = const { $value });
        #[cfg(ag_loom)]
        loom::thread_local!(static $name: $type = $value);
    };
}
pub(crate) use per_thread;

/// `std::cell::UnsafeCell` with the interface of loom's.
#[cfg(not(ag_loom))]
#[repr(transparent)]
pub(crate) struct UnsafeCell<T>(std::cell::UnsafeCell<T>);

#[cfg(not(ag_loom))]
impl<T> UnsafeCell<T> {
    #[inline]
    pub(crate) fn with<R>(&self, read: impl FnOnce(*const T) -> R) -> R {
        read(self.0.get())
    }

    #[inline]
    pub(crate) fn with_mut<R>(&self, write: impl FnOnce(*mut T) -> R) -> R {
        write(self.0.get())
    }
}
