use ag_runtime::prelude::*;

#[derive(Node)]
struct Pair<T> {
    left: T,
    right: T,
}

#[derive(Node)]
struct Name<'source> {
    text: &'source str,
}

fn main() {}
