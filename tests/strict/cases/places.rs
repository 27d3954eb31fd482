//! Grammars inside functions and macros.

use ag_runtime::prelude::*;

#[test]
fn in_a_function() {
    #[derive(Node)]
    struct Chain(Option<Box<Chain>>);

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn depth(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl ChainRef<'_> {
        #[inh(child = _0)]
        fn depth(self) -> u32 {
            self.depth() + 1
        }
    }

    let tree = Tree::new(Chain(Some(Box::new(Chain(None)))));
    assert_eq!(
        tree.all::<Chain>().map(Context::depth).collect::<Vec<_>>(),
        [0, 1]
    );
}

macro_rules! language {
    ($vis:vis $name:ident, $number:ty, $($variant:ident),*) => {
        #[derive(Node)]
        $vis enum $name {
            Leaf($number),
            $($variant(Box<$name>, Box<$name>)),*
        }
    };
}

language!(pub(crate) Formula, i32, Plus, Times);

macro_rules! declare {
    ($(#[$meta:meta])* $vis:vis $name:ident($key:ident: $ty:ty) -> $output:ty, $handle:ty) => {
        #[aspect]
        impl $handle {
            $(#[$meta])*
            $vis fn $name(self, $key: $ty) -> $output;
        }
    };
}

declare!(#[syn_attr] pub(crate) value(unit: &str) -> i32, FormulaRef<'_>);

macro_rules! equations {
    ($unit:ident: $($pattern:pat => $body:block)*) => {
        #[aspect]
        impl FormulaRef<'_> {
            $(
                #[eq(on = $pattern)]
                fn value(self, $unit: &str) -> i32 $body
            )*

            #[refine(on = FormulaView::Leaf(_))]
            fn value(self, unit: &str) -> i32 {
                refined(unit) + i32::from(self.parent().is_none())
            }
        }
    };
}

equations! {
    unit:
    FormulaView::Leaf(number) => { if unit == "dozen" { 12 * number } else { number } }
    FormulaView::Plus(left, right) => { left.value(unit) + right.value(unit) }
    FormulaView::Times(left, right) => { left.value(unit) * right.value("") }
}

#[test]
fn in_macros() {
    let leaf = |number| Box::new(Formula::Leaf(number));
    let tree = Tree::new(Formula::Times(
        Box::new(Formula::Plus(leaf(1), leaf(2))),
        leaf(2),
    ));
    assert_eq!(tree.root().value("dozen"), 72);
    assert_eq!(Tree::new(*leaf(1)).root().value(""), 2);
}

mod elsewhere {
    #[ag_runtime::aspect(extends = super::FormulaRef)]
    trait OnlyRules<'t> {
        #[eq]
        fn value(self, _: &str) -> i32 {
            0
        }
    }
}
