//! Leaving the solver in order when an equation unwinds.

use super::context::Context;
use super::session::{approximations_read, set_approximations_read};
use crate::eval::fixed_point::Start;

impl Context<'_> {
    /// Cleans up after a first run that unwinds. It began with this count of approximations.
    #[cold]
    #[inline(never)]
    pub(super) fn abandon(&self, start: Start, approximations: usize) {
        // If nothing older knows of these entries, the caller may catch the failure.
        let is_clean = self.solver().abandon(start);
        match is_clean {
            true => set_approximations_read(approximations),
            false => self.break_off(self.activation.entry(), start.entry),
        }
    }

    /// `abandon` for a run that has no entry.
    #[cold]
    #[inline(never)]
    pub(super) fn abandon_plain(&self, approximations: usize) {
        if approximations_read() != approximations && self.is_innermost() {
            self.solver().is_broken = true;
        }
    }

    /// Notes that the fixed point cannot go on, since `entry` has unwound into `reader`.
    #[cold]
    #[inline(never)]
    pub(super) fn break_off(&self, reader: u32, entry: u32) {
        let mut solver = self.solver();
        solver.depend(reader, entry);
        solver.is_broken = true;
        set_approximations_read(approximations_read().wrapping_add(1));
    }
}

/// Calls its function when it is dropped, which it is only by unwinding.
pub(super) struct OnUnwind<F: Fn()>(pub(super) F);

impl<F: Fn()> OnUnwind<F> {
    #[inline]
    pub(super) fn disarm(self) {
        std::mem::forget(self);
    }
}

impl<F: Fn()> Drop for OnUnwind<F> {
    #[inline]
    fn drop(&mut self) {
        self.0();
    }
}
