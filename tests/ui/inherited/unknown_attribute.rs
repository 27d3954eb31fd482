use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

mod scopes {
    use super::*;

    #[aspect]
    pub trait Scope<'t> {
        #[inh]
        fn level(self) -> usize;
    }
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;

    #[syn_attr]
    fn size(self) -> usize;
}

#[aspect]
impl BlockRef<'_> {
    #[inh(child = blocks)]
    fn dept(self) -> usize {
        0
    }

    #[inh(child = blocks)]
    fn level(self) -> usize {
        0
    }

    #[inh(child = blocks)]
    fn size(self) -> usize {
        0
    }
}

fn main() {}
