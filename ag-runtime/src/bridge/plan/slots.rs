//! Sets of the slots of one case.

use std::ops::{BitAnd, BitOr, Sub};

/// It iterates in the order of declaration.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::bridge) struct Slots(u64);

impl Slots {
    pub(in crate::bridge) const NONE: Self = Self(0);

    pub(super) fn all(count: usize) -> Self {
        Self(((1_u128 << count) - 1) as u64)
    }

    pub(in crate::bridge) fn only(slot: usize) -> Self {
        Self(1 << slot)
    }

    pub(in crate::bridge) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(in crate::bridge) fn contains(self, slot: usize) -> bool {
        self.0 >> slot & 1 == 1
    }

    pub(in crate::bridge) fn first(self) -> Option<usize> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)
    }

    pub(in crate::bridge) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = self.first()?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }

    pub(in crate::bridge) fn filter(self, mut test: impl FnMut(usize) -> bool) -> Self {
        Self((self.iter()).fold(0, |kept, slot| kept | u64::from(test(slot)) << slot))
    }

    /// These, or `others` if there are none.
    pub(in crate::bridge) fn or(self, others: Self) -> Self {
        if self.is_empty() { others } else { self }
    }
}

impl BitAnd for Slots {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Slots {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for Slots {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
