//! The owner of a tree's world.
#![allow(unsafe_code)]

use super::context::Context;
#[cfg(feature = "tracing")]
use crate::eval::observe::{Watch, trace};
use crate::eval::world::World;
use crate::memo::OnceBox;
use crate::thread_number::{THREADS, thread_number};
use std::ptr::NonNull;

/// Owns a world, and the contexts that handles point to outside all equations.
pub(crate) struct Host {
    /// From `Box::leak`. It is lent out only for the lifetime of `&self`.
    world: NonNull<World>,
    /// By thread, so that a job can tell whose `catch` waits for it.
    outside: Box<[OnceBox<Outside>; THREADS]>,
}

struct Outside {
    plain: Context<'static>,
    /// For the handles that are made while a subscriber listens.
    #[cfg(feature = "tracing")]
    traced: Context<'static>,
}

// SAFETY: `world` acts as a `Box<World>`, and a context is `Send` and `Sync` if a world is.
unsafe impl Send for Host where World: Send + Sync {}
// SAFETY: as above.
unsafe impl Sync for Host where World: Sync {}

impl Host {
    pub(crate) fn new(world: World) -> Self {
        Self {
            world: Box::leak(Box::new(world)).into(),
            outside: Box::new(std::array::from_fn(|_| OnceBox::default())),
        }
    }

    #[inline]
    pub(crate) fn context(&self) -> &Context<'_> {
        let thread = thread_number();
        // SAFETY: the context is dropped before the world is, and before it is lent out uniquely.
        let context = || unsafe { Context::outside(self.world, thread as u8) };
        let outside = self.outside[thread].get_or_make(|| Outside {
            plain: context(),
            #[cfg(feature = "tracing")]
            traced: context().with_watch(Watch::new(Some(&trace::TRACER))),
        });
        #[cfg(feature = "tracing")]
        if trace::is_wanted() {
            return &outside.traced;
        }
        &outside.plain
    }

    /// A panic in the `Drop` of a value that was lent out waits for the end of the next edit.
    pub(crate) fn world_mut(&mut self) -> &mut World {
        for outside in self.outside.iter_mut().filter_map(OnceBox::take) {
            outside.plain.drop_kept_values();
            #[cfg(feature = "tracing")]
            outside.traced.drop_kept_values();
        }
        // SAFETY: the host owns the world, and every handle to it borrows the host.
        unsafe { self.world.as_mut() }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: the world came from a box, and nothing borrows it any more.
        let mut world = unsafe { Box::from_raw(self.world_mut()) };
        if !std::thread::panicking() {
            world.store.panics.resume();
        }
    }
}

#[cfg(all(test, not(ag_loom)))]
mod tests {
    use super::*;
    use crate::eval::world::Catalog;
    use crate::tree::Store;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            resume_unwind(Box::new("dropped"));
        }
    }

    /// Only a thread that loses a race is lent such a value, so no public call is sure to.
    #[test]
    fn the_panic_of_a_lent_value_does_not_cut_an_edit_short() {
        let catalog = Box::leak(Box::new(Catalog::new(Vec::new())));
        let mut host = Host::new(World::new(catalog, Store::empty(&[]), true));
        host.context().keep(Bomb);
        host.context().keep(Bomb);
        let panics = &mut host.world_mut().store.panics;
        let panic = catch_unwind(AssertUnwindSafe(|| panics.resume())).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"dropped"));
    }
}
