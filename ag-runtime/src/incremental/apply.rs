//! Carries out an edit that has been checked.
//!
//! The user's code may panic. So new nodes are loaded and compared before the tree is touched, and
//! a panic in a `Drop` waits until it is whole again.

use super::change::{Action, Change};
use super::edit::Edit;
use super::outdate::Refresh;
use super::place::FieldOf;
use super::plan::{Plan, Step};
use super::splice::splice;
use super::surgery::Surgery;
use super::update::Update;
use crate::attributed::Tree;
use crate::error::Error;
use crate::node::Node;
use crate::tree::{Borrowed, Difference, FieldKind, Link, Loader, NodeKey, Store, Stored};
use rustc_hash::FxHashSet;

impl<R: Node> Tree<R> {
    /// Makes all the changes of an edit, or none. A `&mut Edit` is left empty either way.
    ///
    /// No equation runs. A tree from [`Tree::incremental`] later computes again only the values
    /// that are asked for and that the edit has reached; one from [`Tree::new`] forgets all.
    ///
    /// # Errors
    /// [`StaleId`](crate::ErrorKind::StaleId) if an id names no node of this tree.
    /// [`Edit`](crate::ErrorKind::Edit) if changes overlap, a required child would go, a place
    /// does not exist, or a node was made by a higher-order attribute or a rewrite.
    ///
    /// # Panics
    /// If comparing a token does, with the tree as it was. If dropping one does, with the edit made.
    pub fn apply(&mut self, edit: impl Into<Edit>) -> Result<(), Error> {
        let mut edit: Edit = edit.into();
        if edit.is_empty() {
            return Ok(());
        }
        let store = self.loaded_root().store();
        let refreshes = std::mem::take(&mut edit.refreshes);
        refreshes.iter().try_for_each(|it| it.check(store))?;
        let plan = Plan::new(store, &edit.changes)?;
        let changes = std::mem::take(&mut edit.changes);
        self.revise(plan, refreshes, |store| {
            let load = |change| Loaded::new(store, change);
            changes.into_iter().map(load).collect()
        });
        Ok(())
    }

    /// Makes the tree equal to `root`, which is typically freshly parsed.
    ///
    /// What is unchanged keeps its id and its values, even if it has shifted in its list, has
    /// moved, or has other positions. A node that has changed keeps its id if it is the same
    /// variant in about the same place. This takes time in proportion to the whole tree;
    /// [`Edit::update`] does the same for one subtree.
    pub fn update(&mut self, root: R) {
        self.update_root(Box::new(root));
    }

    /// [`update`](Self::update), from nodes that borrow their text. The text is copied.
    pub fn update_borrowed(&mut self, root: impl Borrowed<Loaded = R>) {
        self.update_root(Box::new(root));
    }

    fn update_root(&mut self, root: Box<impl Borrowed<Loaded = R>>) {
        self.revise(Plan::for_new_root(), Vec::new(), |store| {
            let (old, new) = (store.root, Loader::new(store).top(root, Link::ROOT).key());
            vec![Loaded::Update { old, new }]
        });
    }

    fn revise(
        &mut self,
        plan: Plan,
        refreshes: Vec<Refresh>,
        load: impl FnOnce(&mut Store) -> Vec<Loaded>,
    ) {
        let mut surgery = Surgery::begin(self.host.world_mut());
        for Refresh { outdate, .. } in refreshes {
            outdate(&mut surgery.revision);
        }
        let loaded = load(surgery.store());
        let (store, mut compared) = (&*surgery.store(), None);
        (store.panics)
            .contain(|| compared = Some(loaded.iter().map(|it| it.compare(store)).collect()));
        match compared {
            Some(compared) => carry_out(&mut surgery, plan, loaded, compared),
            None => loaded.into_iter().for_each(|it| it.discard(&mut surgery)),
        }
        surgery.finish();
        let store = &mut self.host.world_mut().store;
        store.compact();
        store.panics.resume();
    }
}

/// A change whose new nodes are in the tables.
enum Loaded {
    Nothing,
    Moved(NodeKey),
    New(NodeKey),
    Update { old: NodeKey, new: NodeKey },
    Value(FieldOf, Box<dyn Stored>),
}

enum Compared {
    Nothing,
    Nodes(Box<Update>),
    Values(Difference),
}

impl Loaded {
    fn new(store: &mut Store, change: Change) -> Self {
        let node = change.target.key();
        match change.action {
            Action::Remove => Self::Nothing,
            Action::Move(_, moved) => Self::Moved(moved.key()),
            Action::Put(_, payload) => Self::New(payload.load_node(store)),
            Action::Update(payload) => Self::Update {
                old: node,
                new: payload.load_node(store),
            },
            Action::Set(number, payload) => {
                Self::Value(FieldOf { node, number }, payload.load(store))
            }
        }
    }

    fn compare(&self, store: &Store) -> Compared {
        match self {
            Self::Update { old, new } => Compared::Nodes(Box::new(Update::new(store, *old, *new))),
            Self::Value(field, value) => Compared::Values(match field.kind(store) {
                FieldKind::Nodes(..) => Difference::Seen,
                kind => kind.difference(field.get(store), &**value),
            }),
            _ => Compared::Nothing,
        }
    }

    fn discard(self, surgery: &mut Surgery<'_>) {
        let mut tops = Vec::new();
        match self {
            Self::New(new) | Self::Update { new, .. } => tops.push(new),
            Self::Value(_, value) => drop_value(surgery, value, &mut tops),
            Self::Nothing | Self::Moved(_) => {}
        }
        surgery.drop_subtrees(tops, |_| false);
    }
}

/// Adds its children to `dropped`.
fn drop_value(surgery: &mut Surgery<'_>, value: Box<dyn Stored>, dropped: &mut Vec<NodeKey>) {
    value.push_children(dropped);
    surgery.store().panics.contain(|| drop(value));
}

fn carry_out(
    surgery: &mut Surgery<'_>,
    mut plan: Plan,
    loaded: Vec<Loaded>,
    compared: Vec<Compared>,
) {
    let mut dropped = std::mem::take(&mut plan.dropped);
    let mut moved = FxHashSet::default();
    let mut arrivals = Vec::with_capacity(loaded.len());
    for change in loaded.into_iter().zip(compared) {
        arrivals.push(match change {
            (Loaded::New(node), _) => Some(node),
            (Loaded::Moved(node), _) => {
                moved.insert(node);
                Some(node)
            }
            (_, Compared::Nodes(update)) => Some(update.carry_out(surgery)),
            (Loaded::Value(field, mut value), Compared::Values(difference)) => {
                field.get_mut(surgery.store()).swap_with(&mut *value);
                surgery.field_changed(field, difference);
                drop_value(surgery, value, &mut dropped);
                None
            }
            _ => None,
        });
    }
    let arrival = |step: &Step| arrivals[step.change].expect("the change brings a node");
    plan.splices()
        .for_each(|steps| splice(surgery, steps, arrival));
    surgery.drop_subtrees(dropped, |node| moved.contains(&node));
}
