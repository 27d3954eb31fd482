use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    fn first(self) -> Option<BlockRef> {
        self.blocks().first()
    }
}

fn main() {}
