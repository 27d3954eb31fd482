use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn depth(self) -> usize {
        "none"
    }
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    fn size(self) -> usize {
        self.name()
    }

    #[inh(child = blocks)]
    fn depth(self) -> usize {
        self.dept() + 1
    }

    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;

    #[contributes(BlockRef::names, when = self.name().len())]
    fn as_name(self) -> String {
        self.name()
    }
}

fn main() {}
