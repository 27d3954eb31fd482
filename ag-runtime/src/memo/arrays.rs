//! Arrays of a few atomic words an index, and what all growing arrays can do at leisure.

use super::chunked::{ADDED, CHUNKS, Chunk, Chunked, Column, chunk_start};
use super::pages::Blank;
use crate::sync::AtomicU32;

/// `N` atomic words, at first zero, for each index.
pub(crate) type Array<const N: usize> = Chunked<Box<[[AtomicU32; N]]>>;

impl<C: Chunk> Chunked<C> {
    /// Visits the chunks past the head, each with its first index.
    // Plain loops here and below: these are compiled for each type of value in a grammar.
    fn each_in_tails<'a>(&'a self, visit: &mut dyn FnMut(u32, &'a C)) {
        for (side, first) in [(0, self.head.len() as u32), (1, ADDED)] {
            let Some(tail) = self.tails[side].get() else {
                continue;
            };
            #[expect(clippy::needless_range_loop, reason = "less code for each type")]
            for number in 0..CHUNKS {
                if let Some(chunk) = tail[number].get() {
                    visit(first + chunk_start(number), chunk);
                }
            }
        }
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
