//! A new metric, and a check of it.

use ag_runtime::prelude::*;
use lua_lint::{Finding, tree::*};

/// A function that is more complex than this gets finding 561.
pub const MAX_COMPLEXITY: u32 = 20;

/// How hard a function is to test.
#[aspect(extends = FunctionRef)]
pub trait Complexity<'t> {
    /// McCabe's cyclomatic complexity: one more than the number of places where control can go
    /// two ways. Those in inner functions count there.
    #[coll(op = std::ops::AddAssign::add_assign, item = u32, root = File)]
    fn complexity(self) -> u32 {
        1
    }

    #[contributes(FunctionRef::findings, when = self.complexity() > MAX_COMPLEXITY)]
    fn too_complex(self) -> Finding {
        let complexity = self.complexity();
        let message = format!("this function's complexity is {complexity}, over {MAX_COMPLEXITY}");
        Finding::new(561, self, message)
    }
}

#[aspect(extends = StmtRef)]
trait Branches<'t> {
    #[contributes(FunctionRef::complexity, when = self.can_go_two_ways())]
    fn branch(self) -> u32 {
        1
    }

    fn can_go_two_ways(self) -> bool {
        use StmtView::*;
        match self.view() {
            If { condition, .. } | While { condition, .. } | Until { condition, .. } => {
                condition.truth().is_none()
            }
            view => matches!(view, Iterate { .. }),
        }
    }
}

#[aspect(extends = ExprRef)]
trait ShortCircuits<'t> {
    #[contributes(FunctionRef::complexity, on = ExprView::Binary { operator: "and" | "or", .. })]
    fn short_circuit(self) -> u32 {
        1
    }
}
