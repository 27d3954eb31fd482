use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Word<'a>(&'a str);

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr]
    fn word(self) -> Word<'t> {
        Word(self.name())
    }
}

fn main() {}
