//! Cuts a search through a large subtree into segments that an edit seldom changes.
//!
//! A segment runs in document order from one *boundary* to the next. Whether a node is a boundary
//! goes by its key alone, so new nodes move no boundary but their own.

use super::search::{Nodes, Search, Way};
use crate::eval::{AnyRef, Facet};
use crate::tree::{Arity, Attachment, NodeKey, Row, Stored};

/// One node in this many is a boundary.
const SEGMENT: u32 = 256;
/// A subtree with no more nodes than this is not cut.
const SMALL: usize = 4 * SEGMENT as usize;
/// So many children of one node are taken at a time.
const BATCH: usize = 64;

/// What a walk has yet to do. The keys are those of nodes before rewrites.
enum Task {
    Visit(NodeKey),
    /// Goes on behind a node. With `true`, behind its parent too, which was not visited.
    After(NodeKey, bool),
    /// Ends a subtree, before which there were so many reads.
    Leave(NodeKey, usize),
}

impl Task {
    fn node(&self) -> NodeKey {
        let (Self::Visit(node) | Self::After(node, _) | Self::Leave(node, _)) = self;
        *node
    }
}

/// What a walk comes to depend on.
enum Reads {
    /// All that is below the top.
    Below,
    /// Just what it reads.
    Each,
    /// The same, but one read stands for each subtree that lies wholly in the segment. They wait
    /// here until that is known, which they can where no attribute has a say in the walk.
    Merged(Vec<(NodeKey, Facet)>),
}

struct Walk<'t> {
    search: &'t Search,
    top: AnyRef<'t>,
    fence: Option<u16>,
    reads: Reads,
    tasks: Vec<Task>,
}

impl Search {
    /// The wanted nodes at or below `top`, unless there is much to go through. Below `top`, it
    /// stays out of the nodes of the type `fence`.
    pub(crate) fn under_if_small(&self, top: AnyRef<'_>, fence: Option<u16>) -> Option<Nodes> {
        if fence.is_none() && self.span(top).is_some_and(|it| it.len() <= SMALL) {
            return Some(self.under(top));
        }
        top.depend_on(Facet::Below);
        let mut visits = 0..SMALL;
        let (found, next) =
            Walk::new(self, top, fence, Reads::Below).run(top.key, |_| visits.next().is_none());
        next.is_none().then_some(Nodes::Listed(found))
    }

    /// The same from `start` on, which is `top` or a boundary; and the next boundary.
    pub(crate) fn segment(
        &self,
        top: AnyRef<'_>,
        fence: Option<u16>,
        start: NodeKey,
    ) -> (Vec<NodeKey>, Option<NodeKey>) {
        let reads = match self.is_plain() && !top.key.is_grafted() {
            true => Reads::Merged(Vec::new()),
            false => Reads::Each,
        };
        Walk::new(self, top, fence, reads).run(start, is_boundary)
    }
}

fn is_boundary(node: NodeKey) -> bool {
    // Mixed twice, so that no regular stride of indices misses them all.
    let mixed = (node.index() ^ u32::from(node.kind()) << 20)
        .wrapping_add(1)
        .wrapping_mul(0x9E37_79B9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) <= u32::MAX / SEGMENT
}

impl<'t> Walk<'t> {
    fn new(search: &'t Search, top: AnyRef<'t>, fence: Option<u16>, reads: Reads) -> Self {
        Self {
            search,
            top,
            fence,
            reads,
            tasks: Vec::new(),
        }
    }

