//! One call of `evaluate`, on its way down the tree.
//!
//! Each visit begins with one comparison, of the stack pointer with a limit. A walk that must hear
//! of every visit sets that limit above all addresses, so a plain one pays nothing for the others.

use super::holders::StateId;
use super::visits::{Erased, Outcome, Results, Run, Saving, Visit};
use crate::eval::AnyRef;
use crate::stack;
use std::any::Any;

const EVERY_VISIT: usize = usize::MAX;

pub struct Walk {
    limit: usize,
    /// Where the present stack segment is nearly full.
    floor: usize,
    /// Present if this walk is one memoized visit, which asks for those below it.
    run: Option<Run>,
}

impl Walk {
    /// A walk that runs every visit under `root`.
    pub fn new(root: AnyRef<'_>) -> Self {
        let floor = stack::floor();
        let limit = match root.can_be_cancelled() {
            true => EVERY_VISIT,
            false => floor,
        };
        let run = None;
        Self { limit, floor, run }
    }

    pub(super) fn memoized(run: Run) -> Self {
        Self {
            limit: EVERY_VISIT,
            floor: 0,
            run: Some(run),
        }
    }

    /// Whether a visit must ask if it [`may_enter`](Self::may_enter).
    #[inline]
    pub fn must_ask(&self) -> bool {
        stack::pointer() < self.limit
    }

    /// The same for a visit that makes no others, and so needs little stack.
    #[inline]
    pub fn must_ask_at_a_leaf(&self) -> bool {
        self.limit == EVERY_VISIT
    }

    /// If not, the visit is to be [recalled](Self::recall), or else needs the stack to [`grow`].
    #[cold]
    pub fn may_enter(&mut self, node: AnyRef<'_>) -> bool {
        if let Some(run) = &mut self.run {
            return run.enter();
        }
        node.unwind_if_cancelled();
        stack::pointer() >= self.floor
    }

    /// The results of `visit` for these inherited values, if this walk memoizes.
    pub fn recall<'t>(
        &mut self,
        visit: &Visit,
        node: AnyRef<'t>,
        inputs: &[&dyn Any],
        state: StateId,
    ) -> Option<Results<'t>> {
        Some(self.run.as_mut()?.recall(visit, node, inputs, state))
    }

    /// Ends a memoized visit. What it keeps for the next is in one of `states`.
    pub fn finish(&mut self, results: Box<[Erased]>, states: &mut [&mut dyn Saving]) -> Outcome {
        let run = self.run.take().expect("only a memoized visit is finished");
        run.finish(results, states)
    }
}

/// Runs `visit` on a new stack segment.
#[cold]
pub fn grow<E>(evaluator: &mut E, walk_of: fn(&mut E) -> &mut Walk, visit: &mut dyn FnMut(&mut E)) {
    stack::on_new_segment(|| {
        let walk = walk_of(evaluator);
        let outer = (walk.limit, walk.floor);
        walk.floor = stack::floor();
        if walk.limit != EVERY_VISIT {
            walk.limit = walk.floor;
        }
        visit(evaluator);
        let walk = walk_of(evaluator);
        (walk.limit, walk.floor) = outer;
    });
}
