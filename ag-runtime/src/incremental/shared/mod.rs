//! One tree for the readers and writers of a server.

mod background;
mod line;

use crate::attributed::Tree;
use crate::error::{Cancellation, Error, ErrorKind, catch};
use crate::isolation::Isolation;
use background::Background;
use line::{Caller, Line, PATIENCE, Refusal, Role, Ticket};
use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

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
    guarded: Arc<Guarded<R>>,
    /// Started by the first `spawn_write`.
    background: Mutex<Option<Background>>,
}

struct Guarded<R> {
    line: Line,
    /// Nobody waits for this lock: the line has decided who may take it.
    tree: RwLock<Tree<R>>,
}

impl<R> SharedTree<R> {
    /// Shares a tree. It should come from [`Tree::incremental`], or each edit forgets all values.
    pub fn new(mut tree: Tree<R>) -> Self {
        let line = Line::default();
        tree.host.world_mut().interrupt = Some(line.interrupt.clone());
        let tree = RwLock::new(tree);
        Self {
            guarded: Arc::new(Guarded { line, tree }),
            background: Mutex::new(None),
        }
    }

    /// Runs a query on the present revision, after the writers that came first.
    ///
    /// Those writers may in turn be waiting for a rayon job, or for a call within another `read`
    /// or `write`. So such a call is let in ahead of them when they are held up.
    ///
    /// # Errors
    /// [`Cancelled`](ErrorKind::Cancelled) if a writer interrupted the query, or has the tree
    /// while such a call asks: ask again, or drop the request. After four seconds of one writer
    /// that becomes [`Unsupported`](ErrorKind::Unsupported), so that asking again is no endless
    /// loop. Otherwise what [`catch`](crate::catch) would give.
    pub fn read<T>(&self, query: impl FnOnce(&Tree<R>) -> T) -> Result<T, Error> {
        let Guarded { line, tree } = &*self.guarded;
        let ticket = line.join(Role::Reader, caller());
        let _turn = line.wait(ticket).map_err(|refusal| match refusal {
            Refusal::Busy => cancelled(),
            Refusal::Deadlock => blocked_reader(),
        })?;
        let _visit = Visit::begin(line);
        let tree = tree.read().unwrap_or_else(PoisonError::into_inner);
        catch_unwind(AssertUnwindSafe(|| catch(|| query(&tree)))).unwrap_or_else(|payload| {
            if payload.is::<Cancellation>() {
                Err(cancelled())
            } else {
                resume_unwind(payload)
            }
        })
    }

    /// Interrupts the readers, and runs `change` when they have left. Writers take turns.
    ///
    /// In a rayon job or an async task, prefer [`spawn_write`](Self::spawn_write).
    ///
    /// # Panics
    /// If this thread is within a `read` or `write` of this tree, where it would wait for itself.
    /// In a rayon job, or within a call of another shared tree, also if one reader or writer ahead
    /// of it stays for four seconds: that one may be waiting for it.
    pub fn write<T>(&self, change: impl FnOnce(&mut Tree<R>) -> T) -> T {
        let line = &self.guarded.line;
        assert!(
            !Visit::is_within(line),
            "`SharedTree::write` was called within `read` or `write` of the same tree, or by a \
             rayon job that a waiting worker took up there\n\
             help: use `spawn_write`, which does not wait"
        );
        (self.guarded).write(line.join(Role::Writer, caller()), change)
    }

    /// A [`write`](Self::write) that does not wait, and so is safe anywhere: in a rayon job, in an
    /// async task, or within `read`.
    ///
    /// It takes its turn at once, so writes are made in the order of their calls. `change` runs on
    /// a thread of this tree's own. If it panics, the later ones still run.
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
    /// rayon::scope(|jobs| {
    ///     jobs.spawn(|_| shared.spawn_write(|tree| tree.update(Document { text: "new".into() })));
    /// });
    /// assert_eq!(shared.read(|tree| tree.root().text() == "new").ok(), Some(true));
    /// # }
    /// ```
    pub fn spawn_write(&self, change: impl FnOnce(&mut Tree<R>) + Send + 'static)
    where
        R: 'static,
    {
        // Held to the end, so that the jobs are in the order of their tickets.
        let mut background = (self.background.lock()).unwrap_or_else(PoisonError::into_inner);
        let background = background.get_or_insert_with(Background::start);
        let guarded = self.guarded.clone();
        let ticket = guarded.line.join(Role::Writer, Caller::Thread);
        background.push(Box::new(move || guarded.write(ticket, change)));
    }

    /// Gives the tree back, when all spawned writes are made.
    pub fn into_inner(self) -> Tree<R> {
        let background = (self.background.into_inner()).unwrap_or_else(PoisonError::into_inner);
        if let Some(background) = background {
            background.finish();
        }
        let guarded = Arc::into_inner(self.guarded).expect("no write is left");
        let mut tree = (guarded.tree.into_inner()).unwrap_or_else(PoisonError::into_inner);
        tree.host.world_mut().interrupt = None;
        tree
    }
}

impl<R> Guarded<R> {
    fn write<T>(&self, ticket: Ticket, change: impl FnOnce(&mut Tree<R>) -> T) -> T {
        let Ok(_turn) = self.line.wait(ticket) else {
            panic!(
                "`SharedTree::write` has waited {PATIENCE:?} for a reader or writer that may be \
                 waiting for it, as it runs in a rayon job or within a call of another shared tree\n\
                 help: use `spawn_write`, which does not wait"
            );
        };
        let _visit = Visit::begin(&self.line);
        // An edit is whole or not made, so a panic leaves nothing to be wary of.
        let mut tree = self.tree.write().unwrap_or_else(PoisonError::into_inner);
        // `change` may exchange the tree for another.
        let interrupt = tree.host.world_mut().interrupt.take();
        let result = catch_unwind(AssertUnwindSafe(|| change(&mut tree)));
        tree.host.world_mut().interrupt = interrupt;
        result.unwrap_or_else(|payload| resume_unwind(payload))
    }
}

impl<R> fmt::Debug for SharedTree<R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SharedTree").finish_non_exhaustive()
    }
}

fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "a writer interrupted the query")
}

fn blocked_reader() -> Error {
    let message = format!(
        "one `SharedTree::write` has kept this `read` out for {PATIENCE:?}, and may be waiting for \
         it, as the `read` runs in a rayon job or within a call of a shared tree\n\
         help: do long or parallel work, such as parsing, before `write`; within `write`, ask the \
         tree that it gives you"
    );
    Error::new(ErrorKind::Unsupported, message)
}

fn caller() -> Caller {
    if VISITED.with_borrow(|lines| !lines.is_empty()) {
        Caller::Nested
    } else if rayon::current_thread_index().is_some() {
        Caller::Job
    } else {
        Caller::Thread
    }
}

thread_local! {
    /// The lines of the shared trees that this thread is reading or writing.
    static VISITED: RefCell<Vec<*const Line>> = const { RefCell::new(Vec::new()) };
}

/// The time for which one call of `read` or `write` has the tree.
struct Visit {
    _isolation: Isolation,
}

impl Visit {
    fn begin(line: &Line) -> Self {
        VISITED.with_borrow_mut(|lines| lines.push(line));
        let _isolation = Isolation::begin();
        Self { _isolation }
    }

    fn is_within(line: &Line) -> bool {
        VISITED.with_borrow(|lines| lines.contains(&std::ptr::from_ref(line)))
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        VISITED.with_borrow_mut(Vec::pop);
    }
}
