//! A new higher-order tree that is compared with others before it takes any room in their store.

use super::forest::Forest;
use super::graft::Graft;
use super::key::{Link, NodeKey};
use super::load::Loader;
use super::store::Store;
use super::stored::Stored;
use super::table::{Grafted, Table};
use crate::sync::per_thread;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};

per_thread! {
    /// An empty store for the next draft, since a large grammar has many tables to make.
    static SPARE: Cell<Option<Store>> = Cell::new(None);
}

/// A store that is emptied and kept when it is dropped. Until then it is `Some`.
pub(super) struct Scratch(Option<Store>);

impl Deref for Scratch {
    type Target = Store;

    fn deref(&self) -> &Store {
        self.0.as_ref().expect("it has not been dropped")
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut Store {
        self.0.as_mut().expect("it has not been dropped")
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut spare = self.0.take();
        if let Some(store) = &mut spare {
            let used = store.tables.iter_mut().filter(|table| table.places() > 0);
            used.for_each(|table| *table = Table::new(table.node_type));
            store.len = 0;
        }
        // This fails only while the thread ends.
        let _ = SPARE.try_with(|it| it.set(spare));
    }
}

/// The nodes are in a store of their own, which no other thread sees.
pub(crate) struct Draft {
    pub(super) store: Scratch,
    pub(super) top: Box<dyn Stored>,
}

impl Draft {
    /// Loads nodes that are meant for `store`.
    pub(crate) fn new(
        store: &Store,
        load: impl FnOnce(&mut Loader<'_>) -> Box<dyn Stored>,
    ) -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let types = || Vec::from_iter(store.tables.iter().map(|it| it.node_type));
        let mut store = Scratch(Some(spare.unwrap_or_else(|| Store::empty(&types()))));
        let top = load(&mut Loader::new(&mut store));
        Self { store, top }
    }

    pub(crate) fn forest(&self) -> Forest<'_> {
        let (store, top) = (&*self.store, &*self.top);
        Forest { store, top }
    }

    /// The link of a node, once each has the key that `image` gives. A top's leads outside.
    pub(super) fn link(&self, node: NodeKey, image: impl Fn(NodeKey) -> NodeKey) -> Link {
        let link = self.store.link(node);
        link.holder().map_or(link, |_| link.map_parent(image))
    }
}

impl Store {
    /// A free place for a higher-order node of this one's type.
    pub(super) fn place_for(&self, node: NodeKey) -> NodeKey {
        NodeKey::new(node.kind(), self.table(node.kind()).graft_pool.take())
    }

    /// Moves one node of the draft to `place`.
    pub(super) fn transplant(
        &self,
        (draft, node): (&mut Draft, NodeKey),
        (graft, place): (Graft, NodeKey),
        image: impl Fn(NodeKey) -> NodeKey + Copy,
    ) {
        let (table, link) = (self.table(node.kind()), draft.link(node, image));
        table
            .grafted
            .fill(place.index(), Grafted::new(link, self.stamp, graft));
        for number in draft.store.variant(node).fields.clone() {
            if let Some(field) = draft.store.row_mut(node).field_mut(number) {
                field.map_children(&mut { image });
            }
        }
        let rows = &mut draft.store.tables[usize::from(node.kind())].rows;
        rows.graft_row(node.index(), &*table.rows, place.index());
    }

    /// Moves all the nodes of the draft here. Gives its tops, and the number of nodes.
    pub(super) fn transplant_all(
        &self,
        mut draft: Draft,
        graft: Graft,
    ) -> (Box<dyn Stored>, usize) {
        let nodes = draft.forest().nodes();
        let places = FxHashMap::from_iter(nodes.map(|node| (node, self.place_for(node))));
        let mut image = |node| places[&node];
        for (&node, &place) in &places {
            self.transplant((&mut draft, node), (graft, place), image);
        }
        draft.top.map_children(&mut image);
        (draft.top, places.len())
    }
}
