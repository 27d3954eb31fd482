//! Who read each approximation: linked lists in one array, which only grows until it is replaced.

/// The head of a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Readers(u32);

impl Readers {
    pub(super) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
struct Edge {
    reader: u32,
    next: Readers,
}

#[derive(Default)]
pub(super) struct Edges(Vec<Edge>);

impl Edges {
    /// Counts those that are in no list any more too.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn capacity(&self) -> usize {
        self.0.capacity()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, list: &mut Readers, reader: u32) {
        let next = std::mem::replace(list, Readers(self.0.len() as u32));
        self.0.push(Edge { reader, next });
    }

    /// False if there is no room.
    #[inline]
    pub(super) fn push_within_capacity(&mut self, list: &mut Readers, reader: u32) -> bool {
        let (position, next) = (self.0.len(), *list);
        let has_room = position != self.0.capacity();
        if has_room {
            self.0.push(Edge { reader, next });
            *list = Readers(position as u32);
        }
        has_room
    }

    #[inline]
    pub(super) fn pop(&self, list: &mut Readers) -> Option<u32> {
        let edge = *self.0.get(list.0 as usize)?;
        *list = edge.next;
        Some(edge.reader)
    }
}
