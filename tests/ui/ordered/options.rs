use ag_runtime::prelude::*;

#[ordered(root = Leaf)]
struct NoModule;

#[ordered]
mod no_root {}

#[ordered(root = Leaf, budgit = 3)]
mod unknown_option {}

#[ordered(root = Leaf)]
mod unknown_root {}

#[ordered(root = Leaf, augment = [Leaf::a -> Twig::b])]
mod two_types {}

#[ordered(root = Leaf, inherits = [depth])]
mod unknown_inherited {
    #[derive(ag_runtime::prelude::Node)]
    struct Leaf;
}

#[ordered(root = Leaf, augment = [Leaf::size -> Leaf::depth])]
mod unknown_attribute {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    struct Leaf;

    #[aspect]
    impl LeafRef<'_> {
        #[syn_attr]
        fn size(self) -> u32 {
            1
        }
    }
}

#[ordered(root = Table)]
mod unsupported {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    struct Table {
        rows: Vec<Vec<Table>>,
        #[cfg(test)]
        note: String,
    }

    mod inner {
        #[derive(ag_runtime::prelude::Node)]
        struct Hidden;
    }
}

fn main() {}
