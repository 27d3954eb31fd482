use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Scopes<'t> {
    #[inh]
    fn declares(self, name: &str) -> bool;

    #[inh(when = true)]
    fn depth(self) -> usize;
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[inh(child = blocks, asker = child)]
    fn declares(self, _name: &str) -> bool {
        true
    }

    #[inh(child = blocks, asker = child)]
    fn declares(self, child: usize, _name: &str) -> bool {
        child > 0
    }

    #[refine(asker = child)]
    fn declares(self, child: AnyRef<'t>, _name: &str) -> bool {
        true
    }

    #[inh(child = blocks, when = self.name() == name)]
    fn declares(self, name: &str) -> bool {
        true
    }

    #[inh(child = blocks, when = self.name())]
    fn declares(self, _name: &str) -> bool {
        true
    }
}

fn main() {}
