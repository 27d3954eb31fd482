use ag_runtime::prelude::*;

struct Program;

fn load() {
    let _ = Tree::new(Program);
}

fn main() {}
