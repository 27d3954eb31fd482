//! Arrays that grow through `&self` and never move what they hold.

use super::cells::{Cells, Published, Slot, ready};
use super::indices::{ADDED, Place, extent_of_added_chunk, extent_of_chunk};
use super::indices::{place_of_added, place_of_position};
use super::pages::Blank;
use super::tails::Tails;
use crate::sync::AtomicU32;

pub(crate) trait Chunk {
    fn new(len: usize) -> Self;
    fn len(&self) -> usize;
}

/// One head of a known size, which takes one comparison to reach, and two tails of growing
/// chunks: one for nodes that edits loaded later, one for the [`ADDED`] range.
pub(crate) struct Chunked<C> {
    pub(super) head: C,
    pub(super) tails: Tails<C>,
}

/// A memo cell for each index.
pub(crate) type Column<T> = Chunked<Cells<T>>;

/// An atomic word, at first zero, for each index.
pub(crate) type Words = Chunked<Box<[AtomicU32]>>;

impl<C: Chunk> Chunked<C> {
    pub(crate) fn new(head: usize) -> Self {
        Self {
            head: C::new(head),
            tails: Tails::new(),
        }
    }

    /// The tail of an index past the head, and its place there.
    #[inline]
    fn address(&self, index: u32) -> (usize, Place) {
        match index {
            ADDED.. => (1, place_of_added(index)),
            _ => (0, place_of_position(index - self.head.len() as u32)),
        }
    }

    #[inline]
    pub(super) fn find_in_tail(&self, index: u32) -> Option<(&C, usize)> {
        let (tail, (chunk, offset)) = self.address(index);
        Some((self.tails.get(tail, chunk)?, offset))
    }

    #[inline]
    pub(super) fn make_in_tail(&self, index: u32) -> (&C, usize) {
        let (tail, (chunk, offset)) = self.address(index);
        match self.tails.get(tail, chunk) {
            Some(chunk) => (chunk, offset),
            None => (self.make_chunk(tail, chunk), offset),
        }
    }

    #[cold]
    #[inline(never)]
    fn make_chunk(&self, tail: usize, chunk: usize) -> &C {
        (self.tails).set(tail, chunk, C::new(self.extent(tail, chunk).1))
    }

    /// The first index of a chunk, and its length.
    pub(super) fn extent(&self, tail: usize, chunk: usize) -> (u32, usize) {
        if tail == 1 {
            return extent_of_added_chunk(chunk);
        }
        let (first, len) = extent_of_chunk(chunk);
        (self.head.len() as u32 + first, len)
    }
}

impl<T> Chunk for Cells<T> {
    fn new(len: usize) -> Self {
        Cells::new(len)
    }

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }
}

impl<T> Column<T> {
    #[inline]
    pub(crate) fn get(&self, index: u32) -> Option<&T> {
        if (index as usize) < self.head.len() {
            self.head.get(index as usize)
        } else {
            self.get_in_tail(index)
        }
    }

    /// `get`, for an index that is known to be in the [`ADDED`] range.
    #[inline]
    pub(crate) fn get_added(&self, index: u32) -> Option<&T> {
        let (cells, offset) = self.added_cells(index)?;
        cells.get(offset)
    }

    #[inline]
    fn added_cells(&self, index: u32) -> Option<(&Cells<T>, usize)> {
        let (chunk, offset) = place_of_added(index);
        Some((self.tails.get(1, chunk)?, offset))
    }

    #[inline]
    pub(super) fn reader(&self) -> Reader<'_, T> {
        Reader {
            column: self,
            first: 0,
            values: &[],
        }
    }

    #[inline(never)]
    fn get_in_tail(&self, index: u32) -> Option<&T> {
        let (cells, offset) = self.find_in_tail(index)?;
        cells.get(offset)
    }

    #[inline]
    pub(crate) fn set(&self, index: u32, value: T) -> Published<'_, T> {
        let (cells, offset) = if (index as usize) < self.head.len() {
            (&self.head, index as usize)
        } else {
            self.cells_in_tail(index)
        };
        cells.set(offset, value)
    }

    /// `set`, for an index that is known to be in the [`ADDED`] range.
    #[inline]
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
        let (tail, (chunk, offset)) = self.address(index);
        self.tails.get_mut(tail, chunk)?.take(offset)
    }
}

/// Reads cells of the [`ADDED`] range, and remembers the last chunk, since the next is often in it.
pub(super) struct Reader<'c, T> {
    column: &'c Column<T>,
    first: u32,
    values: &'c [Slot<T>],
}

impl<'c, T> Reader<'c, T> {
    /// # Safety
    /// The filling of this cell happened before this call, and it was not taken since.
    #[inline]
    pub(super) unsafe fn filled(&mut self, index: u32) -> &'c T {
        let slot = self.values.get(index.wrapping_sub(self.first) as usize);
        let slot = slot.unwrap_or_else(|| {
            // SAFETY: whoever filled the cell found or made its chunk, and found it in bounds.
            unsafe {
                let (cells, offset) = self.column.added_cells(index).unwrap_unchecked();
                (self.first, self.values) = (index - offset as u32, cells.slots());
                self.values.get_unchecked(offset)
            }
        });
        // SAFETY: the caller vouches for the cell.
        unsafe { ready(slot) }
    }
}

impl Chunk for Box<[AtomicU32]> {
    fn new(len: usize) -> Self {
        Blank::blank(len)
    }

    #[inline]
    fn len(&self) -> usize {
        <[AtomicU32]>::len(self)
    }
}

impl Words {
    #[inline]
    pub(crate) fn at(&self, index: u32) -> &AtomicU32 {
        (self.head.get(index as usize)).unwrap_or_else(|| self.word_in_tail(index))
    }

    #[inline(never)]
    fn word_in_tail(&self, index: u32) -> &AtomicU32 {
        let (words, offset) = self.make_in_tail(index);
        &words[offset]
    }
}
