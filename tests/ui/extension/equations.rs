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
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn closed(self) -> i64 {
        0
    }

    #[syn_attr]
    fn value(self) -> i64;
}

#[aspect]
impl ExprRef<'_> {
    #[eq]
    fn closed(self) -> i64 {
        1
    }

    #[eq]
    fn valu(self) -> i64 {
        1
    }

    #[eq]
    fn depth(self) -> usize {
        1
    }

    #[eq(on = ExprView::Num(_))]
    fn value(self) -> f64 {
        1.0
    }

    #[eq(on = ExprView::Add(..))]
    pub fn value(self) -> i64 {
        1
    }

    #[eq]
    fn value(self) -> i64;
}

fn main() {}
