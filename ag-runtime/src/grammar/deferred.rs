//! `uncached` attributes whose value borrows from the tree.
//!
//! The evaluator may run an equation with handles that live no longer than the run, so no borrow
//! can come out of it. For such an attribute it only chooses the equation, and the caller runs that
//! with its own handles. This file does for those runs what the evaluator does for all others.

use super::asker::Asker;
use super::declaration::Site;
use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Params};
use crate::sync::per_thread;
use crate::tree::NodeKey;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt;

/// From this depth on, nested runs are searched for a cycle.
const WATCHED: usize = 256;
/// A run may rightly come back to itself, once through each circular value that it reads.
const RETURNS: usize = 1000;
/// As in `Limits::depth`.
const DEPTH_PER_NODE: usize = 8;

/// The equation `F`, and the node to run it at.
pub struct Deferred<F> {
    site: &'static Site,
    equation: F,
    node: NodeKey,
    asker: Asker,
    /// For inspection: the `Debug` text of its result.
    text: Option<String>,
}

impl<F> Deferred<F> {
    #[inline]
    pub fn new(site: &'static Site, node: AnyRef<'_>, asker: Asker, equation: F) -> Self {
        let (node, text) = (node.key, None);
        Self {
            site,
            equation,
            node,
            asker,
            text,
        }
    }

    #[inline]
    pub fn run<'t, P: Params, R>(
        &self,
        near: AnyRef<'t>,
        arguments: P::Ref<'_>,
        call: impl FnOnce(&F, AnyRef<'t>, Asker) -> R,
    ) -> R {
        let (node, outer) = (near.with(self.node), Outer(NESTING.with(Cell::get)));
        let depth = outer.0 + 1;
        NESTING.with(|it| it.set(depth));
        if depth >= WATCHED {
            watch::<P>(self.site, node, arguments, depth);
        }
        (near.stack_depth()).deeper(|_| call(&self.equation, node, self.asker))
    }

    #[must_use]
    pub fn shown_as(self, text: String) -> Self {
        let text = Some(text);
        Self { text, ..self }
    }
}

impl<F> fmt::Debug for Deferred<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text.as_deref().unwrap_or("(borrowed)"))
    }
}

per_thread! {
    /// How many runs are nested on this thread.
    static NESTING: Cell<usize> = Cell::new(0);
}

per_thread! {
    /// The run at the last power of two, as in Brent's algorithm.
    static CHECKPOINT: RefCell<Option<Checkpoint>> = RefCell::new(None);
}

/// Puts the count back when a run ends.
struct Outer(usize);

impl Drop for Outer {
    #[inline]
    fn drop(&mut self) {
        NESTING.with(|it| it.set(self.0));
    }
}

struct Checkpoint {
    /// The addresses of the site and the tree, and the node.
    run: (usize, usize, NodeKey),
    arguments: Box<dyn Any>,
    /// How often the run is nested in itself, and the depth of the last.
    returns: usize,
    depth: usize,
}

#[cold]
fn watch<P: Params>(site: &Site, node: AnyRef<'_>, arguments: P::Ref<'_>, depth: usize) {
    let world = node.world();
    let run = (
        std::ptr::from_ref(site).addr(),
        std::ptr::from_ref(world).addr(),
        node.key,
    );
    // Out of its cell, since comparing arguments runs the user's code.
    let mut checkpoint = CHECKPOINT.with(RefCell::take);
    if depth.is_power_of_two() {
        let arguments = Box::new(P::own(arguments));
        checkpoint = Some(Checkpoint {
            run,
            arguments,
            returns: 0,
            depth,
        });
    } else if let Some(it) = &mut checkpoint
        && it.run == run
        && it.depth < depth
        && (it.arguments.downcast_ref()).is_some_and(|owned| P::matches(owned, arguments))
    {
        (it.returns, it.depth) = (it.returns + 1, depth);
    }
    let returns = checkpoint.as_ref().map_or(0, |it| it.returns);
    CHECKPOINT.with(|it| it.replace(checkpoint));

    let (nodes, path, place) = (world.store.len(), || site.path(), site.place);
    if returns > RETURNS + nodes {
        let message = format!(
            "{} of {node:?} (at {place}) depends on itself\n\
             help: break the cycle, or give a value that owns its data and make it `#[circular]`",
            path()
        );
        node.fail(Error::new(ErrorKind::Cycle, message));
    }
    if depth > world.limits.depth as usize + DEPTH_PER_NODE * nodes {
        let message = format!(
            "{depth} attribute calls are nested, the last for {} of {node:?} (at {place})\n\
             help: if this recursion ends, raise `Limits::depth`",
            path()
        );
        node.fail(Error::new(ErrorKind::Limit, message));
    }
}
