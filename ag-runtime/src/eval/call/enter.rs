//! Starting a session, and entering and leaving a frame.

use super::context::{Activation, AnyRef, Context, Innermost, with_innermost};
use super::frame::{Call, Frame};
use super::recording::SessionLog;
use super::report;
use super::session::{Session, Spawner};
use crate::error::{Cancellation, CatchScope, Error, Threads};
use crate::eval::fixed_point::NO_ENTRY;
use crate::eval::instance::Instance;
use crate::stack;
use crate::thread_number::thread_number;
use std::sync::atomic::Ordering::Relaxed;

/// An equation may take a handle from a tree, and so start a query of its own. After so many of
/// those within each other, their frames are joined up, to look for a cycle through them.
const FREE_CROSSINGS: u32 = 32;
/// A worker also takes up unrelated queries while it waits, which look just the same.
const FREE_CROSSINGS_IN_A_POOL: u32 = 4096;

impl Context<'_> {
    /// Runs `work` with this context or, if that is not this thread's innermost, with the first
    /// one of a new session.
    #[inline]
    pub(super) fn in_session<R>(&self, work: impl FnOnce(&Context<'_>) -> R) -> R {
        if self.is_innermost() {
            return work(self);
        }
        let (mut work, mut result) = (Some(work), None);
        self.in_new_session(&mut |context| result = work.take().map(|work| work(context)));
        result.expect("the session has run")
    }

    #[inline(never)]
    pub(super) fn in_new_session(&self, work: &mut dyn FnMut(&Context<'_>)) {
        with_innermost(|innermost| {
            let spawner = self.spawner();
            let crossings = match (spawner, innermost.and_then(|it| it.session)) {
                (Some(spawner), _) => spawner.session.crossings,
                (None, outer) => outer.map_or(0, |outer| outer.crossings + 1),
            };
            let session = Session::new(spawner, self.clients(), crossings);
            let _log = self.mode.tracked.then(|| SessionLog::open(self));
            let caller = innermost.filter(|_| spawner.is_none() && is_suspect(crossings));
            let caller = caller.unwrap_or(self);
            let mut context = self.inner(Activation::new(
                Instance::NONE,
                NO_ENTRY,
                caller.activation.depth(),
            ));
            (context.session, context.frame) = (Some(&session), caller.frame);
            let _innermost = Innermost::new(&context);
            work(&context);
        });
    }

    /// The threads whose `catch` would take a failure of a job that has a handle of this context.
    #[inline]
    fn clients(&self) -> Threads {
        match self.session {
            Some(session) => session.clients,
            // A shared tree is only ever read inside a `catch`.
            None if self.world().interrupt.is_some() => Threads::ALL,
            None => Threads::NONE.with(self.mode.client.into()),
        }
        .with(thread_number())
    }

    /// This context's equation, for a job that it has spawned.
    #[inline]
    fn spawner(&self) -> Option<Spawner<'_>> {
        let (instance, entry) = (self.activation.instance, self.activation.entry());
        let spawner = Spawner {
            session: self.session?,
            solving: (entry != NO_ENTRY).then_some(instance),
        };
        // A job cannot use its equation's solver, so it solves what it reads afresh. If that comes
        // round to the same equation, it would never end.
        let mut earlier = std::iter::successors(spawner.session.spawner, |it| it.session.spawner);
        if spawner.solving.is_some() && earlier.any(|it| it.solving == spawner.solving) {
            self.fail_with_jobs(report::parallel_cycle(self.world(), instance));
        }
        Some(spawner)
    }

    /// Runs `equation` with a context of its own, within the caller's window.
    #[inline]
    pub(super) fn in_same_frame<R>(
        &self,
        activation: Activation,
        equation: impl FnOnce(&Context<'_>) -> R,
    ) -> R {
        let context = self.inner(activation);
        let _innermost = Innermost::new(&context);
        equation(&context)
    }

    /// Runs `equation` with a context and a frame of its own. This context is the innermost.
    #[inline(never)]
    pub(super) fn in_new_frame(
        &self,
        call: &Call<'_>,
        activation: Activation,
        equation: &mut dyn FnMut(&Context<'_>),
    ) {
        let depth = self.activation.depth() + 1;
        let activation = Activation::new(activation.instance, activation.entry(), depth);
        let crossings = self.session.map_or(0, |session| session.crossings);
        let crossings = if is_suspect(crossings) { crossings } else { 0 };
        let mut frame = Frame::new(self.frame, call, stack::pointer(), crossings);
        self.admit(&mut frame, depth);
        self.run_in(self.session, &mut frame, activation, equation);
    }

    /// Whether a call from this context is the only one on this thread, and only needs its cell.
    #[inline]
    pub(super) fn is_first_caller(&self) -> bool {
        self.mode.direct && self.session.is_none() && with_innermost(|it| it.is_none())
    }

    /// `in_new_session` and `in_new_frame` at once, where `is_first_caller` holds.
    #[inline(never)]
    pub(super) fn in_first_frame(&self, call: &Call<'_>, equation: &mut dyn FnMut(&Context<'_>)) {
        let session = Session::new(None, self.clients(), 0);
        let mut frame = Frame::new(None, call, stack::pointer(), 0);
        if let Err(overrun) = frame.admit(1, true) {
            self.fail(report::overrun(&frame, overrun, 1));
        }
        let activation = Activation::new(Instance::NONE, NO_ENTRY, 1);
        self.run_in(Some(&session), &mut frame, activation, equation);
    }

    #[inline]
    fn run_in(
        &self,
        session: Option<&Session<'_>>,
        frame: &mut Frame<'_>,
        activation: Activation,
        equation: &mut dyn FnMut(&Context<'_>),
    ) {
        let mut run = |frame: &Frame<'_>| {
            let mut context = self.inner(activation);
            (context.session, context.frame) = (session, Some(frame));
            let _innermost = Innermost::new(&context);
            equation(&context);
        };
        if frame.floor.is_reached() {
            frame.floor.on_new_segment(|floor| {
                frame.move_to(floor, stack::pointer());
                run(frame);
            });
        } else {
            run(frame);
        }
    }

    /// Fails if the call of `frame` may not run.
    #[inline]
    fn admit(&self, frame: &mut Frame<'_>, depth: u32) {
        let session = self.session.expect("an equation has a session");
        self.unwind_if_cancelled();
        if let Some(error) = session.reason_to_stop() {
            self.frame.inspect(|frame| frame.close_all_windows());
            error.unwind();
        }
        if let Err(overrun) = frame.admit(depth, !self.is_observed()) {
            self.fail_with_jobs(report::overrun(frame, overrun, depth));
        }
    }

    /// Fails, and makes the other parallel jobs of this query fail at their next frame.
    #[cold]
    pub(super) fn fail_with_jobs(&self, error: Error) -> ! {
        if let Some(session) = self.session
            && rayon::current_thread_index().is_some()
        {
            session.stop_jobs(&error);
            self.frame.inspect(|frame| frame.close_all_windows());
        }
        self.fail(error)
    }

    /// [`Error::raise`], in a job too.
    #[cold]
    #[track_caller]
    pub(super) fn fail(&self, error: Error) -> ! {
        let _scope = CatchScope::query(self.clients());
        error.raise()
    }

    /// Where a panic aborts, a writer must wait for the readers to finish.
    #[inline]
    pub(super) fn unwind_if_cancelled(&self) {
        let interrupt = self.world().interrupt.as_ref();
        if cfg!(panic = "unwind") && interrupt.is_some_and(|interrupt| interrupt.load(Relaxed)) {
            std::panic::resume_unwind(Box::new(Cancellation));
        }
    }
}

#[inline]
fn is_suspect(crossings: u32) -> bool {
    crossings > FREE_CROSSINGS
        && (crossings > FREE_CROSSINGS_IN_A_POOL || rayon::current_thread_index().is_none())
}

impl AnyRef<'_> {
    /// Raises `error` for whoever uses this handle, which may be a parallel job.
    #[cold]
    #[track_caller]
    pub(crate) fn fail(self, error: Error) -> ! {
        self.context.fail(error)
    }

    /// Whether a writer can interrupt the readers of this tree.
    pub(crate) fn can_be_cancelled(self) -> bool {
        self.world().interrupt.is_some()
    }

    /// For long work that calls no attribute.
    pub(crate) fn unwind_if_cancelled(self) {
        self.context.unwind_if_cancelled();
    }
}
