//! Fails inside a `catch`, which cannot take the failure where a panic aborts.

use ag_runtime::{catch, prelude::*};

#[derive(Node)]
struct Constant;

#[aspect]
impl ConstantRef<'_> {
    #[syn_attr]
    fn value(self) -> i64 {
        self.value() + 1
    }
}

fn main() {
    let _ = catch(|| Tree::new(Constant).root().value());
}
