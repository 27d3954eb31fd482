use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Neg(Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn value(self) -> i64 {
        match self {
            Expr::Num(number) => number,
            Expr::Neg(operand) => -operand.value(),
        }
    }

    #[syn_attr]
    fn is_zero(self) -> bool {
        if let ExprView::Num(number) = self { number == 0 } else { false }
    }

    fn is_literal(self) -> bool {
        matches!(self, ExprView::Num(_))
    }

    fn operand(self) -> Self {
        let ExprView::Neg(operand) = self else { return self };
        operand
    }

    /// None of these is a mistake.
    fn others(self) -> bool {
        enum Sign {
            Plus,
        }
        impl Sign {
            fn is_plus(self) -> bool {
                match self {
                    Sign::Plus => true,
                }
            }
        }
        match self {
            this if this.is_zero() => Sign::Plus.is_plus(),
            _ => matches!(self.view(), ExprView::Neg(_)),
        }
    }
}

fn main() {}
