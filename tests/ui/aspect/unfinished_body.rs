use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn unfinished(self) -> i64 {
        self.
    }

    #[syn_attr]
    fn value(self) -> i64 {
        self.unfinished()
    }
}

fn callers_still_resolve(expr: ExprRef<'_>) -> i64 {
    expr.value()
}

fn main() {}
