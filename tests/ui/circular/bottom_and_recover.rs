use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    #[circular(bottom = false, recover = true)]
    fn reachable(self) -> bool {
        true
    }
}

fn main() {}
