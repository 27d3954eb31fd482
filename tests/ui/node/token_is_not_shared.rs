use ag_runtime::prelude::*;

#[derive(Node)]
struct Name {
    #[token]
    text: std::rc::Rc<str>,
}

#[derive(Node)]
struct Call {
    function: Name,
}

#[aspect]
impl CallRef<'_> {
    #[syn_attr]
    fn length(self) -> usize {
        self.function().text().len()
    }
}

fn main() {}
