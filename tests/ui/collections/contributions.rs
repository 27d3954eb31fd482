use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Node)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
}

#[aspect]
impl BlockRef<'_> {
    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;

    #[syn_attr]
    fn size(self) -> usize {
        1
    }
}

#[aspect]
impl ExprRef<'_> {
    #[contributes(names)]
    fn without_the_handle(self) -> String {
        String::new()
    }

    #[contributes(BlockRef::name_list)]
    fn unknown_collection(self) -> String {
        String::new()
    }

    #[contributes(BlockRef::size)]
    fn not_a_collection(self) -> usize {
        1
    }

    #[contributes(BlockRef::names)]
    fn wrong_item(self) -> usize {
        1
    }

    #[contributes(BlockRef::names, to = self)]
    fn wrong_receiver(self) -> String {
        String::new()
    }

    #[contributes(BlockRef::names)]
    fn with_a_parameter(self, name: String) -> String {
        name
    }
}

fn main() {}
