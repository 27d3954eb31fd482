//! Arrays that grow through `&self` and never move what they hold.

use super::cells::{Cells, Published};
use super::once_box::OnceBox;
use super::pages::Blank;
use crate::sync::AtomicU32;

/// Indices from here on name things made during evaluation; those below, loaded nodes.
pub(crate) const ADDED: u32 = 1 << 31;

/// Chunk `k` of a tail has `FIRST_CHUNK << k / STEPS` places, so at most a fifth go unused.
const FIRST_CHUNK: usize = if cfg!(ag_loom) { 2 } else { 32 };
const STEPS: usize = 4;
const CHUNKS: usize = STEPS * if cfg!(ag_loom) { 3 } else { 25 };

/// The chunk and the offset of a position in a tail.
#[inline(always)]
fn split(position: usize) -> (usize, usize) {
    let position = position + STEPS * FIRST_CHUNK;
    let bits = (position / STEPS).ilog2() as usize;
    let doublings = bits - FIRST_CHUNK.ilog2() as usize;
    (
        doublings * STEPS + (position >> bits) - STEPS,
        position & ((1 << bits) - 1),
    )
}

pub(crate) trait Chunk {
    fn new(len: usize) -> Self;
    fn len(&self) -> usize;
}

type Tail<C> = [OnceBox<C>; CHUNKS];

/// One head of a known size, which takes one comparison to reach, and two tails of growing
/// chunks: one for nodes that edits loaded later, one for the [`ADDED`] range.
pub(crate) struct Spread<C> {
    head: C,
    tails: [OnceBox<Tail<C>>; 2],
}

/// A memo cell for each index.
pub(crate) type Column<T> = Spread<Cells<T>>;

/// An atomic word, at first zero, for each index.
pub(crate) type Words = Spread<Box<[AtomicU32]>>;

impl<C: Chunk> Spread<C> {
    pub(crate) fn new(head: usize) -> Self {
        Self {
            head: C::new(head),
            tails: Default::default(),
        }
    }

    /// The tail, the chunk and the offset of an index past the head.
    #[inline]
    fn address(&self, index: u32) -> (usize, usize, usize) {
        let (tail, position) = match index.checked_sub(ADDED) {
            Some(position) => (1, position as usize),
            None => (0, index as usize - self.head.len()),
        };
        let (chunk, offset) = split(position);
        (tail, chunk, offset)
    }

    #[inline]
    fn find_in_tail(&self, index: u32) -> Option<(&C, usize)> {
        let (tail, chunk, offset) = self.address(index);
        Some((self.tails[tail].get()?[chunk].get()?, offset))
    }

    #[inline]
    fn make_in_tail(&self, index: u32) -> (&C, usize) {
        let (tail, chunk, offset) = self.address(index);
        let chunks = self.tails[tail].get_or_make(|| std::array::from_fn(|_| OnceBox::default()));
        let make = || C::new(FIRST_CHUNK << (chunk / STEPS));
        (chunks[chunk].get_or_make(make), offset)
    }
}

impl<T> Chunk for Cells<T> {
    fn new(len: usize) -> Self {
        Cells::new(len)
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.len()
    }
}

impl<T> Column<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, index: u32) -> Option<&T> {
        if (index as usize) < self.head.len() {
            self.head.get(index as usize)
        } else {
            self.get_in_tail(index)
        }
    }

    /// `get`, for an index that is known to be in the [`ADDED`] range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get_added(&self, index: u32) -> Option<&T> {
        let (cells, offset) = self.added_cells(index)?;
        cells.get(offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn added_cells(&self, index: u32) -> Option<(&Cells<T>, usize)> {
        let (chunk, offset) = split((index & !ADDED) as usize);
        Some((self.tails[1].get()?[chunk].get()?, offset))
    }

    /// `get_added`, with no checks.
    ///
    /// # Safety
    /// The filling of this cell happened before this call, and it was not taken since.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn filled(&self, index: u32) -> &T {
        debug_assert!(cfg!(ag_loom) || self.get_added(index).is_some());
        let (chunk, offset) = split((index & !ADDED) as usize);
        // SAFETY: whoever filled the cell found or made its tail and its chunk.
        unsafe {
            let chunks = self.tails[1].get().unwrap_unchecked();
            let cells = chunks.get_unchecked(chunk).get().unwrap_unchecked();
            cells.ready_value(offset)
        }
    }

    #[inline(never)]
    fn get_in_tail(&self, index: u32) -> Option<&T> {
        let (cells, offset) = self.find_in_tail(index)?;
        cells.get(offset)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(&self, index: u32, value: T) -> Published<'_, T> {
        let (cells, offset) = if (index as usize) < self.head.len() {
            (&self.head, index as usize)
        } else {
            self.cells_in_tail(index)
        };
        cells.set(offset, value)
    }

    /// `set`, for an index that is known to be in the [`ADDED`] range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_added(&self, index: u32, value: T) -> Published<'_, T> {
        let found = self.added_cells(index);
        let (cells, offset) = found.unwrap_or_else(|| self.cells_in_tail(index | ADDED));
        cells.set(offset, value)
    }

    /// `set_added`, with no compare-and-swap.
    ///
    /// # Safety
    /// The cell is empty, and no other thread fills it.
    #[inline]
    pub(super) unsafe fn fill_own(&self, index: u32, value: T) {
        let found = self.added_cells(index);
        let (cells, offset) = found.unwrap_or_else(|| self.cells_in_tail(index | ADDED));
        // SAFETY: the caller vouches for the cell.
        unsafe { cells.write(offset, value) };
    }

    #[inline(never)]
    fn cells_in_tail(&self, index: u32) -> (&Cells<T>, usize) {
        self.make_in_tail(index)
    }

    /// Fills a cell that no other thread knows of.
    pub(crate) fn fill(&self, index: u32, value: T) -> &T {
        match self.set(index, value) {
            Published::Won(value) => value,
            _ => unreachable!("an index was handed out twice"),
        }
    }

    pub(crate) fn take(&mut self, index: u32) -> Option<T> {
        if (index as usize) < self.head.len() {
            return self.head.take(index as usize);
        }
        let (tail, chunk, offset) = self.address(index);
        self.tails[tail].get_mut()?[chunk].get_mut()?.take(offset)
    }
}

impl Chunk for Box<[AtomicU32]> {
    fn new(len: usize) -> Self {
        Blank::blank(len)
    }

    #[inline(always)]
    fn len(&self) -> usize {
        <[AtomicU32]>::len(self)
    }
}

impl Words {
    #[inline]
    pub(crate) fn at(&self, index: u32) -> &AtomicU32 {
        self.head.get(index as usize).unwrap_or_else(|| {
            let (words, offset) = self.make_in_tail(index);
            &words[offset]
        })
    }
}
