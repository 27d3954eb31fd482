use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    #[circular(bottom = 1)]
    fn value(self) -> i64;

    #[eq(on = ExprView::Num(_))]
    #[eq(on = ExprView::Add(..))]
    fn value(self) -> i64 {
        0
    }
}

fn main() {}
