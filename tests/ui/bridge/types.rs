use ag_runtime::bridge::{FromSyntax, Piece};

struct Plain;

#[derive(Debug)]
enum Kind {
    Call,
}

fn length(piece: Piece<'_>) -> usize {
    piece.bytes().len()
}

#[derive(FromSyntax)]
#[syntax(kind = Kind::Call)]
struct Call {
    number: i64,
    plain: Vec<Plain>,
    nested: Vec<Vec<Call>>,
    #[syntax(with = length)]
    other_type: u8,
    #[syntax(kind = "name", with = length)]
    other_items: Vec<u8>,
    #[syntax(default)]
    no_default: Plain,
}

#[derive(FromSyntax)]
#[syntax(kind = Kind::Cal)]
struct Misspelt;

#[derive(ag_runtime::Node, FromSyntax)]
#[syntax(kind = Kind::Call)]
struct Numbers {
    #[list]
    numbers: std::collections::VecDeque<u8>,
}

fn main() {}
