//! Who read each approximation: linked lists in one array.

pub(super) const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) reader: u32,
    /// Which run of the reader this was. An earlier run's edge means nothing any more.
    pub(super) run: u32,
    next: u32,
}

pub(super) struct Edges {
    edges: Vec<Edge>,
    free: u32,
    live: usize,
}

impl Default for Edges {
    fn default() -> Self {
        Self {
            edges: Vec::new(),
            free: END,
            live: 0,
        }
    }
}

impl Edges {
    pub(super) fn len(&self) -> usize {
        self.live
    }

    pub(super) fn capacity(&self) -> usize {
        self.edges.capacity()
    }

    #[inline]
    pub(super) fn push(&mut self, list: &mut u32, reader: u32, run: u32) {
        if let Some(first) = self.edges.get_mut(*list as usize)
            && first.reader == reader
        {
            first.run = run;
            return;
        }
        let edge = Edge {
            reader,
            run,
            next: *list,
        };
        self.live += 1;
        if let Some(vacant) = self.edges.get_mut(self.free as usize) {
            *list = self.free;
            self.free = std::mem::replace(vacant, edge).next;
        } else {
            *list = self.edges.len() as u32;
            self.edges.push(edge);
        }
    }

    #[inline]
    pub(super) fn pop(&mut self, list: &mut u32) -> Option<Edge> {
        let first = self.edges.get_mut(*list as usize)?;
        let edge = *first;
        first.next = std::mem::replace(&mut self.free, *list);
        *list = edge.next;
        self.live -= 1;
        Some(edge)
    }
}
