//! Keeps links current, and tells the evaluator which parts of which nodes have changed.

use super::place::FieldOf;
use crate::eval::{Facet, Revision, World};
use crate::tree::{Difference, Link, NodeKey, Store, Stored};
use rustc_hash::FxHashSet;

pub(super) struct Surgery<'w> {
    pub(super) revision: Revision<'w>,
    old_root: NodeKey,
    /// The nodes that got other children.
    reshaped: Vec<NodeKey>,
    /// Nodes to remove at the end, so that no index serves two nodes in one edit.
    dropped: Vec<NodeKey>,
}

impl<'w> Surgery<'w> {
    pub(super) fn begin(world: &'w mut World) -> Self {
        Self {
            old_root: world.store.root,
            revision: Revision::begin(world),
            reshaped: Vec::new(),
            dropped: Vec::new(),
        }
    }

    pub(super) fn store(&mut self) -> &mut Store {
        self.revision.store()
    }

    /// Reports a field's new value, and links its children to it.
    pub(super) fn field_changed(&mut self, field: FieldOf, difference: Difference) {
        if self.report(field, difference) {
            self.adopt_children(field);
        }
    }

    /// Reports a field's new value, and says whether it holds other nodes now.
    pub(super) fn report(
        &mut self,
        FieldOf { node, number }: FieldOf,
        difference: Difference,
    ) -> bool {
        let mut is_reshaped = false;
        for facet in Facet::of_field(self.store(), node, number, difference) {
            self.revision.touch(node, facet);
            is_reshaped |= facet == Facet::Children;
        }
        self.reshaped.extend(is_reshaped.then_some(node));
        is_reshaped
    }

    pub(super) fn adopt_children(&mut self, field: FieldOf) {
        fn gather(held: &dyn Stored, link: Link, links: &mut Vec<(NodeKey, Link)>) {
            links.extend(held.as_child().map(|child| (child, link)));
            let is_list = held.arity().is_list();
            for (index, item) in held.items().enumerate() {
                gather(item, if is_list { link.listed(index) } else { link }, links);
            }
        }
        let mut links = Vec::new();
        let link = Link::field(field.node, field.number);
        gather(field.get(self.store()), link, &mut links);
        links
            .into_iter()
            .for_each(|(child, link)| self.relink(child, link));
    }

    pub(super) fn relink(&mut self, node: NodeKey, link: Link) {
        for facet in Facet::of_link(self.store().link(node), link) {
            self.revision.touch(node, facet);
        }
        self.store().set_link(node, link);
    }

    /// Has one node removed, without its children.
    pub(super) fn drop_node(&mut self, node: NodeKey) {
        self.dropped.push(node);
    }

    /// Has these subtrees removed, but for the parts that `is_moved` names.
    pub(super) fn drop_subtrees(
        &mut self,
        mut tops: Vec<NodeKey>,
        is_moved: impl Fn(NodeKey) -> bool,
    ) {
        while let Some(node) = tops.pop() {
            if !is_moved(node) {
                self.store().push_children(node, &mut tops);
                self.drop_node(node);
            }
        }
    }

    pub(super) fn finish(mut self) {
        let store = &self.revision.world().store;
        if store.root != self.old_root {
            for node in Vec::from_iter(store.subtrees(vec![store.root])) {
                self.revision.touch(node, Facet::Root);
            }
        }
        let is_alone = self.reshaped.len() == 1;
        let mut told = FxHashSet::default();
        for reshaped in self.reshaped {
            let mut next = Some(reshaped);
            while let Some(node) = next.filter(|&node| is_alone || told.insert(node)) {
                self.revision.touch(node, Facet::Below);
                next = self.revision.store().link(node).parent();
            }
        }
        self.dropped
            .into_iter()
            .for_each(|node| self.revision.remove(node));
    }
}
