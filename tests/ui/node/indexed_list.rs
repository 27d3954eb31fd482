use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    blocks: Vec<Block>,
}

fn first(block: BlockRef<'_>) -> BlockRef<'_> {
    block.blocks()[0]
}

fn rest(block: BlockRef<'_>) {
    let _ = &block.blocks()[1..];
}

fn main() {}
