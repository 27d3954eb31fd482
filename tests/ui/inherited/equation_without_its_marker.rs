#![deny(deprecated)]

use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Node)]
struct Unrelated;

#[derive(Node)]
struct Deliberate;

#[aspect]
trait Nesting<'t> {
    #[inh]
    fn depth(self) -> usize {
        0
    }
}

#[aspect]
impl BlockRef<'_> {
    fn depth(self) -> usize {
        1
    }
}

#[aspect]
impl UnrelatedRef<'_> {
    fn depth(self) -> f64 {
        1.0
    }
}

#[aspect]
impl DeliberateRef<'_> {
    fn depth(self) -> usize {
        Nesting::depth(self) + 1
    }
}

fn main() {}
