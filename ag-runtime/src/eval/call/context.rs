//! What a handle points to: its tree, and the equation on whose behalf it is used.
//!
//! An equation is generic over `'t`, so it can run with handles that borrow its own frame. That
//! is how a rayon job, on whatever thread, knows which evaluation it belongs to.
#![allow(unsafe_code)]

use super::frame::Frame;
use super::world::World;
use crate::error::is_catching;
use crate::eval::instance::{Facet, Instance};
#[cfg(feature = "inspect")]
use crate::eval::observe::Watch;
use crate::eval::tracking::Log;
use crate::memo::{Keep, OnceBox};
use crate::stack;
use crate::tree::{NodeKey, Store};
use std::any::Any;
use std::ptr::NonNull;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// A handle to a node of any type. [`cast`](Self::cast) gives the typed one.
#[derive(Clone, Copy)]
pub struct AnyRef<'t> {
    pub(crate) context: &'t Context<'t>,
    pub(crate) key: NodeKey,
}

impl<'t> AnyRef<'t> {
    #[inline(always)]
    pub(crate) fn world(self) -> &'t World {
        self.context.world()
    }

    #[inline(always)]
    pub(crate) fn store(self) -> &'t Store {
        &self.world().store
    }

    /// Another node of the same tree, for the same equation.
    #[inline(always)]
    pub(crate) fn with(self, key: NodeKey) -> Self {
        Self { key, ..self }
    }

    /// Whether the tree records what each value read.
    #[inline(always)]
    pub(crate) fn is_tracked(self) -> bool {
        self.context.tracked
    }

    /// Records that the running equation depends on this part of the node.
    #[inline(always)]
    pub(crate) fn depend_on(self, facet: Facet) {
        if self.context.is_attentive() {
            #[cfg(feature = "inspect")]
            self.depend_in_view(facet);
            #[cfg(not(feature = "inspect"))]
            self.note_facet(facet.offset());
        }
    }

    /// Out of line and with no stack frame, since every accessor calls it.
    #[inline(never)]
    pub(in crate::eval) fn note_facet(self, offset: u32) {
        if let Some(facet) = self.world().catalog.facet_at(self.key, offset) {
            self.context.note(facet);
        }
    }
}

pub(crate) struct Context<'t> {
    world: NonNull<World>,
    /// Whether every read must be recorded: a copy of the world's flag.
    pub(in crate::eval) tracked: bool,
    /// Tracked or observed, in one flag for the fast paths.
    #[cfg(feature = "inspect")]
    attentive: bool,
    #[cfg(feature = "inspect")]
    pub(in crate::eval) watch: Watch<'t>,
    /// Equations whose stack pointer lies within `window` bytes below this share this context,
    /// and need no bookkeeping at all. No other thread's does.
    window_top: usize,
    window: AtomicUsize,
    /// Whether an approximation was read here. Only the thread in the window relies on it.
    pub(in crate::eval) tainted: AtomicBool,
    /// Whether a failure has closed this window and all outer ones.
    pub(in crate::eval) doomed: AtomicBool,
    /// `None` outside all equations.
    pub(in crate::eval) frame: Option<&'t Frame<'t>>,
    extras: OnceBox<Extras>,
}

/// What few contexts need.
#[derive(Default)]
struct Extras {
    /// Values that were lent out but are in no cell.
    kept: Keep<Box<dyn Any + Send + Sync>>,
    /// What parallel jobs read for this equation.
    reads_of_jobs: Mutex<Vec<Instance>>,
}

// SAFETY: `world` acts as a `&World`, which is `Send` and `Sync`. So are the other fields.
unsafe impl Send for Context<'_> where World: Sync {}
// SAFETY: as above.
unsafe impl Sync for Context<'_> where World: Sync {}

impl<'t> Context<'t> {
    /// A context outside all equations.
    pub(in crate::eval) fn outside(world: &'t World) -> Self {
        Self::new(world.into(), world.tracked, None, 0)
    }

    /// The same, for work that this context does in advance.
    pub(in crate::eval) fn apart(&'t self) -> Self {
        let context = Self::outside(self.world());
        #[cfg(feature = "inspect")]
        let context = context.with_watch(self.watch_apart());
        context
    }

    #[inline(always)]
    pub(in crate::eval) fn inside(frame: &'t Frame<'t>, window: usize) -> Self {
        let parent = frame.parent;
        let context = Self::new(parent.world, parent.tracked, Some(frame), window);
        #[cfg(feature = "inspect")]
        let context = context.with_watch(parent.watch.inner());
        context
    }

    /// A context for an equation within this one's window, which no observer watches.
    #[inline(always)]
    pub(in crate::eval) fn in_same_frame(&self) -> Self {
        let mut context = Self::new(self.world, true, self.frame, self.window.load(Relaxed));
        context.window_top = self.window_top;
        context
    }

    #[inline(always)]
    pub(in crate::eval) fn is_observed(&self) -> bool {
        #[cfg(feature = "inspect")]
        return self.watch.is_on();
        #[cfg(not(feature = "inspect"))]
        false
    }

