use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[inh]
    fn declared_in_an_impl(self) -> usize;

    #[inh]
    fn without_a_child(self) -> usize {
        0
    }
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize;

    #[inh(child = _)]
    fn equation_for_every_node(self) -> usize {
        0
    }
}

#[aspect(extends = BlockRef)]
trait ForBlocks<'t> {
    #[inh]
    fn for_one_type(self) -> usize;
}

fn main() {}
