//! What a handle points to: its tree, and the equation on whose behalf it is used.
//!
//! An equation is generic over `'t`, so it can run with handles that borrow its own stack. That
//! is how a rayon job, on whatever thread, knows which evaluation it belongs to.
#![allow(unsafe_code)]

use super::frame::Frame;
use super::session::Session;
use crate::eval::fixed_point::{NO_ENTRY, Solver};
use crate::eval::instance::Instance;
#[cfg(feature = "inspect")]
use crate::eval::observe::Watch;
use crate::eval::world::World;
use crate::memo::{AtomicStack, OnceBox};
use crate::stack::{self, Depth};
use crate::sync::per_thread;
use crate::tree::{NodeKey, Store};
use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};
use std::ptr::NonNull;
use std::sync::Mutex;

/// A handle to a node of any type. [`cast`](Self::cast) gives the typed one.
#[derive(Clone, Copy)]
pub struct AnyRef<'t> {
    pub(crate) context: &'t Context<'t>,
    pub(crate) key: NodeKey,
}

impl<'t> AnyRef<'t> {
    #[inline]
    pub(crate) fn world(self) -> &'t World {
        self.context.world()
    }

    #[inline]
    pub(crate) fn store(self) -> &'t Store {
        &self.world().store
    }

    /// Another node of the same tree, for the same equation.
    #[inline]
    pub(crate) fn with(self, key: NodeKey) -> Self {
        Self { key, ..self }
    }

    #[inline]
    pub(crate) fn is_observed(self) -> bool {
        self.context.is_observed()
    }

    /// Where a recursion over nodes starts. Within a window, the stack is checked already.
    #[inline]
    pub(crate) fn stack_depth(self) -> Depth {
        let frame = self.context.frame.filter(|_| self.context.in_window());
        frame.map_or_else(Depth::default, Frame::depth)
    }

    /// Whether the tree records what each value read.
    #[inline]
    pub(crate) fn is_tracked(self) -> bool {
        self.context.mode.tracked
    }
}

/// How the handles of a context read.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Mode {
    /// Whether every read must be recorded.
    pub(super) tracked: bool,
    /// Whether someone must hear of each field that is read: the tree tracks, or is observed.
    pub(super) attentive: bool,
    /// Whether a cell is all there is to a value: no read is heard of, and no writer can come.
    pub(super) direct: bool,
    /// The number of the thread that took the first handle from the tree.
    pub(super) client: u8,
}

/// What is known of the running equation.
#[derive(Clone, Copy)]
pub(super) struct Activation {
    /// That of the nearest equation that has an entry or makes nodes.
    pub(super) instance: Instance,
    /// The entry and the depth. Two words stay in registers, and three fields would not.
    numbers: u64,
}

impl Activation {
    #[inline]
    pub(super) fn new(instance: Instance, entry: u32, depth: u32) -> Self {
        let numbers = u64::from(depth) << 32 | u64::from(entry);
        Self { instance, numbers }
    }

    /// The solver's entry that reads on its behalf, or `NO_ENTRY`.
    #[inline]
    pub(super) fn entry(self) -> u32 {
        self.numbers as u32
    }

    /// How many frames and entries led to it.
    #[inline]
    pub(super) fn depth(self) -> u32 {
        (self.numbers >> 32) as u32
    }
}

pub(crate) struct Context<'t> {
    world: NonNull<World>,
    /// `None` outside all equations.
    pub(super) session: Option<&'t Session<'t>>,
    pub(super) frame: Option<&'t Frame<'t>>,
    pub(super) mode: Mode,
    pub(super) activation: Activation,
    #[cfg(feature = "inspect")]
    pub(super) watch: Watch<'t>,
    pub(super) extras: OnceBox<Extras>,
}

/// What few contexts need.
#[derive(Default)]
pub(super) struct Extras {
    /// Values that were lent out but are in no cell.
    kept: AtomicStack<Box<dyn Any + Send + Sync>>,
    /// What parallel jobs read for this equation.
    pub(super) reads_of_jobs: Mutex<Vec<Instance>>,
}

// SAFETY: `world` acts as a `&World`, which is `Send` and `Sync`. So are the other fields.
unsafe impl Send for Context<'_> where World: Sync {}
// SAFETY: as above.
unsafe impl Sync for Context<'_> where World: Sync {}

impl<'t> Context<'t> {
    /// A context outside all equations.
    ///
    /// # Safety
    /// The world is valid, and is not borrowed uniquely, whenever the context is used.
    pub(super) unsafe fn outside(world: NonNull<World>, client: u8) -> Self {
        // SAFETY: the caller vouches for it.
        let World {
            tracked, interrupt, ..
        } = unsafe { world.as_ref() };
        Self {
            world,
            session: None,
            frame: None,
            mode: Mode {
                tracked: *tracked,
                attentive: *tracked,
                direct: !tracked && interrupt.is_none(),
                client,
            },
            activation: Activation::new(Instance::NONE, NO_ENTRY, 0),
            #[cfg(feature = "inspect")]
            watch: Watch::new(None),
            extras: OnceBox::default(),
        }
    }

