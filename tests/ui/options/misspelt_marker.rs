use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl ExprRef<'_> {
    #[syn_atr]
    fn value(self) -> i64 {
        0
    }

    #[collection(op = Vec::push)]
    fn numbers(self) -> Vec<i64>;

    #[syn]
    fn size(self) -> usize {
        1
    }
}

fn main() {}
