//! The nodes of one tree.

use super::graft::Grafts;
use super::id::{AnyId, Number, Stamp, VACANT, new_stamp};
use super::key::{Link, NodeKey};
use super::load::{Load, Loader};
use super::panics::Panics;
use super::schema::{NodeType, Variant};
use super::stored::{Row, Stored};
use super::table::{AnyRows, Grafted, Rows, Table};
use std::any::Any;

/// Only a library that is loaded at run time can register too late.
pub(crate) const UNREGISTERED: &str =
    "this node type or attribute was loaded after the first tree was made";

pub(crate) struct Store {
    /// One for each registered type, by its number.
    pub(super) tables: Box<[Table]>,
    /// The loaded root, before rewrites.
    pub(crate) root: NodeKey,
    pub(crate) grafts: Grafts,
    pub(crate) panics: Panics,
    /// The stamp of the nodes that are stored in this revision.
    pub(super) stamp: Stamp,
    pub(super) edited: bool,
    /// The number of loaded nodes.
    pub(super) len: usize,
}

impl Store {
    /// A store with no nodes, not even its root. `types` are all registered types, in the order
    /// of their numbers.
    pub(crate) fn empty(types: &[&'static NodeType]) -> Self {
        let table = |(kind, node_type): (usize, &&'static NodeType)| {
            assert_eq!(usize::from(node_type.kind()), kind);
            Table::new(node_type)
        };
        Self {
            root: NodeKey::new(0, 0),
            tables: types.iter().enumerate().map(table).collect(),
            grafts: Grafts::default(),
            panics: Panics::default(),
            stamp: new_stamp(),
            edited: false,
            len: 0,
        }
    }

    pub(crate) fn with_root<R: Load>(types: &[&'static NodeType], root: R) -> Self {
        assert!(
            R::node_type().kind() != NodeType::UNNUMBERED,
            "{UNREGISTERED}"
        );
        let mut store = Self::empty(types);
        store.root = Loader::new(&mut store).node(root, Link::ROOT).key();
        store
    }

    /// Ends the first loading.
    pub(crate) fn shrink_to_fit(&mut self) {
        self.tables.iter_mut().for_each(Table::shrink_to_fit);
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether each table is still in document order, with no vacant places.
    #[inline]
    pub(crate) fn is_pristine(&self) -> bool {
        !self.edited
    }

    /// The number of places for loaded nodes of this type.
    #[inline]
    pub(crate) fn places(&self, kind: u16) -> usize {
        self.table(kind).links.len()
    }

    /// For each loaded node of this type, its place in document order. Only while pristine.
    #[inline]
    pub(crate) fn order(&self, kind: u16) -> &[u32] {
        &self.table(kind).order
    }

    #[inline(always)]
    pub(super) fn table(&self, kind: u16) -> &Table {
        &self.tables[usize::from(kind)]
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn rows<X: Load>(&self) -> &Rows<X::Row> {
        let rows: *const dyn AnyRows = &*self.table(X::node_type().kind()).rows;
        // SAFETY: `empty` put each type's table at its number, which never changes, and the rows
        // of a `TypeOf<R>` are `Rows<R>`.
        unsafe { &*rows.cast() }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn rows_mut<X: Load>(&mut self) -> &mut Rows<X::Row> {
        let rows: *mut dyn AnyRows = &mut *self.tables[usize::from(X::node_type().kind())].rows;
        // SAFETY: as in `rows`.
        unsafe { &mut *rows.cast() }
    }

    #[inline(always)]
    pub(crate) fn typed_row<X: Load>(&self, index: u32) -> &X::Row {
        self.rows::<X>().get(index).expect("a handle's node exists")
    }

    #[inline]
    pub(crate) fn row(&self, node: NodeKey) -> &dyn Row {
        (self.table(node.kind()).rows.row(node.index())).expect("a handle's node exists")
    }

    #[inline]
    pub(crate) fn variant_number(&self, node: NodeKey) -> usize {
        (self.table(node.kind()).rows.variant(node.index())).expect("a handle's node exists")
    }

    #[inline]
    pub(crate) fn node_type(&self, node: NodeKey) -> &'static NodeType {
        self.table(node.kind()).node_type
    }

    #[inline]
    pub(crate) fn variant(&self, node: NodeKey) -> &'static Variant {
        &self.node_type(node).schema.variants[self.variant_number(node)]
    }

    /// The fields of the node's variant, with their numbers.
    pub(crate) fn fields(
        &self,
        node: NodeKey,
    ) -> impl DoubleEndedIterator<Item = (u16, &dyn Stored)> {
        let row = self.row(node);
        let numbers = (self.node_type(node).schema.variants[row.variant()].fields).clone();
        numbers.filter_map(move |number| Some((number, row.field(number)?)))
    }

    /// Pushes the children so that they pop in document order.
    pub(crate) fn push_children(&self, node: NodeKey, stack: &mut Vec<NodeKey>) {
        for (_, field) in self.fields(node).rev() {
            field.push_children(stack);
        }
    }

    /// Everything in the subtrees on `stack`, top first, in document order, without rewrites.
    pub(crate) fn subtrees(&self, mut stack: Vec<NodeKey>) -> impl Iterator<Item = NodeKey> {
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            self.push_children(node, &mut stack);
            Some(node)
        })
    }

    #[inline(always)]
    pub(crate) fn link(&self, node: NodeKey) -> Link {
        match self.table(node.kind()).links.get(node.index() as usize) {
            Some(link) => *link,
            None => self.grafted(node).expect("a handle's node exists").link,
        }
    }

    pub(super) fn grafted(&self, node: NodeKey) -> Option<&Grafted> {
        let table = self.table(node.kind());
        node.is_grafted().then(|| table.grafted.get(node.index()))?
    }

    #[inline(always)]
    pub(crate) fn id(&self, node: NodeKey) -> AnyId {
        AnyId::new(node, self.stamp_of(node))
    }

    /// The node that `id` names, if it is in this tree.
    #[inline(always)]
    pub(crate) fn find(&self, id: AnyId) -> Option<NodeKey> {
        (self.stamp_of(id.key()) == id.stamp()).then_some(id.key())
    }

    #[inline(always)]
    fn stamp_of(&self, node: NodeKey) -> Stamp {
        if self.edited || node.is_grafted() {
            self.own_stamp(node)
        } else {
            self.stamp
        }
    }

    fn own_stamp(&self, node: NodeKey) -> Stamp {
        let loaded = self.table(node.kind()).stamps.get(node.index() as usize);
        (loaded.copied().or_else(|| Some(self.grafted(node)?.stamp))).unwrap_or(VACANT)
    }

    /// Whether there is such a node, for a key that may be made up.
    #[cfg(feature = "inspect")]
    pub(crate) fn holds(&self, node: NodeKey) -> bool {
        let table = self.tables.get(usize::from(node.kind()));
        table.is_some_and(|table| table.rows.row(node.index()).is_some())
    }

    /// Differs between any two revisions, of any trees.
    #[cfg(feature = "explorer")]
    pub(crate) fn revision(&self) -> Stamp {
        self.stamp
    }

    /// A node as messages show it: `Expr::Var#3 "x"`.
    pub(crate) fn describe(&self, node: NodeKey) -> String {
        let schema = &self.node_type(node).schema;
        let mut text = schema.name.to_owned();
        if schema.is_enum {
            text += &format!("::{}", self.variant(node).name);
        }
        text += &Number(node.index()).to_string();
        let mut fields = self.fields(node);
        if let Some(name) = fields.find_map(|(_, field)| (field as &dyn Any).downcast_ref()) {
            let name: String = Box::<str>::as_ref(name).chars().take(40).collect();
            text += &format!(" {name:?}");
        }
        text
    }

    /// A node that is not in this store, as messages show it: `Expr#3`.
    pub(crate) fn describe_absent(&self, node: NodeKey) -> String {
        format!(
            "{}{}",
            self.node_type(node).schema.name,
            Number(node.index())
        )
    }

    /// Starts a revision. Nodes may then be loaded, changed and removed.
    pub(crate) fn begin_edit(&mut self) {
        if !self.edited {
            self.edited = true;
            for table in &mut self.tables {
                table.stamps = vec![self.stamp; table.links.len()];
                table.order = Vec::new();
            }
        }
        self.stamp = new_stamp();
    }

    /// The fields of a loaded node.
    pub(crate) fn row_mut(&mut self, node: NodeKey) -> &mut dyn Row {
        let rows = &mut self.tables[usize::from(node.kind())].rows;
        (rows.loaded_row_mut(node.index())).expect("only loaded nodes are edited")
    }

    /// Exchanges one field between two loaded nodes of the same type and variant.
    pub(crate) fn swap_field(&mut self, left: NodeKey, right: NodeKey, field: u16) {
        let rows = &mut self.tables[usize::from(left.kind())].rows;
        (rows.swap_field([left.index(), right.index()], field)).expect("both nodes have the field");
    }

    pub(crate) fn set_link(&mut self, node: NodeKey, link: Link) {
        self.tables[usize::from(node.kind())].links[node.index() as usize] = link;
    }

    /// Drops one node's fields and frees its place. Its children stay.
    pub(crate) fn remove(&mut self, node: NodeKey) {
        self.len -= usize::from(!node.is_grafted());
        let table = &mut self.tables[usize::from(node.kind())];
        self.panics.contain(|| table.remove(node.index()));
    }
}

impl dyn Stored {
    /// Pushes the children so that they pop in document order.
    pub(crate) fn push_children(&self, stack: &mut Vec<NodeKey>) {
        self.scan(None, true, &mut |child| {
            stack.push(child);
            true
        });
    }

    pub(crate) fn first_child(&self, backward: bool) -> Option<NodeKey> {
        let mut first = None;
        self.scan(None, backward, &mut |child| {
            first = Some(child);
            false
        });
        first
    }
}
