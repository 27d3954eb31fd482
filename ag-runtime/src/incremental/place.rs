//! Where in its parent a node is held.

use crate::tree::{Arity, Attachment, FieldKind, Link, NodeKey, Store, Stored};

/// One field of one node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FieldOf {
    pub(super) node: NodeKey,
    pub(super) number: u16,
}

impl FieldOf {
    /// The field that holds a loaded node, unless that is the root.
    pub(super) fn holding(store: &Store, child: NodeKey) -> Option<Self> {
        let link = store.link(child);
        let Attachment::Field(number) = link.attachment() else {
            return None;
        };
        link.parent().map(|node| Self { node, number })
    }

    pub(super) fn get(self, store: &Store) -> &dyn Stored {
        (store.row(self.node).field(self.number)).expect("the field is of the node's variant")
    }

    pub(super) fn kind(self, store: &Store) -> &'static FieldKind {
        &store.node_type(self.node).schema.fields[usize::from(self.number)].kind
    }

    pub(super) fn get_mut(self, store: &mut Store) -> &mut dyn Stored {
        let row = store.row_mut(self.node);
        (row.field_mut(self.number)).expect("the field is of the node's variant")
    }

    /// `` `body` of Stmt::While#2 ``
    pub(super) fn describe(self, store: &Store) -> String {
        let name = store.node_type(self.node).schema.fields[usize::from(self.number)].name;
        format!("`{name}` of {}", store.describe(self.node))
    }
}

/// What holds children directly: a field, or the innermost container in a nested one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Holder {
    /// `None` for the tree, which holds the root.
    pub(super) field: Option<FieldOf>,
    /// The items that lead from the field to the holder.
    path: Vec<usize>,
}

impl Holder {
    pub(super) fn whole(field: Option<FieldOf>) -> Self {
        let path = Vec::new();
        Self { field, path }
    }

    /// The holder of a loaded node, and the node's index in it.
    pub(super) fn of(store: &Store, child: NodeKey) -> (Self, usize) {
        let mut holder = Self::whole(FieldOf::holding(store, child));
        if let Some(field) = holder.field {
            let position = store.link(child).position();
            field.get(store).find(child, position, &mut holder.path);
        }
        let index = holder.path.pop().unwrap_or(0);
        (holder, index)
    }

    /// Its arity, and how many children it has.
    pub(super) fn measure(&self, store: &Store) -> (Arity, usize) {
        let descend = |field: FieldOf| {
            (self.path.iter()).try_fold(field.get(store), |outer, &index| outer.item(index))
        };
        match self.field.and_then(descend) {
            Some(held) if held.arity() != Arity::One => (held.arity(), held.item_count()),
            _ => (Arity::One, 1),
        }
    }

    /// The field of a holder that is not the tree, and the link that leads from there to it.
    pub(super) fn link(&self, store: &Store) -> (FieldOf, Link) {
        let field = self.field.expect("the holder is in a field");
        let (mut held, mut link) = (field.get(store), Link::field(field.node, field.number));
        for &index in &self.path {
            if held.arity().is_list() {
                link = link.listed(index);
            }
            held = held.item(index).expect("the path was found here");
        }
        (field, link)
    }

    /// `None` for the tree.
    pub(super) fn get_mut<'s>(&self, store: &'s mut Store) -> Option<&'s mut dyn Stored> {
        let field = self.field?.get_mut(store);
        (self.path.iter()).try_fold(field, |outer, &index| outer.item_mut(index))
    }
}
