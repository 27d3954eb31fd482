//! An array with vacant places that costs no tag in each, and no test where it has none.
#![allow(unsafe_code)]

use crate::memo::reserve_more;
use std::mem::{MaybeUninit, needs_drop};
use std::ptr::{drop_in_place, slice_from_raw_parts_mut};

const WORD: usize = u64::BITS as usize;

/// This is compiled for each node type, so it is plain, and leaves all that it can to [`Filled`].
pub(super) struct Slots<T> {
    /// Initialized exactly where `filled` has a bit. It has a word for every 64 of these.
    values: Vec<MaybeUninit<T>>,
    filled: Filled,
}

#[derive(Default)]
struct Filled {
    /// All places below this one are filled.
    solid: usize,
    words: Vec<u64>,
}

impl Filled {
    #[inline]
    fn contains(&self, index: usize) -> bool {
        (self.words.get(index / WORD)).is_some_and(|word| word >> (index % WORD) & 1 == 1)
    }

    /// False if it was vacant.
    fn remove(&mut self, index: usize) -> bool {
        let was_filled = self.contains(index);
        if was_filled {
            self.words[index / WORD] &= !(1 << (index % WORD));
            self.solid = self.solid.min(index);
        }
        was_filled
    }

    fn settle(&mut self) {
        let first = self.solid / WORD;
        let full = (self.words[first..].iter()).take_while(|&&word| word == u64::MAX);
        let last = first + full.count();
        let rest = self.words.get(last).map_or(0, |word| word.trailing_ones());
        self.solid = last * WORD + rest as usize;
    }

    /// Gives the number of places up to the last that is filled.
    fn shrink_to_fit(&mut self) -> usize {
        let words = (self.words.iter().rposition(|&word| word != 0)).map_or(0, |last| last + 1);
        self.words.truncate(words);
        self.words.shrink_to_fit();
        self.settle();
        words * WORD - self.words.last().map_or(0, |word| word.leading_zeros()) as usize
    }
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            filled: Filled::default(),
        }
    }
}

impl<T> Slots<T> {
    /// [`get`](Self::get), unless there may be a vacant place at or before `index`.
    #[inline]
    pub(super) fn get_quickly(&self, index: usize) -> Option<&T> {
        if index >= self.filled.solid {
            return None;
        }
        // SAFETY: the places below `solid` exist and are filled.
        Some(unsafe { self.value(index) })
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        if !self.filled.contains(index) {
            return None;
        }
        // SAFETY: the place is filled.
        Some(unsafe { self.value(index) })
    }

    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if !self.filled.contains(index) {
            return None;
        }
        // SAFETY: the place is filled.
        Some(unsafe { &mut *self.place(index) })
    }

    pub(super) fn get_both_mut(&mut self, one: usize, other: usize) -> Option<(&mut T, &mut T)> {
        if one == other || !self.filled.contains(one) || !self.filled.contains(other) {
            return None;
        }
        // SAFETY: these are two places, and both are filled.
        Some(unsafe { (&mut *self.place(one), &mut *self.place(other)) })
    }

    /// # Safety
    /// The place is filled.
    #[inline]
    unsafe fn value(&self, index: usize) -> &T {
        // SAFETY: a filled place exists, and is initialized.
        unsafe { &*(self.values.as_ptr().add(index) as *const T) }
    }

    /// It borrows no other place.
    ///
    /// # Safety
    /// The place exists, or is the end.
    #[inline]
    unsafe fn place(&mut self, index: usize) -> *mut T {
        // SAFETY: the caller vouches for it.
        unsafe { self.values.as_mut_ptr().add(index) as *mut T }
    }

    /// The place must be vacant, or its value leaks.
    #[inline]
    pub(super) fn fill(&mut self, index: usize, value: T) {
        if index >= self.values.len() {
            self.grow(index);
        }
        debug_assert!(!self.filled.contains(index));
        // SAFETY: the place exists, and so does its word.
        unsafe {
            self.place(index).write(value);
            *self.filled.words.get_unchecked_mut(index / WORD) |= 1 << (index % WORD);
        }
    }

    /// Lets [`get_quickly`](Self::get_quickly) find all up to the first vacant place.
    pub(super) fn settle(&mut self) {
        self.filled.settle();
    }

    #[cold]
    fn grow(&mut self, index: usize) {
        let more = index + 1 - self.values.len();
        reserve_more(&mut self.values, more);
        // The capacity for values of no size has no limit.
        let len = self.values.capacity().min(2 * index + WORD);
        // SAFETY: that is within the capacity, and `MaybeUninit` needs no initialization.
        unsafe { self.values.set_len(len) };
        self.filled.words.resize(len.div_ceil(WORD), 0);
    }

    pub(super) fn take(&mut self, index: usize) -> Option<T> {
        if !self.filled.remove(index) {
            return None;
        }
        // SAFETY: the place was filled, and is now vacant, so the value is read out once.
        Some(unsafe { self.place(index).read() })
    }

    /// Drops a value where it lies, since it may be too large for the stack. False if there is none.
    pub(super) fn remove(&mut self, index: usize) -> bool {
        let was_filled = self.filled.remove(index);
        if was_filled {
            // SAFETY: as in `take`.
            unsafe { drop_in_place(self.place(index)) };
        }
        was_filled
    }

    /// Frees the vacant places at the end.
    pub(super) fn shrink_to_fit(&mut self) {
        let len = self.filled.shrink_to_fit();
        // SAFETY: the last filled place exists, and those after it hold nothing to drop.
        unsafe { self.values.set_len(len) };
        self.values.shrink_to_fit();
    }
}

impl<T> Drop for Slots<T> {
    fn drop(&mut self) {
        if needs_drop::<T>() {
            let solid = self.filled.solid;
            for index in solid..self.values.len() {
                self.remove(index);
            }
            // SAFETY: these places are filled, and are not used again.
            unsafe { drop_in_place(slice_from_raw_parts_mut(self.place(0), solid)) };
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
