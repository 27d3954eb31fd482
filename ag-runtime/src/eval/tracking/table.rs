//! The vertices of one slot.

use super::vertex::{FIRST_FACET, OWN_FACETS, Vertex};
use crate::eval::instance::Instance;
use crate::memo::{ADDED, Array};
use crate::sync::AtomicU32;
use std::ops::Range;

/// What the graph must know of a slot.
pub(crate) struct Layout {
    /// How many indices, from zero on, are likely to be used.
    pub(crate) len: usize,
    /// For an attribute: the slots of the facets of its node type. `None` for a facet.
    pub(crate) facets: Option<Range<u32>>,
}

pub(super) struct Table {
    pub(super) is_facet: bool,
    /// The first of the facets that have a flag in a vertex, and their number.
    own_facets: (u32, u32),
    /// Those flags, of all its vertices together.
    pub(super) facets_read: AtomicU32,
    pub(super) vertices: Array<4>,
    /// A facet reads nothing, so its first reader is all that there is to hold.
    pub(super) first_readers: Array<1>,
}

/// The facets of one node that have a flag in its vertices.
#[derive(Clone, Copy)]
pub(super) struct OwnFacets {
    first: Instance,
    count: u32,
}

impl OwnFacets {
    #[inline]
    pub(super) fn flag_of(self, source: Instance) -> Option<u32> {
        let number = source.slots_after(self.first);
        (number < u64::from(self.count)).then(|| FIRST_FACET << number)
    }
}

impl Table {
    pub(super) fn new(Layout { len, facets }: Layout) -> Self {
        let (values, of_facets) = if facets.is_some() { (len, 0) } else { (0, len) };
        Self {
            is_facet: facets.is_none(),
            own_facets: facets.map_or((0, 0), |it| (it.start, OWN_FACETS.min(it.len() as u32))),
            facets_read: AtomicU32::new(0),
            vertices: Array::new(values),
            first_readers: Array::new(of_facets),
        }
    }

    #[inline]
    pub(super) fn vertex(&self, index: u32) -> Vertex<'_> {
        Vertex(self.vertices.at(index))
    }

    #[inline]
    pub(super) fn first_reader(&self, index: u32) -> &AtomicU32 {
        match self.is_facet {
            true => &self.first_readers.at(index)[0],
            false => self.vertex(index).first_reader(),
        }
    }

    /// An added index is that of arguments, or of a node that changes within a revision: it has none.
    #[inline]
    pub(super) fn own_facets_at(&self, index: u32) -> OwnFacets {
        let (first, count) = self.own_facets;
        OwnFacets {
            first: Instance::new(first, index),
            count: if index < ADDED { count } else { 0 },
        }
    }

    /// The flag of a vertex that has read this facet of its own node.
    #[inline]
    pub(super) fn flag_of(&self, facet: u32) -> Option<u32> {
        let (first, count) = self.own_facets;
        let number = facet.wrapping_sub(first);
        (number < count).then(|| FIRST_FACET << number)
    }

    /// The slots of the facets that these flags stand for.
    pub(super) fn facets_in(&self, flags: u32) -> impl Iterator<Item = u32> {
        let (first, count) = self.own_facets;
        (first..first + count).filter(move |&it| self.flag_of(it).is_some_and(|it| it & flags != 0))
    }

    /// Makes room for `len` indices in place of all that it holds, and gives the old vertices.
    pub(super) fn reset(&mut self, len: usize) -> Array<4> {
        let (values, of_facets) = if self.is_facet { (0, len) } else { (len, 0) };
        self.first_readers = Array::new(of_facets);
        std::mem::replace(&mut self.vertices, Array::new(values))
    }
}
