use ag_runtime::prelude::*;

#[derive(Node)]
struct Name {
    #[token]
    text: std::rc::Rc<str>,
}

fn main() {}
