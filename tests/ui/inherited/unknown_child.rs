use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;
}

#[aspect]
impl BlockRef<'_> {
    #[inh(child = block)]
    fn depth(self) -> usize {
        0
    }

    #[inh(child = name)]
    fn depth(self) -> usize {
        0
    }

    #[inh(child = [blocks, blocks])]
    fn depth(self) -> usize {
        0
    }
}

#[aspect]
impl ExprRef<'_> {
    #[inh(on = ExprView::Add(left, _), child = lef)]
    fn depth(self) -> usize {
        0
    }

    #[inh(on = ExprView::Num(number), child = number)]
    fn depth(self) -> usize {
        0
    }
}

fn main() {}
