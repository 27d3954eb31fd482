use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn closed(self) -> i64 {
        0
    }

    #[syn_attr]
    fn scaled(self, factor: i64) -> i64;
}

#[aspect]
impl ExprRef<'_> {
    #[refine]
    fn closed(self) -> i64 {
        refined() + 1
    }

    #[refine]
    fn scaled(self, factor: i64) -> i64 {
        refined() + factor
    }

    #[refine(layer = top)]
    fn scaled(self, factor: i64) -> i64 {
        refined(factor)
    }
}

fn main() {}
