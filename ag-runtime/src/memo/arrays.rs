//! Arrays of a few atomic words an index, and what all growing arrays can do at leisure.

use super::chunked::{Chunk, Chunked, Column};
use super::indices::{CHUNKS, place_of_position};
use super::pages::Blank;
use crate::sync::AtomicU32;

/// `N` atomic words, at first zero, for each index.
pub(crate) type Array<const N: usize> = Chunked<Box<[[AtomicU32; N]]>>;

/// The chunk in which an index below `ADDED` was last found. It holds for any array.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark {
    chunk: u32,
    first_position: u32,
}

impl Bookmark {
    pub(crate) const START: Self = Self {
        chunk: 0,
        first_position: 0,
    };
}

impl<C: Chunk> Chunked<C> {
    /// Visits the chunks past the head, each with its first index.
    fn each_in_tails<'a>(&'a self, visit: &mut dyn FnMut(u32, &'a C)) {
        (self.tails).each(&mut |side, number, chunk| visit(self.extent(side, number).0, chunk));
    }

    /// How many indices there is memory for.
    pub(super) fn capacity(&self) -> usize {
        let mut capacity = self.head.len();
        self.each_in_tails(&mut |_, chunk| capacity += chunk.len());
        capacity
    }
}

impl<const N: usize> Chunk for Box<[[AtomicU32; N]]> {
    fn new(len: usize) -> Self {
        Blank::blank(len)
    }

    #[inline]
    fn len(&self) -> usize {
        <[_]>::len(self)
    }
}

impl<const N: usize> Array<N> {
    #[inline]
    pub(crate) fn at(&self, index: u32) -> &[AtomicU32; N] {
        (self.head.get(index as usize)).unwrap_or_else(|| self.at_in_tail(index))
    }

    #[inline(never)]
    fn at_in_tail(&self, index: u32) -> &[AtomicU32; N] {
        self.existing_in_tail(index)
            .unwrap_or_else(|| self.new_in_tail(index))
    }

    #[inline]
    fn existing_in_tail(&self, index: u32) -> Option<&[AtomicU32; N]> {
        let (chunk, offset) = self.find_in_tail(index)?;
        chunk.get(offset)
    }

    #[cold]
    #[inline(never)]
    fn new_in_tail(&self, index: u32) -> &[AtomicU32; N] {
        let (chunk, offset) = self.make_in_tail(index);
        &chunk[offset]
    }

    /// As `at`, but `None` where that would allocate.
    #[inline]
    pub(crate) fn get(&self, index: u32) -> Option<&[AtomicU32; N]> {
        (self.head.get(index as usize)).or_else(|| self.existing_in_tail(index))
    }

    /// From the start of its chunk up to and with an index past the head that has memory.
    #[inline]
    pub(crate) fn chunk_up_to(&self, index: u32) -> &[[AtomicU32; N]] {
        let (chunk, offset) = self.find_in_tail(index).expect("it has memory");
        &chunk[..=offset]
    }

    /// From an index past the head and below `ADDED` to the end of its chunk, which is not empty.
    #[inline]
    pub(crate) fn rest_of_chunk(&self, index: u32, near: &mut Bookmark) -> &[[AtomicU32; N]] {
        let position = index - self.head.len() as u32;
        let offset = position.wrapping_sub(near.first_position) as usize;
        match self.tails.get(0, near.chunk as usize % CHUNKS) {
            Some(chunk) if offset < chunk.len() => &chunk[offset..],
            _ => self.rest_of_other_chunk(index, near),
        }
    }

    #[cold]
    fn rest_of_other_chunk(&self, index: u32, near: &mut Bookmark) -> &[[AtomicU32; N]] {
        let position = index - self.head.len() as u32;
        let (chunk, offset) = place_of_position(position);
        (near.chunk, near.first_position) = (chunk as u32, position - offset as u32);
        &self.make_in_tail(index).0[offset..]
    }

    /// From an index past the head and below `ADDED` on, as far as there is memory.
    #[inline]
    pub(crate) fn starting_at(&self, mut index: u32) -> impl Iterator<Item = &[AtomicU32; N]> {
        let mut rest: &[[AtomicU32; N]] = &[];
        std::iter::from_fn(move || {
            if rest.is_empty() {
                let (chunk, offset) = self.find_in_tail(index)?;
                rest = &chunk[offset..];
                index += rest.len() as u32;
            }
            rest.split_off_first()
        })
    }

    /// All that there is memory for, with the indices.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &[AtomicU32; N])> {
        let mut chunks = vec![(0, &self.head)];
        self.each_in_tails(&mut |first, chunk| chunks.push((first, chunk)));
        (chunks.into_iter()).flat_map(|(first, chunk)| (first..).zip(chunk.iter()))
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes(&self) -> usize {
        self.capacity() * size_of::<[AtomicU32; N]>()
    }
}

impl<T> Column<T> {
    /// The cells that are filled.
    pub(crate) fn indices(&self) -> Vec<u32> {
        let mut indices = Vec::new();
        self.head.list_filled(0, &mut indices);
        self.each_in_tails(&mut |first, cells| cells.list_filled(first, &mut indices));
        indices
    }

    /// If most cells are empty, moves the values into just the chunks that they need, and says so.
    pub(crate) fn shrink(&mut self) -> bool {
        let indices = self.indices();
        let is_sparse = 4 * indices.len() < self.capacity();
        if is_sparse {
            let mut old = std::mem::replace(self, Self::new(0));
            for index in indices {
                self.fill(index, old.take(index).expect("it was seen filled"));
            }
        }
        is_sparse
    }

    pub(crate) fn drain(&mut self, mut take: impl FnMut(T)) {
        for index in self.indices() {
            take(self.take(index).expect("it was seen filled"));
        }
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes(&self) -> usize {
        self.capacity() * (size_of::<T>() + 1)
    }
}
