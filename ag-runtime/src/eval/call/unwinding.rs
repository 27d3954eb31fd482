//! Leaving the solver in order when an equation unwinds.

use super::context::Context;
use super::session::{approximations_read, count_approximation, set_approximations_read};
use crate::eval::fixed_point::{OnCycle, Start};
use crate::eval::instance::Instance;
use crate::eval::tracking::Reads;

// Each of these guards is dropped only by unwinding: a run that returns calls `end`.

/// A run that has no entry.
pub(super) struct PlainRun<'c> {
    context: &'c Context<'c>,
    approximations: usize,
}

impl<'c> PlainRun<'c> {
    #[inline]
    pub(super) fn begin(context: &'c Context<'c>) -> Self {
        Self {
            context,
            approximations: approximations_read(),
        }
    }

    /// Gives whether the result is final.
    #[inline]
    pub(super) fn end(self) -> bool {
        let is_final = approximations_read() == self.approximations;
        std::mem::forget(self);
        is_final
    }
}

impl Drop for PlainRun<'_> {
    #[inline]
    fn drop(&mut self) {
        self.context.abandon_plain(self.approximations);
    }
}

/// The run for which an entry was made.
pub(super) struct FirstRun<'c> {
    context: &'c Context<'c>,
    pub(super) start: Start,
    pub(super) reads: Reads,
    /// The thread's count of those, when it began.
    pub(super) approximations: usize,
}

impl<'c> FirstRun<'c> {
    /// Makes the entry.
    pub(super) fn begin(context: &'c Context<'c>, instance: Instance, on_cycle: OnCycle) -> Self {
        let start = context.solver().push(instance, on_cycle);
        Self::of_entry(context, start, context.start_reading())
    }

    #[inline]
    pub(super) fn of_entry(context: &'c Context<'c>, start: Start, reads: Reads) -> Self {
        Self {
            context,
            start,
            reads,
            approximations: approximations_read(),
        }
    }

    #[inline]
    pub(super) fn end(self) {
        std::mem::forget(self);
    }
}

impl Drop for FirstRun<'_> {
    #[inline]
    fn drop(&mut self) {
        self.context.abandon(self.start, self.approximations);
    }
}

/// A later run of `entry`, on behalf of `reader`.
pub(super) struct Rerun<'c> {
    pub(super) context: &'c Context<'c>,
    pub(super) reader: u32,
    pub(super) entry: u32,
}

impl Rerun<'_> {
    #[inline]
    pub(super) fn end(self) {
        std::mem::forget(self);
    }
}

impl Drop for Rerun<'_> {
    #[inline]
    fn drop(&mut self) {
        self.context.break_off(self.reader, self.entry);
    }
}

impl Context<'_> {
    #[cold]
    #[inline(never)]
    fn abandon(&self, start: Start, approximations: usize) {
        // If nothing older knows of these entries, the caller may catch the failure.
        let is_clean = self.solver().abandon(start);
        match is_clean {
            true => set_approximations_read(approximations),
            false => self.break_off(self.activation.entry(), start.entry),
        }
    }

    #[cold]
    #[inline(never)]
    fn abandon_plain(&self, approximations: usize) {
        if approximations_read() != approximations && self.is_innermost() {
            self.solver().is_broken = true;
        }
    }

    /// Notes that the fixed point cannot go on, since `entry` has unwound into `reader`.
    #[cold]
    #[inline(never)]
    fn break_off(&self, reader: u32, entry: u32) {
        let mut solver = self.solver();
        solver.depend(reader, entry);
        solver.is_broken = true;
        count_approximation();
    }
}
