//! Who read each approximation: linked lists in one array, which only grows until it is replaced.

pub(super) const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) reader: u32,
    /// Which run of the reader this was. An earlier run's edge means nothing any more.
    pub(super) run: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Edges(Vec<Edge>);

impl Edges {
    /// Counts those that are in no list any more too.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn capacity(&self) -> usize {
        self.0.capacity()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, list: &mut u32, reader: u32, run: u32) {
        match self.0.get_mut(*list as usize) {
            Some(first) if first.reader == reader => first.run = run,
            _ => {
                let next = std::mem::replace(list, self.0.len() as u32);
                self.0.push(Edge { reader, run, next });
            }
        }
    }

    #[inline(always)]
    pub(super) fn pop(&self, list: &mut u32) -> Option<Edge> {
        let edge = *self.0.get(*list as usize)?;
        *list = edge.next;
        Some(edge)
    }
}
