//! One tree for the readers and writers of a server.

use crate::attributed::Tree;
use crate::error::{Cancellation, Error, ErrorKind, catch};
use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, RwLock, RwLockReadGuard, TryLockError};

/// A tree that threads read and edit at the same time.
///
/// A reader sees one whole revision. A writer does not wait for long queries: they stop at their
/// next call of an attribute. All values that they had finished are kept.
///
/// ```
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Document {
///     text: String,
/// }
///
/// # fn main() {
/// let shared = SharedTree::new(Tree::incremental(Document { text: "old".into() }));
/// std::thread::scope(|scope| {
///     scope.spawn(|| shared.write(|tree| tree.update(Document { text: "new".into() })));
///     match shared.read(|tree| tree.root().text().to_owned()) {
///         Ok(text) => assert!(text == "old" || text == "new"),
///         Err(error) => assert_eq!(error.kind(), ag_runtime::ErrorKind::Cancelled),
///     }
/// });
/// # }
/// ```
pub struct SharedTree<R> {
    tree: RwLock<Tree<R>>,
    /// A writer holds this from before it interrupts until it is done, which keeps new readers out.
    writer: Mutex<()>,
    /// Relaxed: it only asks readers to leave. The locks order all that they read and write.
    interrupt: Arc<AtomicBool>,
}

impl<R> SharedTree<R> {
    /// Shares a tree. It should come from [`Tree::incremental`], or each edit forgets all values.
    pub fn new(mut tree: Tree<R>) -> Self {
        let interrupt = Arc::new(AtomicBool::new(false));
        tree.host.world_mut().interrupt = Some(interrupt.clone());
        Self {
            tree: RwLock::new(tree),
            writer: Mutex::new(()),
            interrupt,
        }
    }

    /// Runs a query on the present revision, after waiting for a writer that is already there.
    ///
    /// A rayon worker does not wait, nor does a call within another `read` or `write` of this
    /// tree, since the writer may be waiting for them. They count as interrupted.
    ///
    /// # Errors
    /// [`Cancelled`](ErrorKind::Cancelled) if a writer interrupted the query: ask again, or drop
    /// the request. Otherwise what [`catch`](crate::catch) would give.
    pub fn read<T>(&self, query: impl FnOnce(&Tree<R>) -> T) -> Result<T, Error> {
        let cancelled = || Error::new(ErrorKind::Cancelled, "a writer interrupted the query");
        let visit = Visit::begin(self);
        let may_wait = !visit.is_nested && rayon::current_thread_index().is_none();
        let tree = self.lock_for_reading(may_wait).ok_or_else(cancelled)?;
        catch_unwind(AssertUnwindSafe(|| catch(|| query(&tree)))).unwrap_or_else(|payload| {
            if payload.is::<Cancellation>() {
                Err(cancelled())
            } else {
                resume_unwind(payload)
            }
        })
    }

    fn lock_for_reading(&self, may_wait: bool) -> Option<RwLockReadGuard<'_, Tree<R>>> {
        if may_wait {
            let _turn = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
            return Some(self.tree.read().unwrap_or_else(PoisonError::into_inner));
        }
        if self.interrupt.load(Relaxed) {
            return None;
        }
        match self.tree.try_read() {
            Ok(tree) => Some(tree),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// Interrupts the readers, and runs `change` when they have left. Writers take turns.
    ///
    /// # Panics
    /// If this thread is within a `read` or `write` of this tree, where it would wait for itself.
    pub fn write<T>(&self, change: impl FnOnce(&mut Tree<R>) -> T) -> T {
        let visit = Visit::begin(self);
        assert!(
            !visit.is_nested,
            "`SharedTree::write` was called within `read` or `write` of the same tree\n\
             help: return an `Edit` from the query, and apply it afterwards"
        );
        let _turn = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        self.interrupt.store(true, Relaxed);
        // An edit is whole or not made, so a panic leaves nothing to be wary of.
        let mut tree = self.tree.write().unwrap_or_else(PoisonError::into_inner);
        self.interrupt.store(false, Relaxed);
        // `change` may exchange the tree for another.
        let interrupt = tree.host.world_mut().interrupt.take();
        let result = catch_unwind(AssertUnwindSafe(|| change(&mut tree)));
        tree.host.world_mut().interrupt = interrupt;
        result.unwrap_or_else(|payload| resume_unwind(payload))
    }

    /// Gives the tree back.
    pub fn into_inner(self) -> Tree<R> {
        let mut tree = self
            .tree
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        tree.host.world_mut().interrupt = None;
        tree
    }
}

impl<R> fmt::Debug for SharedTree<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SharedTree").finish_non_exhaustive()
    }
}

thread_local! {
    /// The addresses of the shared trees that this thread is reading or writing.
    static VISITED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// One call of `read` or `write`.
struct Visit {
    is_nested: bool,
}

impl Visit {
    fn begin<R>(shared: &SharedTree<R>) -> Self {
        let address = std::ptr::from_ref(shared).addr();
        VISITED.with_borrow_mut(|visited| {
            let is_nested = visited.contains(&address);
            visited.push(address);
            Self { is_nested }
        })
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        VISITED.with_borrow_mut(Vec::pop);
    }
}
