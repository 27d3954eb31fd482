//! Moves the user's boxed values into the tables.
#![allow(missing_docs, reason = "plumbing")]

use super::graft::Graft;
use super::key::{Link, NodeKey};
use super::schema::TypeOf;
use super::store::Store;
use super::stored::{Row, Stored, Visit};
use super::table::Grafted;
use crate::stack::Depth;
use std::marker::PhantomData;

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

/// The index of a child in the table of `X`.
pub struct Child<X>(pub(crate) u32, PhantomData<fn() -> X>);

impl<X: Load> Child<X> {
    #[inline]
    pub(crate) fn new(index: u32) -> Self {
        Self(index, PhantomData)
    }

    #[inline]
    pub(crate) fn key(&self) -> NodeKey {
        NodeKey::new(X::node_type().kind(), self.0)
    }
}

impl<X: Load> Stored for Child<X> {
    fn scan(&self, _from: Option<usize>, _backward: bool, visit: Visit<'_>) -> bool {
        visit(self.key())
    }

    fn as_child(&self) -> Option<NodeKey> {
        Some(self.key())
    }

    fn refill(&mut self, _start: usize, children: &[NodeKey]) {
        *self = Self::from_child(children[0]);
    }

    fn from_child(child: NodeKey) -> Self {
        debug_assert_eq!(child.kind(), X::node_type().kind());
        Self::new(child.index())
    }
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
            Target::Tree(store) => {
                (store.rows_mut(B::Loaded::node_type()).loaded).fill(index as usize, row)
            }
            Target::Graft(store, _) => store.fill_grafted::<B::Loaded>(index, row),
        }
        Child::new(index)
    }
}

impl Store {
    /// Gives an index to a node whose row is yet to come.
    #[inline]
    pub(super) fn reserve(&mut self, kind: u16, link: Link) -> u32 {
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
        self.rows(X::node_type()).grafted.fill(index, row);
    }

    fn reserve_grafted(&self, kind: u16, link: Link, graft: Graft) -> u32 {
        let (table, stamp) = (self.table(kind), self.stamp);
        let index = table.graft_pool.take();
        table.grafted.fill(index, Grafted::new(link, stamp, graft));
        index
    }

    #[inline]
    pub(crate) fn typed_row<X: Load>(&self, index: u32) -> &X::Row {
        self.rows(X::node_type()).at(index)
    }
}
