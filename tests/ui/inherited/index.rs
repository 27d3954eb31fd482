use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn place(self) -> usize;
}

#[aspect]
impl BlockRef<'_> {
    #[inh(child = blocks, index = position)]
    fn place(self) -> usize {
        0
    }

    #[inh(child = blocks, index = position)]
    fn place(self, position: u32) -> usize {
        position as usize
    }
}

fn main() {}
