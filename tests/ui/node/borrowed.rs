use ag_runtime::prelude::*;

#[derive(Node)]
struct Name<'src> {
    #[token]
    text: &'src str,
}

#[derive(Debug, Token)]
struct Literal<'src>(&'src str);

#[derive(Node)]
struct Bytes<'src>(&'src [u8]);

fn main() {}
