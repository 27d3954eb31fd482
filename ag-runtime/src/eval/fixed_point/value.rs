//! A value of any type, which is read with no virtual call and, if it is small, no allocation.
#![allow(unsafe_code)]

use std::any::TypeId;
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit, needs_drop};
use std::panic::{AssertUnwindSafe, catch_unwind};

type Bytes = MaybeUninit<[u64; 3]>;

/// A circular attribute's `V`, or an ordinary one's `Provisional`.
pub(crate) struct AnyValue {
    kind: &'static Kind,
    /// A value of the kind's type if that `fits`, or else a box of one.
    bytes: UnsafeCell<Bytes>,
    stays_on_its_thread: PhantomData<*mut ()>,
}

struct Kind {
    type_id: TypeId,
    drop: Option<unsafe fn(*mut Bytes)>,
}

#[inline]
const fn kind_of<T: 'static>() -> &'static Kind {
    const {
        &Kind {
            type_id: TypeId::of::<T>(),
            drop: if needs_drop::<T>() || !fits::<T>() {
                Some(drop_as::<T>)
            } else {
                None
            },
        }
    }
}

const fn fits<T>() -> bool {
    size_of::<T>() <= size_of::<Bytes>() && align_of::<T>() <= align_of::<Bytes>()
}

/// # Safety
/// `bytes` are those of an `AnyValue` of type `T`, and are not used again.
#[inline]
unsafe fn read<T>(bytes: *mut Bytes) -> T {
    // SAFETY: `new` wrote the one or the other, by the same test.
    unsafe {
        if fits::<T>() {
            bytes.cast::<T>().read()
        } else {
            *bytes.cast::<Box<T>>().read()
        }
    }
}

/// # Safety
/// As for `read`.
unsafe fn drop_as<T>(bytes: *mut Bytes) {
    // SAFETY: the caller vouches for the bytes.
    let value = unsafe { read::<T>(bytes) };
    // A solver is cleared while a panic unwinds, and a second one would abort the process.
    if std::thread::panicking() {
        let _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
    }
}

impl AnyValue {
    #[inline]
    pub(crate) fn new<T: 'static>(value: T) -> Self {
        let mut bytes = Bytes::uninit();
        // SAFETY: the bytes have the size and the alignment for what is written.
        unsafe {
            if fits::<T>() {
                bytes.as_mut_ptr().cast::<T>().write(value);
            } else {
                bytes.as_mut_ptr().cast::<Box<T>>().write(Box::new(value));
            }
        }
        Self {
            kind: kind_of::<T>(),
            bytes: UnsafeCell::new(bytes),
            stays_on_its_thread: PhantomData,
        }
    }

    #[inline]
    fn bytes_of<T: 'static>(&self) -> *mut Bytes {
        // A constant may have several addresses.
        assert!(
            std::ptr::eq(self.kind, kind_of::<T>()) || self.kind.type_id == TypeId::of::<T>(),
            "an entry has its attribute's type"
        );
        self.bytes.get()
    }

    #[inline]
    pub(crate) fn get<T: 'static>(&self) -> &T {
        let bytes = self.bytes_of::<T>();
        // SAFETY: the type was just checked, and `new` wrote the one or the other.
        unsafe {
            if fits::<T>() {
                &*bytes.cast::<T>()
            } else {
                &*bytes.cast::<Box<T>>()
            }
        }
    }

    #[inline]
    pub(crate) fn get_mut<T: 'static>(&mut self) -> &mut T {
        let bytes = self.bytes_of::<T>();
        // SAFETY: as in `get`, and `self` is borrowed uniquely.
        unsafe {
            if fits::<T>() {
                &mut *bytes.cast::<T>()
            } else {
                &mut *bytes.cast::<Box<T>>()
            }
        }
    }

    #[inline]
    pub(crate) fn into_inner<T: 'static>(self) -> T {
        let this = ManuallyDrop::new(self);
        // SAFETY: the type is checked, and `this` is not dropped.
        unsafe { read(this.bytes_of::<T>()) }
    }
}

impl Drop for AnyValue {
    #[inline]
    fn drop(&mut self) {
        if let Some(drop) = self.kind.drop {
            // SAFETY: the function is that of the value's own type.
            unsafe { drop(self.bytes.get()) }
        }
    }
}
