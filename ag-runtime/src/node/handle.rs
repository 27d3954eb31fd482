//! The traits that tie a node type to its handle and its id.

use super::copy::{Assemble, Replacing, copy_top};
use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;
use crate::tree::{AnyId, Id, Load, NodeType};
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A type of tree node. Implement it with [`#[derive(Node)]`](derive@crate::Node).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a node type",
    label = "not a node type",
    note = "expected a struct or enum `X` with `#[derive(Node)]`, and not its handle `XRef`"
)]
// Not `Send`, which rustc proves by going through every type below: a large grammar would pass its
// recursion limit. Only the flat rows are shared.
pub trait Node: Load + Assemble {
    /// The handle: `XRef<'t>` for a type `X`.
    type Ref<'t>: NodeRef<'t, Node = Self, Id = Id<Self>>;
}

/// What an [`AnyRef`] is a handle of.
pub enum AnyNode {}

/// The generated half of [`NodeRef`]. Its functions take no `self`, so they hide no user's method.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a node handle",
    label = "expected a handle, such as `XRef<'t>` for a `#[derive(Node)]` type `X`"
)]
#[doc(hidden)]
pub trait Handle<'t>: Copy + Eq + Hash + Debug + Send + Sync {
    type Node: 'static;
    type Id: NodeId;

    fn __wrap(node: AnyRef<'t>) -> Self;
    fn __unwrap(this: Self) -> AnyRef<'t>;
}

/// An [`Id<X>`](Id) or an [`AnyId`]. It cannot be implemented elsewhere.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the id of a node",
    label = "expected `Id<X>` or `AnyId`",
    note = "a handle gives its id with `.id()`"
)]
pub trait NodeId:
    sealed::Id + Copy + Ord + Hash + Debug + Into<AnyId> + Send + Sync + 'static
{
    /// The handle that this id stands for.
    type Ref<'t>: NodeRef<'t, Id = Self>;
}

mod sealed {
    pub trait Id {
        fn of(id: super::AnyId) -> Self;
        fn node_type() -> Option<&'static super::NodeType>;
    }
}

impl<X: Node> sealed::Id for Id<X> {
    #[inline]
    fn of(id: AnyId) -> Self {
        Self::new(id)
    }

    fn node_type() -> Option<&'static NodeType> {
        Some(X::node_type())
    }
}

#[diagnostic::do_not_recommend]
impl<X: Node> NodeId for Id<X> {
    type Ref<'t> = X::Ref<'t>;
}

impl sealed::Id for AnyId {
    #[inline]
    fn of(id: AnyId) -> Self {
        id
    }

    fn node_type() -> Option<&'static NodeType> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl NodeId for AnyId {
    type Ref<'t> = AnyRef<'t>;
}

/// The node type of a handle type; `None` for [`AnyRef`].
pub fn owner<H: Handle<'static>>() -> Option<&'static NodeType> {
    <H::Id as sealed::Id>::node_type()
}

/// The handle for an id in a stored value. What the value was computed from keeps its node alive.
#[inline]
pub fn handle<I: NodeId>(near: AnyRef<'_>, id: I) -> I::Ref<'_> {
    Handle::__wrap(near.with(id.into().key()))
}

/// The methods of every handle.
///
/// A field or attribute of the same name wins; `NodeRef::parent(node)` still reaches these.
/// They see the tree after rewrites. Higher-order nodes have a parent, but are not among its
/// children.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a node handle",
    label = "expected a handle, such as `XRef<'t>` for a `#[derive(Node)]` type `X`"
)]
pub trait NodeRef<'t>: Handle<'t> {
    /// This node without the lifetime: an [`Id<X>`](Id), or an [`AnyId`] for an [`AnyRef`].
    #[inline]
    fn id(self) -> Self::Id {
        let node = self.any();
        sealed::Id::of(node.store().id(node.key))
    }

