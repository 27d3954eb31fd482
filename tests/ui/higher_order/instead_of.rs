use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;

    #[syn_attr]
    #[higher_order(instead_of = blocks)]
    fn for_no_collection(self) -> Vec<Block> {
        Vec::new()
    }

    #[syn_attr]
    #[higher_order(contributes = BlockRef::names, instead_of = name)]
    fn for_no_child(self) -> Vec<Block> {
        Vec::new()
    }
}

fn main() {}
