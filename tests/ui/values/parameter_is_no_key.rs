use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    fn scaled(self, factor: f64) -> f64 {
        factor
    }
}

fn main() {}
