use ag_runtime::prelude::*;

struct Plain;

#[derive(Node)]
struct Wrapper<T>(T);

#[derive(Node)]
struct Holder(Wrapper<Plain>);

fn main() {}
