use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

struct Table;

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    fn table(self) -> Table {
        Table
    }
}

fn main() {}
