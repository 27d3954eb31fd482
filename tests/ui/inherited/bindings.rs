use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
trait Scope<'t> {
    #[inh]
    fn is_declared(self, number: i64) -> bool;
}

#[aspect]
impl ExprRef<'_> {
    #[inh(on = ExprView::Num(number), child = _)]
    fn is_declared(self, number: i64) -> bool {
        number > 0
    }

    #[inh(on = whole @ ExprView::Add(..), child = whole)]
    fn is_declared(self, _number: i64) -> bool {
        false
    }

    #[inh(on = ExprView::Add(operand, _) | ExprView::Add(_, operand), child = operand)]
    fn is_declared(self, _number: i64) -> bool {
        false
    }
}

fn main() {}
