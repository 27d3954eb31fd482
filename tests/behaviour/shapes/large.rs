//! Wide enums and large nodes, deep on a small stack.

use ag_runtime::prelude::*;

macro_rules! wide {
    ($($variant:ident)*) => {
        #[derive(Node)]
        #[allow(dead_code)]
        enum Wide {
            Leaf,
            Not(Box<Wide>),
            $($variant(String, Vec<Wide>, Option<Box<Wide>>, #[position] std::ops::Range<usize>),)*
        }
    };
}
wide! {
    A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9
    D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9
}

#[derive(Node)]
struct Small {
    large: Option<Box<Large>>,
    listed: Vec<Large>,
}

#[derive(Node)]
struct Large {
    #[token]
    table: [u8; 64 << 10],
    next: Small,
}

/// Whether a check falls just above the end of the stack depends on its size.
fn on_many_stacks(test: fn()) {
    for kib in (1024..1400).step_by(96) {
        let builder = std::thread::Builder::new().stack_size(kib << 10);
        builder.spawn(test).unwrap().join().unwrap();
    }
}

fn load_copy_and_compare<R: Node>(make: fn() -> R, nodes: usize) {
    let mut tree = Tree::incremental(make());
    let (root, copy) = (tree.root().id(), tree.root().to_node());
    tree.update(copy);
    tree.apply(Edit::new().replace(root, make())).unwrap();
    drop(std::mem::take(Edit::new().update(root, make())));
    assert_eq!(tree.root().descendants().count(), nodes);
}

#[test]
fn a_wide_enum_is_deep() {
    fn make() -> Wide {
        (0..3000).fold(Wide::Leaf, |inner, _| Wide::Not(inner.into()))
    }
    on_many_stacks(|| load_copy_and_compare(make, 3000));
}

#[test]
fn a_large_node_is_deep() {
    fn around(next: Small, depth: u32) -> Small {
        let table = [0; 64 << 10];
        let (mut large, mut listed) = (None, Vec::new());
        match depth % 2 {
            0 => large = Some(Box::new(Large { table, next })),
            _ => listed.push(Large { table, next }),
        }
        Small { large, listed }
    }
    fn make() -> Small {
        let (large, listed) = (None, Vec::new());
        (0..40).fold(Small { large, listed }, around)
    }
    on_many_stacks(|| load_copy_and_compare(make, 80));
}
