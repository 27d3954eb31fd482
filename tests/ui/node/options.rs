use ag_runtime::prelude::*;

#[derive(Node)]
#[node(view = Shape)]
struct NoEnum;

#[derive(Node)]
#[node(handle)]
struct NoValue;

#[derive(Node)]
#[node(handle = One, handle = Two)]
struct Twice;

#[derive(Node)]
#[node]
struct Bare;

#[derive(Debug, Token)]
#[token(positon)]
struct Misspelt;

#[derive(Token)]
union Bits {
    int: u32,
}

#[derive(Token)]
struct NotDebug;

struct Opaque;

#[derive(Node)]
#[node(position = Opaque)]
struct Declares(Vec<(u8, Opaque)>);

fn main() {}
