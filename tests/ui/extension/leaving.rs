use ag_runtime::prelude::*;
use ag_runtime::decorators::chain;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    #[decorate(chain(0))]
    fn start(self) -> usize;

    #[syn_attr(leaving = name)]
    fn of_no_chain(self) -> usize;

    #[syn_attr(leaving = start)]
    fn with_a_body(self) -> usize {
        0
    }

    #[syn_attr(leaving = start)]
    fn of_another_type(self) -> u8;

    #[syn_attr(leaving = start, by_ref)]
    fn lent(self) -> usize;
}

fn main() {}
