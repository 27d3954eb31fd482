use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect(extend = ExprRef)]
trait Metrics<'t> {}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr(uncashed)]
    fn near_miss(self) -> i64 {
        0
    }

    #[syn_attr(lazy)]
    fn far_miss(self) -> i64 {
        0
    }

    #[syn_attr(child = left)]
    fn of_another_marker(self) -> i64 {
        0
    }

    #[syn_attr(circular)]
    fn a_marker(self) -> i64 {
        0
    }
}

fn main() {}
