use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Value)]
struct Generic<'t, T>(BlockRef<'t>, T);

#[derive(Value)]
struct Borrowing<'t>(BlockRef<'t>, &'t str);

#[derive(Value)]
union Either {
    number: u8,
}

#[derive(Clone)]
struct Underived<'t>(BlockRef<'t>);

#[derive(Clone, Value)]
struct Nested<'t>(Vec<Underived<'t>>);

struct Unique;

#[derive(Value)]
struct Uncloned<'t>(BlockRef<'t>, Unique);

#[derive(Clone, Value)]
struct Unhashed<'t>(BlockRef<'t>);

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr]
    fn takes(self, _it: Unhashed<'t>) -> bool {
        true
    }
}

fn main() {}
