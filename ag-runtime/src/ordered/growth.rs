//! Lets visits recurse as deep as the tree is.

use crate::stack;

/// Where the present stack segment is nearly full.
pub struct Stack {
    floor: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self {
            floor: stack::floor(),
        }
    }
}

impl Stack {
    #[inline]
    pub fn is_low(&self) -> bool {
        stack::pointer() < self.floor
    }

    /// Runs `visit` on a new segment.
    #[cold]
    #[inline(never)]
    pub fn grow<E, R>(
        evaluator: &mut E,
        stack_of: fn(&mut E) -> &mut Self,
        visit: impl FnOnce(&mut E) -> R,
    ) -> R {
        stack::on_new_segment(|| {
            let outer = std::mem::take(stack_of(evaluator));
            let result = visit(evaluator);
            *stack_of(evaluator) = outer;
            result
        })
    }
}
