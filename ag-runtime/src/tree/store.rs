//! The nodes of one tree.

use super::any_id::{AnyId, FIRST, Number, Stamp, VACANT, new_stamp};
use super::graft::Grafts;
use super::key::{Link, NodeKey};
use super::panics::Panics;
use super::rows::{AnyRows, Rows};
use super::schema::{NodeType, TypeOf, Variant};
use super::stored::{Row, Stored};
use super::table::{Grafted, Table};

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
    /// That of the nodes that the tree began with.
    first_stamp: Stamp,
    /// That of all nodes, until the first edit; then `VACANT`, which no id has.
    common_stamp: Stamp,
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
        let stamp = new_stamp();
        Self {
            root: NodeKey::new(0, 0),
            tables: types.iter().enumerate().map(table).collect(),
            grafts: Grafts::default(),
            panics: Panics::default(),
            stamp,
            first_stamp: stamp,
            common_stamp: stamp,
            len: 0,
        }
    }

    /// Ends the first loading.
    pub(crate) fn shrink_to_fit(&mut self) {
        self.each_used_table(Table::shrink_to_fit);
    }

    /// Most of a large program's node types are in no given tree.
    fn each_used_table(&mut self, visit: fn(&mut Table)) {
        for table in &mut self.tables {
            if table.has_memory() {
                visit(table);
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether each table is still in document order, with no vacant places.
    #[inline]
    pub(crate) fn is_pristine(&self) -> bool {
        self.common_stamp != VACANT
    }

    /// The number of places for loaded nodes of this type.
    #[inline]
    pub(crate) fn places(&self, kind: u16) -> usize {
        self.table(kind).places()
    }

    /// For each loaded node of this type, its place in document order. Only while pristine.
    #[inline]
    pub(crate) fn order(&self, kind: u16) -> &[u32] {
        &self.table(kind).order
    }

    #[inline]
    pub(super) fn table(&self, kind: u16) -> &Table {
        &self.tables[usize::from(kind)]
    }

    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn rows<R: Row>(&self, node_type: &TypeOf<R>) -> &Rows<R> {
        let rows: *const dyn AnyRows = &*self.table(node_type.kind()).rows;
        // SAFETY: `empty` put each type's table at its number, which never changes, and the rows
        // of a `TypeOf<R>` are `Rows<R>`.
        unsafe { &*rows.cast() }
    }

    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn rows_mut<R: Row>(&mut self, node_type: &TypeOf<R>) -> &mut Rows<R> {
        let rows: *mut dyn AnyRows = &mut *self.tables[usize::from(node_type.kind())].rows;
        // SAFETY: as in `rows`.
        unsafe { &mut *rows.cast() }
    }

    #[inline]
    pub(crate) fn row(&self, node: NodeKey) -> &dyn Row {
        self.table(node.kind()).rows.row(node.index())
    }

    #[inline]
    pub(crate) fn variant_number(&self, node: NodeKey) -> usize {
        self.table(node.kind()).rows.variant(node.index())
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

    #[inline]
    pub(crate) fn link(&self, node: NodeKey) -> Link {
        self.table(node.kind()).link(node.index())
    }

    pub(super) fn grafted(&self, node: NodeKey) -> Option<&Grafted> {
        let table = self.table(node.kind());
        node.is_grafted().then(|| table.grafted.get(node.index()))?
    }

    /// Whether a patch has left the node out. It stays in the store until the next edit.
    pub(crate) fn is_struck_off(&self, node: NodeKey) -> bool {
        self.grafted(node).is_some_and(Grafted::is_struck_off)
    }

    /// The number of nodes of this type, and the bytes of their places.
    #[cfg(feature = "inspect")]
    pub(crate) fn memory_of(&self, kind: u16) -> (usize, usize) {
        self.table(kind).memory()
    }

    #[inline]
    pub(crate) fn id(&self, node: NodeKey) -> AnyId {
        let stamp = match self.common_stamp {
            VACANT => self.stamp_of(node),
            common => common,
        };
        AnyId::new(node, stamp)
    }

    /// The node that `id` names, if it is in this tree.
    #[inline]
    pub(crate) fn find(&self, id: AnyId) -> Option<NodeKey> {
        let is_here = id.stamp() == self.common_stamp || id.stamp() == self.stamp_of(id.key());
        is_here.then_some(id.key())
    }

    #[cold]
    #[inline(never)]
    fn stamp_of(&self, node: NodeKey) -> Stamp {
        match self.table(node.kind()).stamp(node.index()) {
            FIRST => self.first_stamp,
            stamp => stamp,
        }
    }

    /// Whether there is such a node, for a key that may be made up.
    #[cfg(feature = "inspect")]
    pub(crate) fn holds(&self, node: NodeKey) -> bool {
        let table = self.tables.get(usize::from(node.kind()));
        table.is_some_and(|table| table.rows.holds(node.index()))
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
        if let Some(name) = fields.find_map(|(_, field)| field.text()) {
            let name: String = name.chars().take(40).collect();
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
        if self.is_pristine() {
            self.common_stamp = VACANT;
            self.tables.iter_mut().for_each(|it| it.order = Vec::new());
        }
        self.stamp = new_stamp();
    }

    /// Gives back the memory of removed nodes, where that is most of a table.
    pub(crate) fn compact(&mut self) {
        self.each_used_table(Table::compact);
    }

    /// The fields of a loaded node.
    pub(crate) fn row_mut(&mut self, node: NodeKey) -> &mut dyn Row {
        let rows = &mut self.tables[usize::from(node.kind())].rows;
        (rows.loaded_row_mut(node.index())).expect("only loaded nodes are edited")
    }

    /// Exchanges one field between a node and one of its variant that this edit has loaded.
    pub(crate) fn swap_field(&mut self, kept: NodeKey, fresh: NodeKey, field: u16) {
        let rows = &mut self.tables[usize::from(kept.kind())].rows;
        (rows.swap_field(kept.index(), fresh.index(), field)).expect("both nodes have the field");
    }

    pub(crate) fn set_link(&mut self, node: NodeKey, link: Link) {
        self.tables[usize::from(node.kind())].set_link(node.index(), link);
    }

    /// Drops one node's fields and frees its place. Its children stay.
    pub(crate) fn remove(&mut self, node: NodeKey) {
        self.len -= usize::from(!node.is_grafted());
        let table = &mut self.tables[usize::from(node.kind())];
        self.panics.contain(|| table.remove(node.index()));
    }
}
