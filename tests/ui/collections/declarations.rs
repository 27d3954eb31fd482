use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[aspect]
impl BlockRef<'_> {
    #[coll]
    fn without_op(self) -> Vec<String>;

    #[coll(op = Vec::push)]
    fn with_a_parameter(self, depth: usize) -> Vec<String>;

    #[coll(op = Vec::push, strategy = one_phase)]
    #[circular(bottom = Vec::new())]
    fn circular_at_once(self) -> Vec<String>;

    #[coll(op = Vec::push, strategy = one_phase, by_ref)]
    fn lent_at_once(self) -> Vec<String>;
}

#[aspect]
trait Everywhere<'t> {
    #[coll(op = Vec::push)]
    fn on_every_node(self) -> Vec<String>;
}

fn main() {}
