use ag_runtime::prelude::*;

use std::collections::HashMap;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr]
    fn title(self) -> &'t str {
        self.name()
    }

    #[syn_attr]
    fn by_name(self) -> HashMap<String, BlockRef<'t>> {
        HashMap::new()
    }

    #[syn_attr(by_ref)]
    fn all(self) -> Vec<BlockRef<'t>> {
        Vec::new()
    }

    #[syn_attr]
    fn find(self, _name: Option<&str>) -> bool {
        false
    }
}

fn main() {}
