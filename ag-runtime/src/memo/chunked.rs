//! Arrays that grow through `&self` and never move what they hold.

use super::cells::{Cells, Published, Slot, ready};
use super::once_box::OnceBox;
use super::pages::Blank;
use crate::sync::AtomicU32;

/// Indices from here on name things made during evaluation; those below, loaded nodes.
pub(crate) const ADDED: u32 = 1 << 31;

/// Chunk `k` of a tail has `FIRST_CHUNK << k / STEPS` places, so at most a fifth go unused.
const FIRST_CHUNK: usize = if cfg!(ag_loom) { 2 } else { 32 };
const STEPS: usize = 4;
pub(super) const CHUNKS: usize = STEPS * if cfg!(ag_loom) { 3 } else { 25 };

/// By chunk: its first position.
const FIRSTS: [u32; CHUNKS] = {
    let (mut firsts, mut chunk) = ([0; CHUNKS], 0);
    while chunk + 1 < CHUNKS {
        let length = (FIRST_CHUNK as u32) << (chunk / STEPS);
        firsts[chunk + 1] = u32::saturating_add(firsts[chunk], length);
        chunk += 1;
    }
    firsts
};

/// The chunk and the offset of a position in a tail.
#[inline]
fn split(position: usize) -> (usize, usize) {
    // The exponent and the first bits of a float count the chunks as their lengths grow. That is
    // faster than a logarithm, on processors that are not known to count leading zeros.
    let step = |position: usize| {
        let float = f64::from(position as u32) + (STEPS * FIRST_CHUNK) as f64;
        (float.to_bits() >> (f64::MANTISSA_DIGITS - 1 - STEPS.ilog2())) as usize
    };
    let chunk = step(position) - step(0);
    (chunk, position - FIRSTS[chunk] as usize)
}

/// The first position of a chunk in a tail.
pub(super) fn chunk_start(chunk: usize) -> u32 {
    ((STEPS + chunk % STEPS) * (FIRST_CHUNK << (chunk / STEPS)) - STEPS * FIRST_CHUNK) as u32
}

pub(crate) trait Chunk {
    fn new(len: usize) -> Self;
    fn len(&self) -> usize;
}

type Tail<C> = [OnceBox<C>; CHUNKS];

/// One head of a known size, which takes one comparison to reach, and two tails of growing
/// chunks: one for nodes that edits loaded later, one for the [`ADDED`] range.
pub(crate) struct Chunked<C> {
    pub(super) head: C,
    pub(super) tails: [OnceBox<Tail<C>>; 2],
}

/// A memo cell for each index.
pub(crate) type Column<T> = Chunked<Cells<T>>;

/// An atomic word, at first zero, for each index.
pub(crate) type Words = Chunked<Box<[AtomicU32]>>;

impl<C: Chunk> Chunked<C> {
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
    pub(super) fn find_in_tail(&self, index: u32) -> Option<(&C, usize)> {
        let (tail, chunk, offset) = self.address(index);
        Some((self.tails[tail].get()?[chunk].get()?, offset))
    }

    #[inline]
    pub(super) fn make_in_tail(&self, index: u32) -> (&C, usize) {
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
        let (chunk, offset) = split((index & !ADDED) as usize);
        Some((self.tails[1].get()?[chunk].get()?, offset))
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
        let (tail, chunk, offset) = self.address(index);
        self.tails[tail].get_mut()?[chunk].get_mut()?.take(offset)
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
        self.head.get(index as usize).unwrap_or_else(|| {
            let (words, offset) = self.make_in_tail(index);
            &words[offset]
        })
    }
}
