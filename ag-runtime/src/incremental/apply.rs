//! Carries out an edit that has been checked.

use super::change::{Action, Change};
use super::edit::Edit;
use super::place::FieldOf;
use super::plan::{Effect, Plan, Step};
use super::surgery::Surgery;
use super::update::Update;
use crate::attributed::Tree;
use crate::error::Error;
use crate::node::Node;
use crate::tree::{Arity, FieldKind, Id, NodeKey, Store, Stored};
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
    pub fn apply(&mut self, edit: impl Into<Edit>) -> Result<(), Error> {
        let mut edit: Edit = edit.into();
        if edit.is_empty() {
            return Ok(());
        }
        let world = self.host.world_mut();
        let plan = Plan::new(&world.store, &edit.changes)?;
        let changes = std::mem::take(&mut edit.changes);
        carry_out(Surgery::begin(world), plan, changes);
        world.store.panics.resume();
        Ok(())
    }

    /// Makes the tree equal to `root`, which is typically freshly parsed.
    ///
    /// What is unchanged keeps its id and its values, even if it has shifted in its list, has
    /// moved, or has other `#[position]` fields. A node that has changed keeps its id if it is
    /// the same variant in about the same place. This takes time in proportion to the whole tree;
    /// [`Edit::update`] does the same for one subtree.
    pub fn update(&mut self, root: R)
    where
        R: Send,
    {
        let store = &self.host.context().world().store;
        let mut edit = Edit::new();
        edit.update(Id::new(store.id(store.root)), root);
        self.apply(edit).expect("any root can be updated");
    }
}

/// A change whose new nodes are in the tables.
enum Loaded {
    Nothing,
    Node(NodeKey),
    Value(FieldOf, Box<dyn Stored>, bool),
    Update(Box<Update>),
}

/// All comparing happens here, before the tree is touched, since the user's `eq` may panic.
fn load(store: &mut Store, change: Change) -> Loaded {
    let node = change.target.key();
    match change.action {
        Action::Remove => Loaded::Nothing,
        Action::Move(_, moved) => Loaded::Node(moved.key()),
        Action::Put(_, payload) => Loaded::Node(payload.load_node(store)),
        Action::Update(payload) => {
            let new = payload.load_node(store);
            Loaded::Update(Box::new(Update::new(store, node, new)))
        }
        Action::Set(number, payload) => {
            let (field, value) = (FieldOf { node, number }, payload.load(store));
            let kind = &store.node_type(node).schema.fields[usize::from(number)].kind;
            let is_same =
                !matches!(kind, FieldKind::Nodes(..)) && kind.same(field.get(store), &*value);
            Loaded::Value(field, value, is_same)
        }
    }
}

fn carry_out(mut surgery: Surgery<'_>, mut plan: Plan, changes: Vec<Change>) {
    let moved = changes.iter().filter_map(Change::moved);
    let moved: FxHashSet<NodeKey> = moved.map(|id| id.key()).collect();
    let loaded = changes
        .into_iter()
        .map(|change| load(surgery.store(), change));
    let loaded: Vec<Loaded> = loaded.collect();

    let mut dropped = std::mem::take(&mut plan.dropped);
    let mut arrivals = Vec::with_capacity(loaded.len());
    for change in loaded {
        arrivals.push(match change {
            Loaded::Nothing => None,
            Loaded::Node(node) => Some(node),
            Loaded::Update(update) => Some(update.carry_out(&mut surgery)),
            Loaded::Value(field, mut value, is_same) => {
                field.get_mut(surgery.store()).swap_with(&mut *value);
                value.push_children(&mut dropped);
                if !is_same {
                    surgery.field_changed(field);
                }
                surgery.store().panics.contain(|| drop(value));
                None
            }
        });
    }
    let arrival = |step: &Step| arrivals[step.change].expect("the change brings a node");
    let mut shifted = Vec::new();
    for steps in plan.splices() {
        if steps.iter().all(|step| step.effect == Effect::Overwrite) {
            steps
                .iter()
                .for_each(|step| overwrite(&mut surgery, step, arrival(step)));
        } else {
            splice(surgery.store(), steps, arrival);
            shifted.extend(steps[0].holder.field);
        }
    }
    // A nested field is linked anew just once, however many of its lists have changed.
    shifted.dedup();
    shifted
        .into_iter()
        .for_each(|field| surgery.field_changed(field));
    surgery.drop_subtrees(dropped, |node| moved.contains(&node));
    surgery.finish();
}

/// Takes constant time, however long the list.
fn overwrite(surgery: &mut Surgery<'_>, step: &Step, node: NodeKey) {
    let store = surgery.store();
    match step.holder.get_mut(store) {
        None => store.root = node,
        Some(held) => {
            let child = match held.arity() {
                Arity::One => held,
                _ => held
                    .item_mut(step.index)
                    .expect("the plan found a child here"),
            };
            if child.as_child() == Some(node) {
                return;
            }
            child.refill(&[node]);
        }
    }
    if let Some(field) = step.holder.field {
        surgery.report(field);
    }
    surgery.relink(node, step.link);
}

fn splice(store: &mut Store, steps: &[Step], arrival: impl Fn(&Step) -> NodeKey) {
    let held = (steps[0].holder.get_mut(store)).expect("the root can only be overwritten");
    let old: Vec<NodeKey> = held.items().filter_map(|item| item.as_child()).collect();
    let mut children = Vec::with_capacity(old.len() + steps.len());
    let mut next = 0;
    for step in steps {
        children.extend(&old[next..step.index]);
        next = step.index + usize::from(step.effect >= Effect::Overwrite);
        if step.effect != Effect::Vacate {
            children.push(arrival(step));
        }
    }
    children.extend(&old[next..]);
    held.refill(&children);
}
