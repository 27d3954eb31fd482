//! Steps from a node to its neighbours, through rewrites, recording what each step reads.
//!
//! A replacement links to its original, which holds their place in the tree. Steps down apply
//! rewrites; steps up need not, since they come back the way that a step down went.

use crate::eval::{AnyRef, Facet};
use crate::tree::{Attachment, Graft, Link, NodeKey, Stored};
use smallvec::SmallVec;

impl<'t> AnyRef<'t> {
    /// The node that holds this one's place, and its link. Neither is a replacement.
    #[inline]
    pub(crate) fn unrewritten(self) -> (Self, Link) {
        let link = self.store().link(self.key);
        match link.replaced() {
            Some(original) => (self.with(original), self.store().link(original)),
            None => (self, link),
        }
    }

    /// The parent, and how this node hangs under it.
    #[inline]
    pub(crate) fn up(self) -> Option<(Attachment, Self)> {
        let Some((parent, field)) = self.store().link(self.key).holder() else {
            return self.up_from_no_field();
        };
        self.depend_on(Facet::Link);
        Some((Attachment::Field(field), self.with(parent)))
    }

    #[inline(never)]
    fn up_from_no_field(self) -> Option<(Attachment, Self)> {
        let (original, link) = self.unrewritten();
        original.depend_on(Facet::Link);
        Some((link.attachment(), self.with(link.parent()?)))
    }

    #[inline]
    pub(crate) fn position(self) -> Option<usize> {
        let link = self.store().link(self.key);
        if link.replaced().is_some() {
            return self.position_of_replacement();
        }
        self.depend_on(Facet::Position);
        link.position()
    }

    #[cold]
    #[inline(never)]
    fn position_of_replacement(self) -> Option<usize> {
        self.unrewritten().0.position()
    }

    /// What stands in this node's place. It must not be a replacement itself.
    #[inline]
    pub(crate) fn rewritten(self) -> Self {
        if self.store().node_type(self.key).has_rewrites() {
            self.apply_rewrites()
        } else {
            self
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn apply_rewrites(self) -> Self {
        self.top_of(self.replacement()).unwrap_or(self)
    }

    /// The first top node of a graft, without rewrites.
    pub(crate) fn top_of(self, graft: Graft) -> Option<Self> {
        let top = (graft != Graft::NONE).then(|| self.top_of_graft(graft))?;
        Some(self.with(top.first_child(false)?))
    }

    pub(super) fn child_nodes(
        self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + Send {
        self.depend_on(Facet::Children);
        let mut children: SmallVec<[NodeKey; 4]> = SmallVec::new();
        for (_, field) in self.store().fields(self.key) {
            field.scan(None, false, &mut |child| {
                children.push(child);
                true
            });
        }
        children
            .into_iter()
            .map(move |child| self.with(child).rewritten())
    }

    pub(super) fn nodes_below(self) -> impl Iterator<Item = Self> + Clone + Send {
        self.depend_on(Facet::Below);
        let mut stack = Vec::new();
        self.store().push_children(self.key, &mut stack);
        std::iter::from_fn(move || {
            let node = self.with(stack.pop()?).rewritten();
            self.store().push_children(node.key, &mut stack);
            Some(node)
        })
    }

    pub(super) fn sibling(self, backward: bool) -> Option<Self> {
        let (attachment, parent) = self.up()?;
        let (original, link) = self.unrewritten();
        let (store, own) = (self.store(), original.key);
        let sibling = if let Attachment::Field(number) = attachment {
            parent.depend_on(Facet::Children);
            let field = store.row(parent.key).field(number)?;
            beside(field, own, link, backward).or_else(|| {
                let mut others = (store.fields(parent.key))
                    .filter(|&(other, _)| {
                        if backward {
                            other < number
                        } else {
                            other > number
                        }
                    })
                    .filter_map(|(_, other)| other.first_child(backward));
                if backward {
                    others.next_back()
                } else {
                    others.next()
                }
            })
        } else {
            beside(
                self.top_of_graft(store.graft_around(own)?),
                own,
                link,
                backward,
            )
        };
        Some(self.with(sibling?).rewritten())
    }
}

/// The neighbour of `node` within the field that holds it.
fn beside(field: &dyn Stored, node: NodeKey, link: Link, backward: bool) -> Option<NodeKey> {
    let (mut passed, mut neighbour) = (false, None);
    field.scan(link.position(), backward, &mut |child| {
        neighbour = passed.then_some(child);
        passed |= child == node;
        neighbour.is_none()
    });
    neighbour
}
