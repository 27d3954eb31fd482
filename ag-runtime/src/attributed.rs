//! A tree with its attributes.

use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Host, World};
use crate::grammar::Grammar;
use crate::isolation::Isolated;
use crate::limits::Limits;
use crate::node::{FieldId, Handle, Node, NodeId, Search};
use crate::tree::{Borrowed, Store};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use std::fmt;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A syntax tree whose root is an `R`, and all that is known about it so far.
///
/// Any number of threads may ask for attributes through `&Tree`. Values live as long as the tree,
/// or until an edit outdates them.
///
/// ```
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Folder {
///     bytes: u64,
///     folders: Vec<Folder>,
/// }
///
/// #[aspect]
/// impl FolderRef<'_> {
///     #[syn_attr]
///     fn total(self) -> u64 {
///         self.bytes() + self.folders().iter().map(FolderRef::total).sum::<u64>()
///     }
/// }
///
/// # fn main() {
/// let inner = Folder { bytes: 2, folders: vec![] };
/// let tree = Tree::new(Folder { bytes: 1, folders: vec![inner] });
/// assert_eq!(tree.root().total(), 3);
/// assert_eq!(tree.all::<Folder>().len(), 2);
/// # }
/// ```
pub struct Tree<R> {
    pub(crate) host: Host,
    root_type: PhantomData<fn() -> R>,
}

impl<R: Node> Tree<R> {
    /// Moves the nodes into flat storage. This is the fastest kind of tree to evaluate; an edit
    /// makes it forget all values.
    pub fn new(root: R) -> Self {
        Self::load(Box::new(root), false, |_| ())
    }

    /// A tree that records what each value read, so that an edit keeps those that it does not
    /// affect.
    pub fn incremental(root: R) -> Self {
        Self::load(Box::new(root), true, |_| ())
    }

    /// [`new`](Self::new), from nodes that borrow their text. The text is copied, so the tree
    /// outlives it: a `Term<'src>` gives a `Tree<Term<'static>>`.
    pub fn from_borrowed(root: impl Borrowed<Loaded = R>) -> Self {
        Self::load(Box::new(root), false, |_| ())
    }

    /// [`incremental`](Self::incremental), loaded like [`from_borrowed`](Self::from_borrowed).
    pub fn incremental_from_borrowed(root: impl Borrowed<Loaded = R>) -> Self {
        Self::load(Box::new(root), true, |_| ())
    }

    /// [`new`](Self::new), with `items` appended to a list of the root, one by one as a parser
    /// yields them. The whole plain tree never exists, which saves time and memory. For the
    /// fastest surveys, make that list the root's last field with nodes.
    ///
    /// ```
    /// # use ag_runtime::prelude::*;
    /// #[derive(Node)]
    /// struct Text {
    ///     lines: Vec<Line>,
    /// }
    ///
    /// #[derive(Node)]
    /// struct Line(String);
    ///
    /// # fn main() {
    /// let lines = "one\ntwo".lines().map(|line| Line(line.into()));
    /// let tree = Tree::new_with_items(Text { lines: vec![] }, TextRef::LINES, lines);
    /// assert_eq!(tree.root().lines().len(), 2);
    /// # }
    /// ```
    ///
    /// # Panics
    /// With [`ErrorKind::Edit`], if the list belongs to another variant than the root's.
    pub fn new_with_items<X: Node>(
        root: R,
        list: FieldId<R, Vec<X>>,
        items: impl IntoIterator<Item = X>,
    ) -> Self {
        Self::load(Box::new(root), false, |store| append(store, list, items))
    }

    /// [`incremental`](Self::incremental), loaded like [`new_with_items`](Self::new_with_items).
    pub fn incremental_with_items<X: Node>(
        root: R,
        list: FieldId<R, Vec<X>>,
        items: impl IntoIterator<Item = X>,
    ) -> Self {
        Self::load(Box::new(root), true, |store| append(store, list, items))
    }

    fn load(
        root: Box<impl Borrowed<Loaded = R>>,
        tracked: bool,
        load_more: impl FnOnce(&mut Store),
    ) -> Self {
        // If this is an instance of a generic type, the grammar learns of it here at the latest.
        R::node_type();
        let catalog = &Grammar::get().catalog;
        let mut store = Store::with_root(&catalog.types, root);
        load_more(&mut store);
        store.shrink_to_fit();
        Self {
            host: Host::new(World::new(catalog, store, tracked)),
            root_type: PhantomData,
        }
    }

    /// This tree with other [`Limits`].
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.host.world_mut().limits = limits;
        self
    }

    /// The root, after rewrites.
    #[inline]
    pub fn root(&self) -> R::Ref<'_> {
        Handle::__wrap(self.loaded_root().rewritten())
    }

    #[inline]
    pub(crate) fn loaded_root(&self) -> AnyRef<'_> {
        let context = self.host.context();
        context.at(context.world().store.root)
    }

    /// The handle for an id; `None` if its node was removed or belongs to another tree.
    ///
    /// For a higher-order node, this may run the attribute that made it, to see if it is still there.
    #[inline]
    pub fn get<I: NodeId>(&self, id: I) -> Option<I::Ref<'_>> {
        let root = self.loaded_root();
        let node = root.with(root.store().find(id.into())?);
        node.is_surely_present().then(|| Handle::__wrap(node))
    }

    /// All nodes of type `X`, in document order, after rewrites. Higher-order nodes are left out.
    pub fn all<X: Node>(
        &self,
    ) -> impl DoubleEndedIterator<Item = X::Ref<'_>> + ExactSizeIterator + Send {
        let (count, nth) = self.find_all::<X>();
        (0..count).map(nth)
    }

    /// [`all`](Self::all), for rayon.
    pub fn par_all<X: Node>(&self) -> impl IndexedParallelIterator<Item = X::Ref<'_>> {
        let (count, nth) = self.find_all::<X>();
        Isolated((0..count).into_par_iter()).map(nth)
    }

    fn find_all<'t, X: Node>(&'t self) -> (usize, impl Fn(usize) -> X::Ref<'t> + Send + Sync) {
        let root = self.loaded_root().rewritten();
        let search = Search::new(
            root.world().catalog,
            Vec::from_iter(X::node_type().is_numbered().then(|| X::node_type().kind())),
            Vec::new(),
        );
        let nodes = search.under(root);
        (nodes.len(), move |position| {
            Handle::__wrap(root.with(nodes.at(position)))
        })
    }
}

fn append<R: Node, X: Node>(
    store: &mut Store,
    list: FieldId<R, Vec<X>>,
    items: impl IntoIterator<Item = X>,
) {
    if store.extend_root(list.number, items.into_iter()).is_none() {
        let root = store.describe(store.root);
        let message = format!("cannot append to {list:?}: the root, {root}, is of another variant");
        Error::new(ErrorKind::Edit, message).raise();
    }
}

// A query that unwinds stores nothing that is wrong.
impl<R> UnwindSafe for Tree<R> {}
impl<R> RefUnwindSafe for Tree<R> {}

impl<R: Node> fmt::Debug for Tree<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = self.loaded_root();
        (formatter.debug_struct("Tree").field("root", &root))
            .field("nodes", &root.store().len())
            .finish_non_exhaustive()
    }
}
