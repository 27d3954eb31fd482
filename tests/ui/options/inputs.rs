use ag_runtime::prelude::*;

#[derive(Node)]
struct Project;

#[aspect]
impl ProjectRef<'_> {
    #[syn_attr(input, uncached)]
    fn not_stored(self) -> u32 {
        0
    }

    #[syn_attr(input)]
    #[circular(bottom = 0)]
    fn on_a_cycle(self) -> u32 {
        0
    }

    #[syn_attr(input)]
    fn without_a_body(self) -> u32;

    #[coll(op = Vec::push, over = |it| [it])]
    fn without_a_root(self) -> Vec<u32>;
}

fn main() {}
