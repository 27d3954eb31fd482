//! The chunks of an array beyond its head.

use super::indices::CHUNKS;
use super::once_box::OnceBox;
use crate::sync::{AcqRel, Acquire, AtomicPtr};
use std::marker::PhantomData;
use std::ptr::null_mut;

/// Two rows of chunks, each made on first use.
pub(super) struct Tails<C> {
    /// Each is null, or from `Box::<C>::into_raw`.
    places: Places,
    owns: PhantomData<OnceBox<C>>,
}

/// Without a type, so that most of this is compiled once and not for each type of node and value.
#[derive(Default)]
struct Places([OnceBox<[AtomicPtr<()>; CHUNKS]>; 2]);

impl Places {
    /// Acquire pairs with `set`.
    #[inline]
    fn get(&self, side: usize, number: usize) -> *mut () {
        (self.0[side].get()).map_or(null_mut(), |row| row[number].load(Acquire))
    }

    /// Gives the pointer that stands afterwards.
    #[cold]
    fn set(&self, side: usize, number: usize, new: *mut ()) -> *mut () {
        let row = self.0[side].get_or_make(|| std::array::from_fn(|_| AtomicPtr::new(null_mut())));
        match row[number].compare_exchange(null_mut(), new, AcqRel, Acquire) {
            Ok(_) => new,
            Err(winner) => winner,
        }
    }

    fn each(&self, visit: &mut dyn FnMut(usize, usize, *mut ())) {
        for (side, row) in self.0.iter().enumerate() {
            for (number, place) in row.get().into_iter().flatten().enumerate() {
                let chunk = place.load(Acquire);
                if !chunk.is_null() {
                    visit(side, number, chunk);
                }
            }
        }
    }
}

impl<C> Tails<C> {
    pub(super) fn new() -> Self {
        Self {
            places: Places::default(),
            owns: PhantomData,
        }
    }

    #[inline]
    pub(super) fn get(&self, side: usize, number: usize) -> Option<&C> {
        let chunk = self.places.get(side, number) as *const C;
        if chunk.is_null() {
            return None;
        }
        // SAFETY: a chunk lives as long as `self`.
        Some(unsafe { &*chunk })
    }

    pub(super) fn get_mut(&mut self, side: usize, number: usize) -> Option<&mut C> {
        let chunk = self.places.get(side, number) as *mut C;
        if chunk.is_null() {
            return None;
        }
        // SAFETY: as in `get`, and `self` is borrowed uniquely.
        Some(unsafe { &mut *chunk })
    }

    /// Gives the chunk that stands afterwards, which is another's if that came first.
    pub(super) fn set(&self, side: usize, number: usize, chunk: C) -> &C {
        let new = Box::into_raw(Box::new(chunk));
        let winner = self.places.set(side, number, new as *mut ()) as *mut C;
        // SAFETY: the winning box lives as long as `self`. A losing one was never shared.
        unsafe {
            if !std::ptr::eq(winner, new) {
                drop(Box::from_raw(new));
            }
            &*winner
        }
    }

    /// Visits the chunks that exist, each with its side and its number.
    pub(super) fn each<'a>(&'a self, visit: &mut dyn FnMut(usize, usize, &'a C)) {
        // SAFETY: as in `get`.
        (self.places)
            .each(&mut |side, number, it| visit(side, number, unsafe { &*(it as *const C) }));
    }
}

impl<C> Drop for Tails<C> {
    fn drop(&mut self) {
        // SAFETY: each came from `Box::into_raw`, and is reached once.
        (self.places).each(&mut |_, _, it| drop(unsafe { Box::from_raw(it as *mut C) }));
    }
}
