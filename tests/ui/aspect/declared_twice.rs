use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn value(self) -> i64 {
        0
    }

    #[syn_attr]
    fn value(self) -> i64 {
        1
    }
}

fn main() {}
