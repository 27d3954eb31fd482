use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    #[decorate(upward)]
    fn value(self) -> Option<i64>;

    #[eq]
    fn value(self) -> Option<i64> {
        refined()
    }
}

fn main() {}