    fn run(
        mut self,
        start: NodeKey,
        mut stops_at: impl FnMut(NodeKey) -> bool,
    ) -> (Vec<NodeKey>, Option<NodeKey>) {
        let mut found = Vec::new();
        if start == self.top.key {
            self.visit(self.top, &mut found);
        } else {
            self.tasks.push(Task::After(start, true));
            self.visit(self.top.with(start).rewritten(), &mut found);
        }
        let mut next = None;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node) if Some(node.kind()) == self.fence => {}
                Task::Visit(node) if stops_at(node) => {
                    next = Some(node);
                    break;
                }
                Task::Visit(node) => self.visit(self.top.with(node).rewritten(), &mut found),
                Task::After(node, climbs) => self.go_on_behind(self.top.with(node), climbs),
                Task::Leave(node, before) => self.merge_reads(node, before),
            }
        }
        if let Reads::Merged(reads) = self.reads {
            (reads.into_iter()).for_each(|(node, facet)| self.top.with(node).depend_on(facet));
        }
        (found, next)
    }

    #[inline]
    fn visit(&mut self, node: AnyRef<'t>, found: &mut Vec<NodeKey>) {
        if self.search.wants(node.key.kind()) {
            found.push(node.key);
        }
        let ways = self.search.ways(node);
        if ways.is_none() && !self.search.has_inclusions() {
            return;
        }
        if let Reads::Merged(reads) = &self.reads {
            self.tasks.push(Task::Leave(node.key, reads.len()));
        }
        let ways = ways.filter(|_| !self.search.has_inclusions());
        if !ways.is_some_and(|(row, ways)| self.take_few_children(node, row, ways)) {
            self.take_children(node, None);
        }
    }

    /// `take_children` for the common node, whose fields hold one batch at most. Else false.
    #[inline]
    fn take_few_children(&mut self, parent: AnyRef<'t>, row: &dyn Row, ways: &[Way]) -> bool {
        let (before, fence) = (self.tasks.len(), self.fence);
        let ways = ways.iter().filter(|way| way.is_open(fence));
        for field in ways.clone().rev().filter_map(|way| row.field(way.field)) {
            let (tasks, limit) = (&mut self.tasks, before + BATCH);
            if !field.scan(None, true, &mut |child| {
                tasks.push(Task::Visit(child));
                tasks.len() <= limit
            }) {
                tasks.truncate(before);
                return false;
            }
        }
        let facets = ways.map(|way| Facet::Field(way.field));
        match &mut self.reads {
            Reads::Below => {}
            Reads::Each => facets.for_each(|facet| parent.depend_on(facet)),
            Reads::Merged(reads) => facets.for_each(|facet| reads.push((parent.key, facet))),
        }
        true
    }

    fn merge_reads(&mut self, node: NodeKey, before: usize) {
        if let Reads::Merged(reads) = &mut self.reads
            && reads.len() > before
        {
            reads.truncate(before);
            reads.push((node, Facet::Below));
        }
    }

    fn go_on_behind(&mut self, child: AnyRef<'t>, climbs: bool) {
        // A segment that is checked in advance may have left the subtree.
        let Some((attachment, parent)) = child.up() else {
            return;
        };
        if climbs && parent.key != self.top.key {
            self.tasks
                .push(Task::After(parent.unrewritten().0.key, true));
        }
        self.take_children(parent, Some((attachment, child)));
    }

    /// Adds the tasks for the next batch of children: the first ones, or those behind one.
    #[inline(never)]
    fn take_children(&mut self, parent: AnyRef<'t>, mut behind: Option<(Attachment, AnyRef<'t>)>) {
        let before = self.tasks.len();
        for (attachment, held) in self.search.holders(parent, self.fence) {
            let passed = match behind {
                Some((own, _)) if own != attachment => continue,
                _ => behind.take().map(|(_, child)| child),
            };
            let first = self.tasks.len();
            let last = self.take_batch(held, passed);
            let taken = self.tasks[first..]
                .iter()
                .map(|task| parent.with(task.node()));
            let is_flat = || {
                held.arity() == Arity::Many
                    && held.item(0).is_some_and(|it| it.as_child().is_some())
            };
            let is_precise = !matches!(self.reads, Reads::Below);
            let mut read = |node: AnyRef<'_>, facet| match &mut self.reads {
                Reads::Merged(reads) => reads.push((node.key, facet)),
                _ => node.depend_on(facet),
            };
            match (attachment, is_precise) {
                // In a long list, a change further on leaves these items where they are.
                (Attachment::Field(_), true) if last.is_some() && is_flat() => {
                    taken.for_each(|item| {
                        read(item, Facet::Link);
                        read(item, Facet::Position);
                    })
                }
                (Attachment::Field(number), true) => read(parent, Facet::Field(number)),
                // What is below a node does not take in its higher-order trees.
                (Attachment::HigherOrder(_), false) => {
                    taken.for_each(|top| read(top, Facet::Below))
                }
                _ => {}
            }
            if let Some(last) = last {
                self.tasks.push(Task::After(last, false));
                break;
            }
        }
        self.tasks[before..].reverse();
    }

    /// Gives the last child that it took, if more follow.
    fn take_batch(&mut self, held: &dyn Stored, mut passed: Option<AnyRef<'t>>) -> Option<NodeKey> {
        let (mut room, mut last) = (BATCH, None);
        let is_done = held.scan(passed.and_then(AnyRef::position), false, &mut |child| {
            if passed.is_some() {
                passed.take_if(|it| it.key == child);
            } else if let Some(left) = room.checked_sub(1) {
                self.tasks.push(Task::Visit(child));
                (room, last) = (left, Some(child));
            } else {
                return false;
            }
            true
        });
        last.filter(|_| !is_done)
    }
}
