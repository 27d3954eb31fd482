//! Where a value came from.

mod record;
mod render;
pub(super) mod step;

use crate::error::{Cancellation, catch};
use crate::node::{Handle, NodeId, NodeRef};
use record::Recorder;
use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use step::Step;

/// The values that a query read, those that they were computed from, and so on.
///
/// It displays as an indented text.
#[derive(Clone)]
pub struct Explanation {
    pub(super) steps: Vec<Step>,
    /// What the query read itself.
    pub(super) roots: Vec<u32>,
    failure: Option<String>,
    depth: usize,
    width: usize,
}

/// Explains the attributes that `query` asks for, through the handle that it is given.
///
/// Their equations run again even if the values are cached, so the explanation is the same at any
/// time. Cached values stay as they are, and other threads may go on meanwhile. If the query fails
/// or panics, the explanation shows the way to the failure.
///
/// After 250,000 values and reads, further values are listed but not explained in turn.
///
/// ```
/// use ag_runtime::{inspect, prelude::*};
///
/// #[derive(Node)]
/// struct Square {
///     side: u32,
/// }
///
/// #[aspect]
/// impl SquareRef<'_> {
///     #[syn_attr]
///     fn area(self) -> u32 {
///         self.side() * self.side()
///     }
/// }
///
/// # fn main() {
/// let tree = Tree::new(Square { side: 3 });
/// let text = inspect::explain(tree.root(), |square| square.area()).to_string();
/// assert!(text.starts_with("area of Square#0 = 9"));
/// assert!(text.ends_with("└─ field side of Square#0 = 3\n"));
/// # }
/// ```
///
/// The query's result is dropped, and cannot be a handle: end such a call with `;`.
pub fn explain<'t, H: NodeRef<'t>, T>(
    node: H,
    query: impl for<'q> FnOnce(<H::Id as NodeId>::Ref<'q>) -> T,
) -> Explanation {
    let recorder = Recorder::default();
    let outcome = survive(|| (node.any()).observed(&recorder, |it| query(Handle::__wrap(it))));
    let (steps, roots) = recorder.finish(outcome.is_err());
    Explanation {
        steps,
        roots,
        failure: outcome.err(),
        depth: 24,
        width: 32,
    }
}

/// Gives the message of a failure or a panic. Only a writer's interruption passes.
pub(super) fn survive<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    fn message(payload: &(dyn Any + Send)) -> Option<&str> {
        let owned = || payload.downcast_ref::<String>().map(String::as_str);
        payload.downcast_ref::<&str>().copied().or_else(owned)
    }
    match catch_unwind(AssertUnwindSafe(|| catch(work))) {
        Ok(result) => result.map_err(|error| error.to_string()),
        Err(payload) if payload.is::<Cancellation>() => resume_unwind(payload),
        Err(payload) => Err(match message(&*payload) {
            Some(message) => format!("panicked: {message}"),
            None => "panicked".into(),
        }),
    }
}

impl Explanation {
    /// Shows values down to `depth` reads from the query's own, and the first `width` reads of
    /// each. The defaults are 24 and 32.
    #[must_use]
    pub fn limit(self, depth: usize, width: usize) -> Self {
        Self {
            depth,
            width,
            ..self
        }
    }

    /// The message, if the query failed or panicked.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }
}

impl fmt::Debug for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
