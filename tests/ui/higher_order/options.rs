use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    #[higher_order]
    fn gives_a_handle(self) -> ExprRef<'t> {
        self
    }

    #[syn_attr(uncached)]
    #[higher_order]
    fn new_each_time(self) -> Expr {
        Expr::Num(0)
    }

    #[syn_attr(by_ref)]
    #[higher_order]
    fn lent(self) -> Expr {
        Expr::Num(0)
    }

    #[coll(op = Vec::push)]
    fn numbers(self) -> Vec<i64>;

    #[syn_attr]
    #[higher_order(contributes = [ExprRef::numbers])]
    fn one_for_each(self, number: i64) -> Expr {
        Expr::Num(number)
    }
}

fn main() {}
