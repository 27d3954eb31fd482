//! Where in its parent a node is held.

use crate::tree::{Arity, Attachment, NodeKey, Store, Stored};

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

/// What holds children directly: a field, or the innermost option or list of a nested one.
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
            find(field.get(store), child, position, &mut holder.path);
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

    /// `None` for the tree.
    pub(super) fn get_mut<'s>(&self, store: &'s mut Store) -> Option<&'s mut dyn Stored> {
        let field = self.field?.get_mut(store);
        (self.path.iter()).try_fold(field, |outer, &index| outer.item_mut(index))
    }
}

/// Extends `path` to `child`, if that is in `held`. `position` is its index in the outermost list.
fn find(held: &dyn Stored, child: NodeKey, position: Option<usize>, path: &mut Vec<usize>) -> bool {
    let (indices, position) = match position {
        Some(index) if held.arity() == Arity::Many => (index..index + 1, None),
        _ => (0..held.item_count(), position),
    };
    for index in indices {
        path.push(index);
        if (held.item(index)).is_some_and(|item| find(item, child, position, path)) {
            return true;
        }
        path.pop();
    }
    held.as_child() == Some(child)
}
