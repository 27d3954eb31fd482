use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Clone)]
struct Total(usize);

fn add_letter(_: &mut Vec<String>, _: char) {}

#[aspect]
impl BlockRef<'_> {
    #[coll(op = |count, more| *count += more)]
    fn without_item(self) -> usize;

    #[coll(op = |total, more| total.0 += more, item = usize)]
    fn without_default(self) -> Total;

    #[coll(op = add_letter)]
    fn wrong_op(self) -> Vec<String>;

    #[coll(op = Vec::push, root = Total)]
    fn wrong_root(self) -> Vec<String>;
}

fn main() {}
