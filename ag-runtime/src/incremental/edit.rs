//! Changes to a tree, as a value.

use super::change::{Action, Change, Spot};
use super::outdate::Refresh;
use super::payload::{Payload, scratch_store};
use crate::node::{FieldId, FieldValue, Node, NodeId};
use crate::tree::{AnyId, Borrowed, Child, Id, Items};
use std::fmt;

/// Changes to a tree, which [`Tree::apply`](crate::Tree::apply) makes all at once.
///
/// Build an edit while you read the tree, on any thread. Its ids and indices all refer to the
/// tree as it is before the edit, so the order of the changes matters only where several
/// insertions share a place.
///
/// ```
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Item {
///     name: String,
///     parts: Vec<Item>,
/// }
///
/// # fn main() -> Result<(), ag_runtime::Error> {
/// let item = |name: &str, parts| Item { name: name.into(), parts };
/// let mut tree = Tree::incremental(item("car", vec![item("wheel", vec![])]));
/// let wheel = tree.root().parts().first().unwrap().id();
///
/// let mut edit = Edit::new();
/// edit.set(wheel, ItemRef::NAME, "tyre".into());
/// edit.insert_before(wheel, item("axle", vec![]));
/// tree.apply(edit)?;
///
/// let names: Vec<&str> = tree.root().parts().iter().map(ItemRef::name).collect();
/// assert_eq!(names, ["axle", "tyre"]);
/// # Ok(())
/// # }
/// ```
#[derive(Default)]
#[must_use = "an edit does nothing until `Tree::apply` gets it"]
pub struct Edit {
    pub(super) changes: Vec<Change>,
    pub(super) refreshes: Vec<Refresh>,
}

impl Edit {
    /// An edit that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it holds no changes.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.refreshes.is_empty()
    }

    /// Adds the changes of another edit to the same tree.
    pub fn merge(&mut self, mut other: Edit) -> &mut Self {
        self.changes.append(&mut other.changes);
        self.refreshes.append(&mut other.refreshes);
        self
    }

    /// Puts a new subtree in the place of `target`. All its nodes get new ids.
    pub fn replace<X: Node>(&mut self, target: Id<X>, node: X) -> &mut Self {
        self.add(target, Action::Put(Spot::Over, Payload::node(node)))
    }

    /// Like [`replace`](Self::replace), but what is unchanged keeps its id and its values, as in
    /// [`Tree::update`](crate::Tree::update). It takes time in proportion to this subtree alone.
    pub fn update<X: Node>(&mut self, target: Id<X>, node: X) -> &mut Self {
        self.add(target, Action::Update(Payload::node(node)))
    }

    /// [`update`](Self::update), from nodes that borrow their text. The text is copied at once.
    pub fn update_borrowed<X: Node>(
        &mut self,
        target: Id<X>,
        node: impl Borrowed<Loaded = X>,
    ) -> &mut Self {
        self.add(target, Action::Update(Payload::borrowed(node)))
    }

    /// Removes a subtree from its list or option.
    pub fn remove(&mut self, target: impl NodeId) -> &mut Self {
        self.add(target, Action::Remove)
    }

    /// Inserts a subtree into the list that holds `anchor`, in front of it.
    pub fn insert_before<X: Node>(&mut self, anchor: Id<X>, node: X) -> &mut Self {
        self.add(anchor, Action::Put(Spot::Before, Payload::node(node)))
    }

    /// Inserts a subtree into the list that holds `anchor`, behind it.
    pub fn insert_after<X: Node>(&mut self, anchor: Id<X>, node: X) -> &mut Self {
        self.add(anchor, Action::Put(Spot::After, Payload::node(node)))
    }

    /// Inserts a subtree into a list at `index`, or into an empty option at index 0.
    pub fn insert<P: Node, X: Node>(
        &mut self,
        parent: Id<P>,
        field: FieldId<P, impl FieldValue<InRow: Holds<X>>>,
        index: usize,
        node: X,
    ) -> &mut Self {
        let field = field.number;
        let spot = Spot::In { field, index };
        self.add(parent, Action::Put(spot, Payload::node(node)))
    }

    /// Gives a field a new value: a token, a position, or new children for all the old ones.
    pub fn set<X: Node, F: FieldValue>(
        &mut self,
        target: Id<X>,
        field: FieldId<X, F>,
        value: F::Value,
    ) -> &mut Self {
        let field = field.number;
        let payload = Payload::field::<X, F>(field, value);
        self.add(target, Action::Set(field, payload))
    }

    /// Moves a subtree in front of `anchor`. Like every move, it keeps the ids, and the values
    /// that do not depend on where the subtree is.
    pub fn move_before<X: Node>(&mut self, node: Id<X>, anchor: Id<X>) -> &mut Self {
        self.add(anchor, Action::Move(Spot::Before, node.any()))
    }

    /// Moves a subtree behind `anchor`.
    pub fn move_after<X: Node>(&mut self, node: Id<X>, anchor: Id<X>) -> &mut Self {
        self.add(anchor, Action::Move(Spot::After, node.any()))
    }

    /// Moves a subtree into the place of `target`, which may be its ancestor. What is left of
    /// `target` is removed, unless the edit moves it too: two such moves swap two subtrees.
    pub fn move_over<X: Node>(&mut self, node: Id<X>, target: Id<X>) -> &mut Self {
        self.add(target, Action::Move(Spot::Over, node.any()))
    }

    /// Moves a subtree to where [`insert`](Self::insert) would put a new one.
    pub fn move_into<P: Node, X: Node>(
        &mut self,
        node: Id<X>,
        parent: Id<P>,
        field: FieldId<P, impl FieldValue<InRow: Holds<X>>>,
        index: usize,
    ) -> &mut Self {
        let field = field.number;
        self.add(parent, Action::Move(Spot::In { field, index }, node.any()))
    }

    fn add(&mut self, target: impl Into<AnyId>, action: Action) -> &mut Self {
        let target = target.into();
        self.changes.push(Change { target, action });
        self
    }
}

/// Takes the changes out, so that a chain of calls can go straight to `apply`.
impl From<&mut Edit> for Edit {
    fn from(edit: &mut Edit) -> Self {
        std::mem::take(edit)
    }
}

impl Drop for Edit {
    /// The user's own drop glue recurses, which a deep node would not survive. Tables are flat.
    fn drop(&mut self) {
        let mut scratch = None;
        for payload in self.changes.drain(..).filter_map(Change::into_payload) {
            payload.load(scratch.get_or_insert_with(scratch_store));
        }
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |change: &Change| (change.method(), Vec::from_iter(change.ids()));
        formatter.write_str("Edit ")?;
        formatter
            .debug_map()
            .entries(self.changes.iter().map(entry))
            .entries(
                self.refreshes
                    .iter()
                    .map(|it| ("refresh", Vec::from_iter(it.target))),
            )
            .finish()
    }
}

/// A stored list or option of `X`.
#[diagnostic::on_unimplemented(
    message = "this field is not a list or an `Option` of these nodes",
    note = "`Edit::set` gives any field a new value"
)]
pub trait Holds<X> {}

#[diagnostic::do_not_recommend]
impl<X> Holds<X> for Items<Child<X>> {}

#[diagnostic::do_not_recommend]
impl<X> Holds<X> for Option<Child<X>> {}
