//! Running an attribute of which only an instance is known.

use super::context::Context;
use crate::eval::fixed_point::{Iteration, Step};
use crate::eval::instance::Instance;
use crate::eval::tracking::Reads;

/// A component on its way to its fixed point.
pub(super) struct Component {
    pub(super) iteration: Iteration,
    /// What all its members have read, in all rounds.
    pub(super) reads: Reads,
    /// With more of those, the repeated ones are dropped.
    pub(super) reads_limit: usize,
}

/// How values become final.
#[derive(Clone, Copy)]
pub(super) struct Commit {
    pub(super) reads: Reads,
    /// Whether readers may keep their values if this one is equal to that before an edit. Not on a
    /// cycle that recovers: a reader that is a member must run, to find out that it is.
    pub(super) may_cut_off: bool,
}

pub(super) trait Evaluator: Sync {
    /// Reads the value. False if there is only an approximation yet.
    fn refresh(&'static self, context: &Context<'_>, instance: Instance) -> bool;

    /// Takes this step and all that follow in the same slot, and gives the first other one.
    fn iterate(&'static self, context: &Context<'_>, component: &mut Component, step: Step)
    -> Step;

    /// Makes final the solver's entries from `next` on, while they are of one slot, and moves
    /// `next` past them. False if another thread's value came first for one.
    fn publish(&'static self, context: &Context<'_>, next: &mut u32, commit: Commit) -> bool;
}

impl Context<'_> {
    pub(super) fn evaluator(&self, instance: Instance) -> &'static dyn Evaluator {
        let signature = self.world().catalog.attribute(instance);
        let evaluator = signature.and_then(|it| it.evaluator.downcast_ref());
        *evaluator.expect("the instance is of an attribute")
    }
}
