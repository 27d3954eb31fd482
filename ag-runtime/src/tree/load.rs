//! Moves the user's boxed values into the tables.
#![allow(missing_docs, reason = "plumbing")]

use super::graft::Graft;
use super::items::Items;
use super::key::{Link, NodeKey};
use super::leaves::Child;
use super::schema::TypeOf;
use super::store::Store;
use super::stored::{Row, Stored};
use super::table::Grafted;
use crate::stack::Depth;
use std::any::Any;

/// A node type that may borrow its text, such as `Term<'src>`.
///
/// [`#[derive(Node)]`](derive@crate::Node) implements it for all lifetimes.
/// [`Tree::from_borrowed`](crate::Tree::from_borrowed) takes it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a node type",
    label = "not a node type",
    note = "expected a struct or enum `X` with `#[derive(Node)]`, and not its handle `XRef`"
)]
pub trait Borrowed: Sized {
    /// The type that it has in a tree, where its lifetimes are `'static`.
    type Loaded: Load;

    /// Stores the fields, in order, each with `Link::field(key, its number)`.
    #[doc(hidden)]
    fn __into_row(node: Self, loader: &mut Loader<'_>, key: NodeKey) -> RowOf<Self>;
}

pub type RowOf<B> = <<B as Borrowed>::Loaded as Load>::Row;

/// The half of [`Node`](crate::Node) that storage needs.
pub trait Load: Borrowed<Loaded = Self> + 'static {
    type Row: Row;

    fn node_type() -> &'static TypeOf<Self::Row>;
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

    /// Makes room on the stack for loading values of type `F` from the heap. Any recursion passes
    /// through a box or a list, so only those do this.
    #[inline]
    pub(crate) fn deeper<F, R>(&mut self, level: impl FnOnce(&mut Self) -> R) -> R {
        if self.depth.has_room_for::<F>() {
            return level(self);
        }
        self.much_deeper::<F, R>(level)
    }

    #[cold]
    #[inline(never)]
    fn much_deeper<F, R>(&mut self, level: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.depth;
        let result = depth.deeper_with::<F, R>(|deeper| {
            self.depth = deeper;
            level(self)
        });
        self.depth = depth;
        result
    }

    /// [`node`](Self::node), for one that is not on the stack yet.
    pub(crate) fn top<B: Borrowed>(&mut self, node: Box<B>, link: Link) -> Child<B::Loaded> {
        self.deeper::<B, _>(|loader| loader.node(*node, link))
    }

    /// Stores a node and all below it. A parent gets its index before its children do, so a
    /// fresh table is in document order.
    #[inline]
    pub fn node<B: Borrowed>(&mut self, node: B, link: Link) -> Child<B::Loaded> {
        let kind = B::Loaded::node_type().kind();
        let index = match &mut self.target {
            Target::Tree(store) => store.reserve(kind, link),
            Target::Graft(store, graft) => {
                self.count += 1;
                store.reserve_grafted(kind, link, *graft)
            }
        };
        let row = B::__into_row(node, self, NodeKey::new(kind, index));
        match &mut self.target {
            Target::Tree(store) => (store.rows_mut::<B::Loaded>().loaded).fill(index as usize, row),
            Target::Graft(store, _) => store.fill_grafted::<B::Loaded>(index, row),
        }
        Child::new(index)
    }
}

impl Store {
    /// Gives an index to a node whose row is yet to come.
    #[inline]
    fn reserve(&mut self, kind: u16, link: Link) -> u32 {
        let order = u32::try_from(self.len).expect("at most 2^32 nodes in a tree");
        self.len += 1;
        let index = self.tables[usize::from(kind)].append_quickly(link, order);
        index.unwrap_or_else(|| self.reserve_slowly(kind, link, order))
    }

    #[cold]
    #[inline(never)]
    fn reserve_slowly(&mut self, kind: u16, link: Link, order: u32) -> u32 {
        let is_pristine = self.is_pristine();
        let table = &mut self.tables[usize::from(kind)];
        if is_pristine {
            table.append(link, order)
        } else {
            table.insert(link, self.stamp)
        }
    }

    #[inline(never)]
    fn fill_grafted<X: Load>(&self, index: u32, row: X::Row) {
        self.rows::<X>().grafted.fill(index, row);
    }

    fn reserve_grafted(&self, kind: u16, link: Link, graft: Graft) -> u32 {
        let (table, stamp) = (self.table(kind), self.stamp);
        let index = table.graft_pool.take();
        table.grafted.fill(index, Grafted::new(link, stamp, graft));
        index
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
