use ag_runtime::prelude::*;

use std::rc::Rc;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    fn title(self) -> Rc<str> {
        self.name().into()
    }
}

fn main() {}
