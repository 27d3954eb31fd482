use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr(uncached, same = |a, b| a == b)]
    fn unstored(self) -> u8 {
        0
    }

    #[syn_attr(same = |a, b| a == b)]
    fn handles(self) -> Vec<BlockRef<'t>> {
        Vec::new()
    }

    #[syn_attr(same = |a, b| a == b)]
    #[higher_order]
    fn nodes(self) -> Vec<Block> {
        Vec::new()
    }
}

fn main() {}
