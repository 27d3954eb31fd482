use ag_runtime::prelude::*;

#[derive(Clone, Copy)]
struct NameRef<'a>(&'a str);

#[aspect]
impl NameRef<'_> {
    #[syn_attr]
    fn length(self) -> usize {
        self.0.len()
    }
}

fn main() {}
