use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
trait Context<'t> {
    #[inh]
    #[circular(bottom = self.parent().is_none())]
    fn live(self) -> bool;
}

#[aspect]
impl BlockRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn reachable(self) -> bool {
        true
    }

    #[inh(child = blocks)]
    #[circular(bottom = false)]
    fn live(self) -> bool {
        true
    }
}

fn main() {}
