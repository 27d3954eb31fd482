//! The equations of `attributes`, under `#[ordered]`.

use ag_runtime::prelude::*;

use super::input::{self, balanced, expected};
use crate::harness::{Row, equals, sample};

#[ordered(root = Root)]
mod grammar {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Root {
        pub top: Shape,
    }

    #[derive(Node)]
    pub enum Shape {
        Leaf(i64),
        Fork(Box<Shape>, Box<Shape>),
    }

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn global_min(self) -> i64;
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(child = top)]
        fn global_min(self) -> i64 {
            self.top().min()
        }

        #[syn_attr]
        pub fn total(self) -> i64 {
            self.top().total()
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[syn_attr]
        fn min(self) -> i64 {
            match self.view() {
                ShapeView::Leaf(value) => value,
                ShapeView::Fork(left, right) => left.min().min(right.min()),
            }
        }

        #[syn_attr]
        fn total(self) -> i64 {
            match self.view() {
                ShapeView::Leaf(value) => value - self.global_min(),
                ShapeView::Fork(left, right) => left.total() + right.total(),
            }
        }
    }
}

pub fn row(leaves: usize) -> Row {
    Row::new("ag, ordered", move || {
        let top = convert(balanced(leaves).top);
        let evaluate = |tree: &Tree<grammar::Root>| grammar::evaluate(tree.root()).total;
        sample(
            grammar::Root { top },
            Tree::new,
            evaluate,
            equals(expected(leaves)),
        )
    })
}

/// An ordered module declares its own node types.
fn convert(shape: input::Shape) -> grammar::Shape {
    match shape {
        input::Shape::Leaf(value) => grammar::Shape::Leaf(value),
        input::Shape::Fork(left, right) => {
            grammar::Shape::Fork(Box::new(convert(*left)), Box::new(convert(*right)))
        }
    }
}