    /// This node without its type.
    #[inline]
    fn any(self) -> AnyRef<'t> {
        Self::__unwrap(self)
    }

    /// The handle for an id of the same tree.
    ///
    /// # Panics
    /// With [`ErrorKind::StaleId`], if that node was removed or belongs to another tree.
    #[inline]
    #[track_caller]
    fn at<I: NodeId>(self, id: I) -> I::Ref<'t> {
        let Some(key) = self.any().store().find(id.into()) else {
            stale(self.any(), &id)
        };
        let node = self.any().with(key);
        if !node.depend_on_presence() {
            stale(self.any(), &id)
        }
        Handle::__wrap(node)
    }

    /// The node that this one hangs under.
    #[inline]
    fn parent(self) -> Option<AnyRef<'t>> {
        self.any().up().map(|(_, parent)| parent)
    }

    /// The nodes in this one's fields, in order.
    fn children(
        self,
    ) -> impl DoubleEndedIterator<Item = AnyRef<'t>> + ExactSizeIterator + Clone + Send {
        self.any().child_nodes()
    }

    /// The child of the parent that comes before this one, in any field.
    fn prev_sibling(self) -> Option<AnyRef<'t>> {
        self.any().sibling(true)
    }

    /// The child of the parent that comes after this one, in any field.
    fn next_sibling(self) -> Option<AnyRef<'t>> {
        self.any().sibling(false)
    }

    /// This node's place in the list that holds it.
    #[inline]
    fn list_index(self) -> Option<usize> {
        self.any().position()
    }

    /// The parent, its parent, and so on.
    fn ancestors(self) -> impl Iterator<Item = AnyRef<'t>> + Clone + Send {
        let mut node = self.any();
        // Lazily, so that a search depends on nothing above what it found.
        std::iter::from_fn(move || {
            node = node.parent()?;
            Some(node)
        })
    }

    /// All nodes below this one, in document order.
    fn descendants(self) -> impl Iterator<Item = AnyRef<'t>> + Clone + Send {
        self.any().nodes_below()
    }

    /// The nearest `X` above this node.
    #[inline]
    fn enclosing<X: Node>(self) -> Option<X::Ref<'t>> {
        self.any()
            .nearest_above(X::node_type().kind())
            .map(Handle::__wrap)
    }

    /// The node that a rewrite replaced with this one, or else this one.
    fn original(self) -> Self {
        Self::__wrap(self.any().unrewritten().0)
    }

    /// A copy of this subtree, as a plain value.
    ///
    /// # Panics
    /// With [`ErrorKind::Unsupported`], at a token that is not `Clone`.
    fn to_node(self) -> Self::Node
    where
        Self::Node: Node,
    {
        copy_top(self.any(), self.any().stack_depth())
    }

    /// [`to_node`](Self::to_node), with `replace(it)` in the place of each nearest `Y` below.
    #[inline]
    fn to_node_with<Y: Node>(self, replace: impl Fn(Y::Ref<'t>) -> Y) -> Self::Node
    where
        Self::Node: Node,
    {
        let (node, replace) = (self.any(), |it| replace(Handle::__wrap(it)));
        copy_top(node, Replacing::<Y, _>::new(&replace, node.stack_depth()))
    }
}

impl<'t, H: Handle<'t>> NodeRef<'t> for H {}

#[cold]
#[track_caller]
fn stale(near: AnyRef<'_>, id: &dyn Debug) -> ! {
    let message = format!(
        "{id:?} is not in this tree: it was removed, or belongs to another tree\n\
         help: `Tree::get` gives `None` for such an id"
    );
    near.fail(Error::new(ErrorKind::StaleId, message))
}

impl<'t> Handle<'t> for AnyRef<'t> {
    type Node = AnyNode;
    type Id = AnyId;

    #[inline]
    fn __wrap(node: Self) -> Self {
        node
    }

    #[inline]
    fn __unwrap(this: Self) -> Self {
        this
    }
}

impl<'t> AnyRef<'t> {
    /// The typed handle, if this node is an `X`.
    #[inline]
    pub fn cast<X: Node>(self) -> Option<X::Ref<'t>> {
        (self.key.kind() == X::node_type().kind()).then(|| Handle::__wrap(self))
    }

    /// The name of this node's struct or enum, without its module.
    pub fn type_name(self) -> &'static str {
        self.store().node_type(self.key).schema.name
    }
}

impl PartialEq for AnyRef<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && std::ptr::eq(self.world(), other.world())
    }
}

impl Eq for AnyRef<'_> {}

// A query that unwinds stores nothing that is wrong.
impl UnwindSafe for AnyRef<'_> {}
impl RefUnwindSafe for AnyRef<'_> {}

impl Hash for AnyRef<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl Debug for AnyRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The text may end up in a value.
        self.depend_on_fields();
        formatter.write_str(&self.store().describe(self.key))
    }
}
