use ag_runtime::bridge::FromSyntax;

#[derive(FromSyntax)]
#[syntax(knid = "call")]
struct Misspelt;

#[derive(FromSyntax)]
#[syntax]
struct Empty;

#[derive(FromSyntax)]
#[syntax(kind = "expression")]
enum OnAnEnum {
    Name,
}

#[derive(FromSyntax)]
enum Variants {
    #[syntax(field = "left")]
    Misplaced,
    #[syntax(kind)]
    NoValue,
    #[syntax(other = true)]
    NeedlessValue,
    #[syntax(kind = "a", kind = "b")]
    Twice,
    #[syntax(kind = [])]
    NoKinds,
    #[syntax(kind = 7)]
    Number,
    #[syntax(kind = "c" token = "d")]
    NoComma,
    #[syntax("call")]
    NoWord,
}

#[derive(FromSyntax)]
#[syntax(kind = "call")]
struct Fields(
    #[syntax(field)] String,
    #[syntax(field = name)] String,
    #[syntax(with = "parse")] u32,
    #[syntax(default, kind = "number")] u32,
    #[syntax(missing)] bool,
);

/// A type with a mistake causes no more errors where it is used.
#[derive(FromSyntax)]
#[syntax(kind = "program")]
struct Program(Vec<Fields>, Variants);

#[derive(FromSyntax)]
enum Skipped {
    #[syntax(skip, kind = "call")]
    Both,
}

fn main() {}
