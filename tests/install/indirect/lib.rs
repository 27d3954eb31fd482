//! Rules from a crate that reaches the library only through a re-export, in both ways.

mod by_option {
    use facade::ag_runtime::prelude::*;
    use language::{Context, ExprRef, ExprView};

    #[aspect(extends = ExprRef, crate = facade::ag_runtime)]
    trait Weights<'t> {
        #[inh(on = ExprView::Add(left, _), child = left)]
        fn weight(self) -> i64 {
            10 * self.weight()
        }
    }

    #[derive(Node)]
    #[node(crate = facade::ag_runtime)]
    struct Comment(String);
}

mod by_import {
    use facade::ag_runtime::{self, prelude::*};
    use language::{Expr, ExprRef};

    #[aspect(extends = ExprRef)]
    trait Operands<'t> {
        #[contributes(ExprRef::operands, to = self.enclosing::<Expr>())]
        fn as_operand(self) -> i64 {
            1
        }
    }

    #[derive(Node)]
    struct Comment(String);
}
