use ag_runtime::prelude::*;

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Values<'t> {
    #[syn_attr]
    fn value(self) -> i64;
}

#[aspect]
impl ExprRef<'_> {
    #[eq(on = Expr::Num(number))]
    fn value(self) -> i64 {
        number
    }

    #[eq(on = ExprView::Sub(..))]
    fn value(self) -> i64 {
        0
    }
}

#[aspect]
impl BlockRef<'_> {
    #[eq(on = BlockView { name })]
    fn value(self) -> i64 {
        0
    }
}

fn main() {}
