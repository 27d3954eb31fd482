//! The ways to fill a store: with a root, with more of its items, and from another store.

use super::items::Items;
use super::key::{Link, NodeKey};
use super::load::{Borrowed, Child, Load, Loader};
use super::schema::NodeType;
use super::store::{Store, UNREGISTERED};
use super::stored::Stored;
use std::any::Any;

impl Store {
    pub(crate) fn with_root<B: Borrowed>(types: &[&'static NodeType], root: Box<B>) -> Self {
        let (root_type, name) = (B::Loaded::node_type(), B::Loaded::node_type().schema.name);
        assert!(
            root_type.is_numbered() || name.contains('<'),
            "{UNREGISTERED}"
        );
        assert!(
            root_type.is_numbered(),
            "`{name}` is not part of the grammar, since no node holds it and it has no attribute\n\
             help: declare an attribute in an aspect for it, or put it in a root that is not generic"
        );
        let mut store = Self::empty(types);
        store.root = Loader::new(&mut store).top(root, Link::ROOT).key();
        store
    }

    /// Moves all nodes of a store that has only been loaded into this one. `top` holds the highest.
    pub(crate) fn take_from(&mut self, mut other: Store, top: &mut dyn Stored) {
        let reserve = |kind: u16| {
            Vec::from_iter((0..other.places(kind)).map(|_| self.reserve(kind, Link::ROOT)))
        };
        let indices: Vec<Vec<u32>> = (0..other.tables.len() as u16).map(reserve).collect();
        let mut moved = |old: NodeKey| {
            let index = indices[usize::from(old.kind())][old.index() as usize];
            NodeKey::new(old.kind(), index)
        };
        top.map_children(&mut moved);
        for (kind, indices) in (0..).zip(&indices) {
            for (index, &place) in (0..).zip(indices) {
                let old = NodeKey::new(kind, index);
                self.set_link(moved(old), other.link(old).map_parent(moved));
                for number in other.variant(old).fields.clone() {
                    let field = other.row_mut(old).field_mut(number);
                    field
                        .expect("it is of the variant")
                        .map_children(&mut moved);
                }
                let rows = &mut *self.tables[usize::from(kind)].rows;
                (other.tables[usize::from(kind)].rows).move_row(index, rows, place);
            }
        }
    }

    /// Loads more items into a list of the root, which has just been loaded. `None` if the root
    /// has no such field.
    pub(crate) fn extend_root<X: Load>(
        &mut self,
        field: u16,
        items: impl Iterator<Item = X>,
    ) -> Option<()> {
        fn list<X: Load>(store: &mut Store, field: u16) -> Option<&mut Items<Child<X>>> {
            let list: &mut dyn Any = store.row_mut(store.root).field_mut(field)?;
            list.downcast_mut()
        }
        let mut children = std::mem::take(list::<X>(self, field)?);
        let comes_later =
            |(number, it): (u16, &dyn Stored)| number > field && it.first_child(false).is_some();
        if self.fields(self.root).any(comes_later) {
            // The tables will not be in document order.
            self.begin_edit();
        }
        let (link, start) = (Link::field(self.root, field), children.len());
        Loader::new(self).deeper::<X, _>(|loader| {
            let load = |(item, position)| loader.node(item, link.listed(position));
            children.replace_tail(start, items.zip(start..).map(load));
        });
        *list(self, field)? = children;
        Some(())
    }
}
