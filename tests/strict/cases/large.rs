//! More nested node types than rustc's recursion limit would let it prove `Send`. They come from a
//! macro, and most of what is derived for them goes unused.

use ag_runtime::prelude::*;

macro_rules! chain {
    ($last:ident) => {
        #[derive(Node)]
        pub(crate) enum $last {
            End(u8),
        }

        impl $last {
            fn sample() -> Self {
                Self::End(0)
            }
        }
    };
    ($outer:ident $inner:ident $($rest:ident)*) => {
        #[derive(Node)]
        pub(crate) struct $outer(Option<Box<$inner>>);

        impl $outer {
            fn sample() -> Self {
                Self(Some(Box::new($inner::sample())))
            }
        }

        chain!($inner $($rest)*);
    };
}

chain!(
    T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12 T13 T14 T15 T16 T17 T18 T19 T20
    T21 T22 T23 T24 T25 T26 T27 T28 T29 T30 T31 T32 T33 T34 T35 T36 T37 T38 T39 T40
);

#[aspect]
impl T1Ref<'_> {
    #[syn_attr]
    #[higher_order]
    fn copy(self) -> T1 {
        self.to_node()
    }
}

#[test]
fn forty_nested_types_load_and_copy() {
    let tree = Tree::new(T1::sample());
    assert_eq!(tree.root().copy().descendants().count(), 39);
}

#[test]
fn forty_nested_types_are_edited() {
    let mut tree = Tree::incremental(T1::sample());
    tree.update(T1(None));
    let root = tree.root().id();
    let edit = Edit::from(Edit::new().insert(root, T1Ref::FIELD_0, 0, T2::sample()));
    std::thread::scope(|scope| scope.spawn(|| tree.apply(edit)).join().unwrap()).unwrap();
    assert_eq!(tree.root().copy().descendants().count(), 39);
}
