use ag_runtime::prelude::*;

#[derive(Node)]
#[token]
struct OnTheType {
    name: String,
}

#[derive(Node)]
enum OnAVariant {
    #[token]
    Name(String),
}

#[derive(Node)]
#[node(krate = ag_runtime)]
struct OnFields {
    #[token(by_ref)]
    with_options: String,
    #[token]
    #[position]
    both: usize,
    #[node(crate = ag_runtime)]
    name: String,
}

fn main() {}
