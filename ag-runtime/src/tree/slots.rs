//! An array with vacant places that costs no tag in each, and no test where it has none.
#![allow(unsafe_code)]

use crate::memo::reserve_more;
use std::mem::{MaybeUninit, needs_drop};

const WORD: usize = u64::BITS as usize;

pub(super) struct Slots<T> {
    /// Initialized exactly where `filled` has a bit. It has a word for every 64 of these.
    values: Vec<MaybeUninit<T>>,
    /// All places below this one are filled.
    solid: usize,
    filled: Vec<u64>,
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            solid: 0,
            filled: Vec::new(),
        }
    }
}

impl<T> Slots<T> {
    /// [`get`](Self::get), unless there may be a vacant place at or before `index`.
    #[inline]
    pub(super) fn get_quickly(&self, index: usize) -> Option<&T> {
        // SAFETY: the places below `solid` exist and are filled.
        (index < self.solid).then(|| unsafe { self.values.get_unchecked(index).assume_init_ref() })
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        // SAFETY: the place is filled.
        (self.is_filled(index)).then(|| unsafe { self.values[index].assume_init_ref() })
    }

    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        // SAFETY: the place is filled.
        (self.is_filled(index)).then(|| unsafe { self.values[index].assume_init_mut() })
    }

    pub(super) fn get_both_mut(&mut self, one: usize, other: usize) -> Option<(&mut T, &mut T)> {
        let are_filled = self.is_filled(one) && self.is_filled(other);
        let [one, other] = self.values.get_disjoint_mut([one, other]).ok()?;
        // SAFETY: both places are filled.
        are_filled.then(|| unsafe { (one.assume_init_mut(), other.assume_init_mut()) })
    }

    #[inline]
    fn is_filled(&self, index: usize) -> bool {
        (self.filled.get(index / WORD)).is_some_and(|word| word >> (index % WORD) & 1 == 1)
    }

    /// The place must be vacant, or its value leaks.
    #[inline]
    pub(super) fn fill(&mut self, index: usize, value: T) {
        if index >= self.values.len() {
            self.grow(index);
        }
        debug_assert!(!self.is_filled(index));
        // SAFETY: the place exists, and so does its word.
        unsafe {
            self.values.get_unchecked_mut(index).write(value);
            *self.filled.get_unchecked_mut(index / WORD) |= 1 << (index % WORD);
        }
    }

    /// Lets [`get_quickly`](Self::get_quickly) find all up to the first vacant place.
    pub(super) fn settle(&mut self) {
        let first = self.solid / WORD;
        let full = (self.filled[first..].iter()).take_while(|&&word| word == u64::MAX);
        let last = first + full.count();
        let rest = self.filled.get(last).map_or(0, |word| word.trailing_ones());
        self.solid = last * WORD + rest as usize;
    }

    #[cold]
    fn grow(&mut self, index: usize) {
        let more = index + 1 - self.values.len();
        reserve_more(&mut self.values, more);
        // The capacity for values of no size has no limit.
        let len = self.values.capacity().min(2 * index + WORD);
        // SAFETY: that is within the capacity, and `MaybeUninit` needs no initialization.
        unsafe { self.values.set_len(len) };
        self.filled.resize(len.div_ceil(WORD), 0);
    }

    /// Marks a place as vacant, and gives the value that the caller must now read or drop.
    fn vacate(&mut self, index: usize) -> Option<&mut MaybeUninit<T>> {
        self.is_filled(index).then(|| {
            self.filled[index / WORD] &= !(1 << (index % WORD));
            self.solid = self.solid.min(index);
            &mut self.values[index]
        })
    }

    pub(super) fn take(&mut self, index: usize) -> Option<T> {
        // SAFETY: the place was filled, and is now vacant, so the value is read out once.
        (self.vacate(index)).map(|value| unsafe { value.assume_init_read() })
    }

    /// Drops a value where it lies, since it may be too large for the stack. False if there is none.
    pub(super) fn remove(&mut self, index: usize) -> bool {
        // SAFETY: as in `take`.
        let dropped = (self.vacate(index)).map(|value| unsafe { value.assume_init_drop() });
        dropped.is_some()
    }

    /// Frees the vacant places at the end.
    pub(super) fn shrink_to_fit(&mut self) {
        let words = (self.filled.iter().rposition(|&word| word != 0)).map_or(0, |last| last + 1);
        self.filled.truncate(words);
        self.filled.shrink_to_fit();
        let spare = self.filled.last().map_or(0, |word| word.leading_zeros());
        self.values.truncate(words * WORD - spare as usize);
        self.values.shrink_to_fit();
        self.settle();
    }
}

impl<T> Drop for Slots<T> {
    fn drop(&mut self) {
        if needs_drop::<T>() {
            let solid = self.solid;
            for index in solid..self.values.len() {
                self.remove(index);
            }
            // SAFETY: these places are filled, and are not used again.
            unsafe { self.values[..solid].assume_init_drop() };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Slots;
    use std::collections::BTreeMap;
    use std::rc::Rc;

    #[test]
    fn slots_agree_with_a_map_and_drop_each_value_once() {
        let alive = Rc::new(());
        let (mut slots, mut model) = (Slots::default(), BTreeMap::new());
        let mut state = 1_u64;
        for step in 0..20_000 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let index = (state >> 33) as usize % [3, 200][step / 10_000];
            match (model.remove(&index), state >> 62) {
                (None, _) => {
                    slots.fill(index, (step, alive.clone()));
                    model.insert(index, step);
                }
                (Some(old), 0) => assert_eq!(slots.take(index).unwrap().0, old),
                (Some(_), _) => assert!(slots.remove(index)),
            }
            match step % 7 {
                0 => slots.shrink_to_fit(),
                1 => slots.settle(),
                _ => {}
            }
            for index in [0, 1, 2, index, index + 1] {
                let found = slots.get_quickly(index).or(slots.get(index));
                assert_eq!(found.map(|it| &it.0), model.get(&index));
            }
            assert_eq!(Rc::strong_count(&alive), model.len() + 1);
        }
        drop(slots);
        assert_eq!(Rc::strong_count(&alive), 1);
    }
}
