//! Arrays of a few atomic words an index, and what all growing arrays can do at leisure.

use super::cells::Cells;
use super::chunked::{ADDED, Chunk, Chunked, Column, chunk_start};
use super::once_box::OnceBox;
use super::pages::Blank;
use crate::sync::AtomicU32;

/// `N` atomic words, at first zero, for each index.
pub(crate) type Array<const N: usize> = Chunked<Box<[[AtomicU32; N]]>>;

impl<C: Chunk> Chunked<C> {
    /// The chunks that exist, each with its first index.
    fn chunks(&self) -> impl Iterator<Item = (u32, &C)> {
        let tails = [self.head.len() as u32, ADDED].into_iter().zip(&self.tails);
        let chunks = tails.flat_map(|(first, tail)| {
            let chunks = tail.get().into_iter().flatten().enumerate();
            chunks.filter_map(move |(number, it)| {
                it.get().map(|it| (first + chunk_start(number), it))
            })
        });
        std::iter::once((0, &self.head)).chain(chunks)
    }

    /// How many indices there is memory for.
    pub(super) fn capacity(&self) -> usize {
        self.chunks().map(|(_, chunk)| chunk.len()).sum()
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
        &self.tail_from(index)[0]
    }

    /// As `at`, but `None` where that would allocate.
    #[inline]
    pub(crate) fn get(&self, index: u32) -> Option<&[AtomicU32; N]> {
        self.head.get(index as usize).or_else(|| {
            let (chunk, offset) = self.find_in_tail(index)?;
            chunk.get(offset)
        })
    }

    /// From an index past the head to the end of its chunk.
    #[inline]
    pub(crate) fn tail_from(&self, index: u32) -> &[[AtomicU32; N]] {
        let (chunk, offset) = self.make_in_tail(index);
        &chunk[offset..]
    }

    /// From an index past the head on, as far as there is memory.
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
        (self.chunks()).flat_map(|(first, chunk)| (first..).zip(chunk.iter()))
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes(&self) -> usize {
        self.capacity() * size_of::<[AtomicU32; N]>()
    }
}

impl<T> Column<T> {
    /// The cells that are filled.
    pub(crate) fn indices(&self) -> impl Iterator<Item = u32> {
        let filled = |(first, cells): (u32, _)| {
            let is_filled = move |&offset: &usize| Cells::get(cells, offset).is_some();
            (0..Cells::len(cells))
                .filter(is_filled)
                .map(move |offset| first + offset as u32)
        };
        self.chunks().flat_map(filled)
    }

    /// If most cells are empty, moves the values into just the chunks that they need, and says so.
    pub(crate) fn shrink(&mut self) -> bool {
        let is_sparse = 4 * self.indices().count() < self.capacity();
        if is_sparse {
            let mut old = std::mem::replace(self, Self::new(0));
            for index in Vec::from_iter(old.indices()) {
                self.fill(index, old.take(index).expect("it was seen filled"));
            }
        }
        is_sparse
    }

    pub(crate) fn drain(&mut self, mut take: impl FnMut(T)) {
        let tails = self.tails.iter_mut().filter_map(OnceBox::get_mut).flatten();
        for cells in tails.filter_map(OnceBox::get_mut).chain([&mut self.head]) {
            (0..Cells::len(cells))
                .filter_map(|offset| cells.take(offset))
                .for_each(&mut take);
        }
    }

    #[cfg(feature = "inspect")]
    pub(crate) fn bytes(&self) -> usize {
        self.capacity() * (size_of::<T>() + 1)
    }
}