    /// A context outside all equations, for work that this one does in advance.
    pub(super) fn apart(&'t self) -> Self {
        // SAFETY: `self` holds the world for `'t`.
        let context = unsafe { Self::outside(self.world, self.mode.client) };
        #[cfg(feature = "inspect")]
        let context = context.with_watch(self.watch.apart());
        context
    }

    #[cfg(feature = "inspect")]
    pub(super) fn with_watch(mut self, watch: Watch<'t>) -> Self {
        self.mode.attentive |= watch.is_on();
        self.mode.direct &= !watch.is_on();
        self.watch = watch;
        self
    }

    /// A context for an equation that this one calls.
    #[inline]
    pub(super) fn inner(&self, activation: Activation) -> Self {
        Self {
            world: self.world,
            session: self.session,
            frame: self.frame,
            mode: self.mode,
            activation,
            #[cfg(feature = "inspect")]
            watch: self.watch.inner(),
            extras: OnceBox::default(),
        }
    }

    #[inline]
    pub(super) fn is_observed(&self) -> bool {
        #[cfg(feature = "inspect")]
        return self.watch.is_on();
        #[cfg(not(feature = "inspect"))]
        false
    }

    #[inline]
    pub(crate) fn world(&self) -> &World {
        // SAFETY: whoever made the outermost context has vouched for the pointer.
        unsafe { self.world.as_ref() }
    }

    #[inline]
    pub(crate) fn at(&self, key: NodeKey) -> AnyRef<'_> {
        AnyRef { context: self, key }
    }

    /// Whether the caller may run an equation with no frame.
    #[inline]
    pub(super) fn in_window(&self) -> bool {
        (self.frame).is_some_and(|frame| frame.covers(stack::pointer()))
    }

    /// Lends a value out for as long as this context lives.
    #[cold]
    pub(super) fn keep<T: Send + Sync + 'static>(&self, value: T) -> &T {
        let extras = self.extras.get_or_make(Extras::default);
        (extras.kept.push(Box::new(value)).downcast_ref()).expect("it was just boxed")
    }

    /// Drops what `keep` has lent, and leaves any panic with the tree.
    pub(super) fn drop_kept_values(mut self) {
        let extras = self.extras.take().into_iter();
        for value in extras.flat_map(|mut extras| extras.kept.drain()) {
            self.world().store.panics.contain(|| drop(value));
        }
    }

    /// Whether the caller is this context's equation in person: not a job on another thread, nor
    /// one that this thread runs while it waits inside some later equation.
    #[inline]
    pub(super) fn is_innermost(&self) -> bool {
        INNERMOST.with(Cell::get) == std::ptr::from_ref(self).addr()
    }

    /// Only the innermost context may ask for it.
    #[inline]
    pub(super) fn solver(&self) -> RefMut<'t, Solver> {
        self.shared_solver().borrow_mut()
    }

    /// [`solver`](Self::solver), for a caller that runs equations while it holds it.
    #[inline]
    pub(super) fn shared_solver(&self) -> &'t RefCell<Solver> {
        debug_assert!(self.is_innermost());
        self.session.expect("an equation has a session").solver()
    }

    /// The solver, if this is the innermost context and its session has one already.
    #[inline]
    pub(super) fn existing_solver(&self) -> Option<&'t RefCell<Solver>> {
        self.session
            .filter(|_| self.is_innermost())?
            .existing_solver()
    }
}

per_thread! {
    /// The address of the innermost context on this thread's stack.
    static INNERMOST: Cell<usize> = Cell::new(0);
}

/// Gives `visit` the context of the innermost equation on this thread, if one is running.
#[inline]
pub(super) fn with_innermost<R>(visit: impl FnOnce(Option<&Context<'_>>) -> R) -> R {
    let context = std::ptr::with_exposed_provenance::<Context<'_>>(INNERMOST.with(Cell::get));
    // SAFETY: an address is there only while an `Innermost` further up this stack borrows it.
    visit(unsafe { context.as_ref() })
}

/// Marks a context as the innermost of this thread, until it is dropped.
pub(super) struct Innermost<'c> {
    context: &'c Context<'c>,
    outer: usize,
}

impl<'c> Innermost<'c> {
    #[inline]
    pub(super) fn new(context: &'c Context<'c>) -> Self {
        let address = std::ptr::from_ref(context).expose_provenance();
        let outer = INNERMOST.with(|innermost| innermost.replace(address));
        Self { context, outer }
    }
}

impl Drop for Innermost<'_> {
    #[inline]
    fn drop(&mut self) {
        self.context.gather_reads_of_jobs();
        INNERMOST.with(|innermost| innermost.set(self.outer));
    }
}
