use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr]
    fn sorted(self) -> BTreeSet<BlockRef<'t>> {
        BTreeSet::new()
    }
}

fn main() {}
