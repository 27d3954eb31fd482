use ag_runtime::prelude::*;

#[derive(Node)]
union Bits {
    int: u32,
    float: f32,
}

#[derive(Node)]
enum Never {}

fn main() {}
