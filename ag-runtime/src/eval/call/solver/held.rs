//! A value of any type, which is read with no virtual call.
#![allow(unsafe_code)]

use smallbox::{SmallBox, smallbox};
use std::any::{Any, TypeId};

/// A circular attribute's `V`, or an ordinary one's `Arc<V>`.
pub(super) struct Held {
    /// That of `value`.
    type_id: &'static TypeId,
    value: SmallBox<dyn Any, [usize; 3]>,
}

impl Held {
    #[inline(always)]
    pub(super) fn new<T: 'static>(value: T) -> Self {
        Self {
            type_id: const { &TypeId::of::<T>() },
            value: smallbox!(value),
        }
    }

    #[inline(always)]
    fn expect<T: 'static>(&self) {
        assert!(
            *self.type_id == TypeId::of::<T>(),
            "an entry has its attribute's type"
        );
    }

    #[inline(always)]
    pub(super) fn get<T: 'static>(&self) -> &T {
        self.expect::<T>();
        // SAFETY: the value is a `T`, as was just checked.
        unsafe { &*std::ptr::from_ref::<dyn Any>(&*self.value).cast() }
    }

    #[inline(always)]
    pub(super) fn get_mut<T: 'static>(&mut self) -> &mut T {
        self.expect::<T>();
        // SAFETY: as in `get`.
        unsafe { &mut *std::ptr::from_mut::<dyn Any>(&mut *self.value).cast() }
    }

    #[inline(always)]
    pub(super) fn into_inner<T: 'static>(self) -> T {
        let typed = self.value.downcast::<T>().ok();
        (typed.expect("an entry has its attribute's type")).into_inner()
    }
}
