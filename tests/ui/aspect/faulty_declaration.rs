use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Context<'t> {
    #[inh]
    fn title(self) -> &str;
}

#[aspect]
impl BlockRef<'_> {
    #[inh(child = blocks)]
    fn title(self) -> String {
        self.title().to_uppercase()
    }

    #[coll(op = Vec::push)]
    fn names(self, depth: usize) -> Vec<String>;

    #[contributes(BlockRef::names)]
    fn as_name(self) -> String {
        self.name().into()
    }
}

fn main() {}
