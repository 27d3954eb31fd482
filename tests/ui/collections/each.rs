use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;

    #[contributes(BlockRef::names, each)]
    fn no_items(self) -> bool {
        true
    }

    #[contributes(BlockRef::names, each)]
    fn other_items(self) -> Vec<u8> {
        Vec::new()
    }

    #[contributes(BlockRef::names, each)]
    fn hidden_items(self) -> List<'t, Block> {
        self.blocks()
    }
}

fn main() {}
