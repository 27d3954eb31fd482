use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    statements: Vec<Block>,
}

#[derive(Node)]
struct Leaf {
    text: String,
}

#[aspect(extends = [BlockRef, LeafRef])]
trait Sizes<'t> {
    #[syn_attr]
    fn size(self) -> usize {
        self.statements().len()
    }

    #[syn_attr(by_ref)]
    fn selves(self) -> Vec<Self> {
        vec![self]
    }
}

#[aspect(extends = [BlockRef, BlockRef])]
trait Twice<'t> {}

#[aspect(extends = [])]
trait Never<'t> {}

fn main() {}