    #[cfg(feature = "inspect")]
    #[inline(always)]
    pub(in crate::eval) fn with_watch(mut self, watch: Watch<'t>) -> Self {
        self.attentive = self.tracked | watch.is_on();
        self.watch = watch;
        self
    }

    /// Whether someone must hear of every read, which rules out the short cuts.
    #[inline(always)]
    pub(in crate::eval) fn is_attentive(&self) -> bool {
        #[cfg(feature = "inspect")]
        return self.attentive;
        #[cfg(not(feature = "inspect"))]
        self.tracked
    }

    #[inline(always)]
    fn new(
        world: NonNull<World>,
        tracked: bool,
        frame: Option<&'t Frame<'t>>,
        window: usize,
    ) -> Self {
        Self {
            world,
            tracked,
            #[cfg(feature = "inspect")]
            attentive: tracked,
            #[cfg(feature = "inspect")]
            watch: Watch::new(None),
            window_top: stack::pointer(),
            window: AtomicUsize::new(window),
            tainted: AtomicBool::new(false),
            doomed: AtomicBool::new(false),
            frame,
            extras: OnceBox::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn world(&self) -> &World {
        // SAFETY: the pointer comes from a borrow for `'t`, from a parent context that is
        // borrowed for `'t`, or from the `Host` that owns both this context and the world.
        unsafe { self.world.as_ref() }
    }

    #[inline(always)]
    pub(crate) fn at(&self, key: NodeKey) -> AnyRef<'_> {
        AnyRef { context: self, key }
    }

    #[inline(always)]
    pub(in crate::eval) fn in_window(&self) -> bool {
        self.window_top.wrapping_sub(stack::pointer()) < self.window.load(Relaxed)
    }

    /// Where on the stack this context's equation began.
    #[inline(always)]
    pub(in crate::eval) fn top(&self) -> usize {
        self.window_top
    }

    #[inline]
    pub(in crate::eval) fn close_window(&self) {
        self.window.store(0, Relaxed);
    }

    /// Lends a value out for as long as this context lives.
    #[cold]
    pub(in crate::eval) fn keep<T: Send + Sync + 'static>(&self, value: T) -> &T {
        let kept = self
            .extras
            .get_or_make(Extras::default)
            .kept
            .push(Box::new(value));
        kept.downcast_ref().expect("it was just boxed")
    }

    /// Records that the running equation, if any, read `instance`.
    #[inline(always)]
    pub(in crate::eval) fn note(&self, instance: Instance) {
        if !(self.is_innermost() && self.extras.get().is_none() && Log::read_at_once(instance)) {
            self.note_among_jobs(instance);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_among_jobs(&self, instance: Instance) {
        if self.is_innermost() {
            // Reads are verified in order, and this one may follow from what the jobs found.
            self.gather_reads_of_jobs();
            Log::with(|log| log.read(instance));
        } else if self.frame.is_some() {
            let extras = self.extras.get_or_make(Extras::default);
            let mut reads = extras.reads_of_jobs.lock().expect("a push does not panic");
            // A job's `catch` cannot tell which equation it works for.
            reads.extend(is_catching().then_some(Instance::CATCH));
            reads.push(instance);
        }
    }

    /// Only the innermost context may do this.
    #[inline(always)]
    pub(in crate::eval) fn gather_reads_of_jobs(&self) {
        #[cold]
        fn gather(extras: &Extras) {
            let reads = std::mem::take(&mut *extras.reads_of_jobs.lock().expect("as above"));
            Log::with(|log| reads.into_iter().for_each(|read| log.read(read)));
        }
        if let Some(extras) = self.extras.get() {
            gather(extras);
        }
    }
}

/// Owns a world, and the context that handles point to outside all equations.
pub(crate) struct Host {
    /// Its world came from `Box::leak`. It is lent out only for the lifetime of `&self`.
    context: Context<'static>,
    /// The same, for the handles that are made while a subscriber listens.
    #[cfg(feature = "tracing")]
    traced: Context<'static>,
}

impl Host {
    pub(crate) fn new(world: World) -> Self {
        let tracked = world.tracked;
        let context = Context::new(Box::leak(Box::new(world)).into(), tracked, None, 0);
        Self {
            #[cfg(feature = "tracing")]
            traced: Context::new(context.world, tracked, None, 0)
                .with_watch(Watch::new(Some(&crate::eval::observe::trace::TRACER))),
            context,
        }
    }

    #[inline(always)]
    pub(crate) fn context(&self) -> &Context<'_> {
        #[cfg(feature = "tracing")]
        if crate::eval::observe::trace::is_wanted() {
            return &self.traced;
        }
        &self.context
    }

    pub(crate) fn world_mut(&mut self) -> &mut World {
        self.context.extras.take();
        #[cfg(feature = "tracing")]
        self.traced.extras.take();
        // SAFETY: the host owns the world, and every handle to it borrows the host.
        unsafe { self.context.world.as_mut() }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: the world came from a box, and the context is not used again.
        drop(unsafe { Box::from_raw(self.context.world.as_ptr()) });
    }
}
