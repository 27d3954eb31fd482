use ag_runtime::prelude::*;

#[ordered(root = Block)]
mod blocks {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Block {
        blocks: Vec<Block>,
    }

    fn total<'t>(block: BlockRef<'t>, measure: fn(BlockRef<'t>) -> usize) -> usize {
        block.blocks().iter().map(measure).sum()
    }

    #[aspect]
    impl BlockRef<'_> {
        #[syn_attr]
        pub fn size(self) -> usize {
            1 + total(self, BlockRef::size)
        }
    }
}

fn main() {}
