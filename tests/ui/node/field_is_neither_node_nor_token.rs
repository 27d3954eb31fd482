use ag_runtime::prelude::*;

struct Span(u32, u32);

#[derive(Node)]
struct Name {
    span: Span,
}

#[derive(Node)]
enum Item {
    Spans(Vec<Span>),
    Table { entries: std::collections::HashMap<String, i32> },
}

fn uses(name: NameRef<'_>, item: ItemRef<'_>) {
    let _ = (name.span(), item.view());
}

fn main() {}
