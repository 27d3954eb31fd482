use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;

    #[inh]
    fn is_declared(self, name: &str) -> bool;
}

#[aspect]
impl BlockRef<'_> {
    #[inh(child = blocks)]
    fn depth(self) -> u32 {
        0
    }

    #[inh(child = blocks)]
    fn is_declared(self, name: char) -> bool {
        name == 'x'
    }

    #[inh(child = _)]
    fn is_declared(self) -> bool {
        false
    }
}

fn main() {}
