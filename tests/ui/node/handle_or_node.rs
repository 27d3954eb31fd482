use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[coll(op = Vec::push)]
    fn sizes(self) -> Vec<usize>;

    #[contributes(Block::sizes)]
    fn as_size(self) -> usize {
        self.blocks().len()
    }

    #[syn_attr]
    #[higher_order(contributes = [Block::sizes])]
    fn extra(self) -> Block {
        Block { blocks: vec![] }
    }
}

fn main() {
    let tree = Tree::new(Block { blocks: vec![] });
    tree.root().enclosing::<BlockRef>();
    Edit::new().remove(tree.root());
}
