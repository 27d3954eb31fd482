//! Moves the user's boxed values into the tables.
#![allow(missing_docs, reason = "plumbing")]

use super::graft::Graft;
use super::key::{Link, NodeKey};
use super::schema::TypeOf;
use super::store::Store;
use super::stored::{Child, Row, Stored};
use super::table::Grafted;
use crate::memo::reserve_more;
use crate::stack::Depth;
use std::any::Any;

/// The half of [`Node`](crate::Node) that storage needs.
pub trait Load: Sized + 'static {
    type Row: Row;

    fn node_type() -> &'static TypeOf<Self::Row>;

    /// Stores the fields, in order, each with `Link::field(key, its number)`.
    fn into_row(self, loader: &mut Loader<'_>, key: NodeKey) -> Self::Row;
}

enum Target<'s> {
    Tree(&'s mut Store),
    /// A higher-order tree, added while others read the store.
    Graft(&'s Store, Graft),
}

pub struct Loader<'s> {
    target: Target<'s>,
    depth: Depth,
    pub(super) count: u64,
}

impl<'s> Loader<'s> {
    pub(crate) fn new(store: &'s mut Store) -> Self {
        Self::to(Target::Tree(store))
    }

    pub(super) fn for_graft(store: &'s Store, graft: Graft) -> Self {
        Self::to(Target::Graft(store, graft))
    }

    fn to(target: Target<'s>) -> Self {
        Self {
            target,
            depth: Depth::default(),
            count: 0,
        }
    }

    /// Stores a node and all below it. A parent gets its index before its children do, so a
    /// fresh table is in document order.
    pub fn node<X: Load>(&mut self, node: X, link: Link) -> Child<X> {
        let key = self.reserve(X::node_type().kind(), link);
        let depth = self.depth;
        let row = depth.deeper(|deeper| {
            self.depth = deeper;
            node.into_row(self, key)
        });
        self.depth = depth;
        match &mut self.target {
            Target::Tree(store) => {
                let rows = &mut store.rows_mut::<X>().loaded;
                let index = key.index() as usize;
                if rows.len() <= index {
                    reserve_more(rows, index + 1 - rows.len());
                    rows.resize_with(index + 1, || None);
                }
                rows[index] = Some(row);
            }
            Target::Graft(store, _) => {
                store.rows::<X>().grafted.fill(key.index(), row);
            }
        }
        Child::new(key.index())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, kind: u16, link: Link) -> NodeKey {
        let index = match &mut self.target {
            Target::Tree(store) => {
                let order = u32::try_from(store.len).expect("at most 2^32 nodes in a tree");
                store.len += 1;
                let table = &mut store.tables[usize::from(kind)];
                if store.edited {
                    table.insert(link, store.stamp)
                } else {
                    table.append(link, order)
                }
            }
            Target::Graft(store, graft) => {
                self.count += 1;
                let (table, stamp, graft) = (store.table(kind), store.stamp, *graft);
                let index = table.graft_pool.take();
                table.grafted.fill(index, Grafted { link, stamp, graft });
                index
            }
        };
        NodeKey::new(kind, index)
    }
}

impl Store {
    /// Loads more items into a list of the root, which has just been loaded. `None` if the root
    /// has no such field.
    pub(crate) fn extend_root<X: Load>(
        &mut self,
        field: u16,
        items: impl Iterator<Item = X>,
    ) -> Option<()> {
        fn list<X: Load>(store: &mut Store, field: u16) -> Option<&mut Box<[Child<X>]>> {
            let list: &mut dyn Any = store.row_mut(store.root).field_mut(field)?;
            list.downcast_mut()
        }
        let mut children = std::mem::take(list::<X>(self, field)?).into_vec();
        let comes_later =
            |(number, it): (u16, &dyn Stored)| number > field && it.first_child(false).is_some();
        if self.fields(self.root).any(comes_later) {
            // The tables will not be in document order.
            self.begin_edit();
        }
        let link = Link::field(self.root, field);
        let mut loader = Loader::new(self);
        for item in items {
            children.push(loader.node(item, link.listed(children.len())));
        }
        *list(self, field)? = children.into();
        Some(())
    }
}
