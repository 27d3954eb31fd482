use ag_runtime::prelude::*;

use std::collections::{HashSet, LinkedList};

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
    fn linked(self) -> LinkedList<BlockRef<'t>> {
        LinkedList::new()
    }

    #[syn_attr(by_ref)]
    fn first(self) -> Option<BlockRef<'t>> {
        None
    }

    #[syn_attr]
    fn is_among(self, others: &HashSet<BlockRef<'t>>) -> bool {
        others.contains(&self)
    }

    #[syn_attr(uncached, open)]
    fn label(self) -> &'t str {
        self.name()
    }

    #[refine]
    fn label(self) -> &'t str {
        refined()
    }

    #[syn_attr]
    fn find(self, _name: Option<&str>) -> bool {
        false
    }
}

fn main() {}
