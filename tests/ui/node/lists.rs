use ag_runtime::prelude::*;
use std::collections::VecDeque;

#[derive(Node)]
struct Unmarked(VecDeque<Unmarked>);

#[derive(Node)]
struct NoList(#[list] String);

#[derive(Node)]
struct Marked {
    #[list]
    items: VecDeque<u8>,
}

#[derive(Node)]
struct Pair([Marked; 2]);

fn lengthen(pair: Id<Pair>, marked: Marked) {
    Edit::new().insert(pair, PairRef::FIELD_0, 0, marked);
}

fn main() {}
