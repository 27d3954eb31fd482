use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Clone)]
struct Facts;

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    #[circular(bottom = Facts)]
    fn facts(self) -> Facts {
        Facts
    }
}

fn main() {}
