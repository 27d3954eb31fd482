//! What is computed, kept, moved and dropped.

use std::sync::Arc;

use ag_runtime::prelude::*;

use crate::support::panic_of;
use repmin::{Root, Shape};

#[ordered(root = Root)]
mod repmin {
    use std::sync::Arc;

    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Root {
        pub top: Shape,
        #[token]
        pub token: Arc<()>,
    }

    #[derive(Node, Debug, PartialEq)]
    pub enum Shape {
        Leaf(i64),
        Fork(Box<Shape>, Box<Shape>),
    }

    /// Not `Clone`. Each holds the root's token, whose count so tells how many are alive.
    pub struct Least(pub i64, #[expect(dead_code)] pub Arc<()>);

    #[aspect]
    trait Context<'t> {
        #[inh]
        fn token(self) -> Arc<()>;

        #[inh(by_ref)]
        fn overall(self) -> Least;
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(child = top)]
        fn token(self) -> Arc<()> {
            self.token().clone()
        }

        #[inh(child = top)]
        fn overall(self) -> Least {
            Least(self.top().least().0, self.token().clone())
        }

        #[syn_attr(uncached)]
        pub fn lowered(self) -> Shape {
            self.top().lowered()
        }
    }

    #[aspect]
    impl ShapeRef<'_> {
        #[syn_attr(by_ref)]
        fn least(self) -> Least {
            let least = match self.view() {
                ShapeView::Leaf(value) => value,
                ShapeView::Fork(left, right) => left.least().0.min(right.least().0),
            };
            Least(least, self.token())
        }

        /// Not `Clone` either, so each must be moved into the next.
        #[syn_attr(uncached)]
        fn lowered(self) -> Shape {
            match self.view() {
                ShapeView::Leaf(_) => {
                    assert!(self.least().0 != 13, "unlucky");
                    Shape::Leaf(self.least().0 - self.overall().0)
                }
                ShapeView::Fork(left, right) => super::fork(left.lowered(), right.lowered()),
            }
        }

        #[syn_attr]
        #[allow(dead_code)]
        pub fn only_on_demand(self) -> i64 {
            panic!("no result needs this")
        }
    }
}

fn fork(left: Shape, right: Shape) -> Shape {
    Shape::Fork(Box::new(left), Box::new(right))
}

fn tree(top: Shape) -> Tree<Root> {
    let token = Arc::new(());
    Tree::new(Root { top, token })
}

#[test]
fn values_need_not_be_clone_and_none_is_left_behind() {
    use Shape::Leaf;
    let tree = tree(fork(Leaf(5), fork(Leaf(3), Leaf(4))));
    let lowered = repmin::evaluate(tree.root()).lowered;
    assert_eq!(Arc::strong_count(tree.root().token()), 1);
    assert_eq!(lowered, fork(Leaf(2), fork(Leaf(0), Leaf(1))));
    assert_eq!(lowered, tree.root().lowered());
}

#[test]
fn only_what_a_later_visit_reads_is_kept() {
    let kept: Vec<_> = repmin::SCHEDULE
        .lines()
        .filter(|it| it.contains("keep"))
        .collect();
    assert_eq!(
        kept,
        [
            "    keep self.least",
            "    keep what _0 keeps, what _1 keeps"
        ]
    );
    assert!(!repmin::SCHEDULE.contains("only_on_demand"));
}

#[test]
fn a_panic_far_down_drops_all_that_was_kept() {
    let leaves = std::iter::once(13).chain(14..100_000).map(Shape::Leaf);
    let tree = tree(leaves.reduce(fork).unwrap());
    assert_eq!(panic_of(|| repmin::evaluate(tree.root())), "unlucky");
    assert_eq!(Arc::strong_count(tree.root().token()), 1);
}

#[test]
fn an_incremental_tree_runs_every_visit_where_a_value_is_not_clone() {
    use Shape::Leaf;
    let (top, token) = (fork(Leaf(5), Leaf(3)), Arc::new(()));
    let mut tree = Tree::incremental(Root { top, token });
    assert_eq!(
        repmin::evaluate(tree.root()).lowered,
        fork(Leaf(2), Leaf(0))
    );
    let mut edit = Edit::new();
    edit.replace(tree.all::<Shape>().last().unwrap().id(), Leaf(9));
    tree.apply(edit).unwrap();
    assert_eq!(
        repmin::evaluate(tree.root()).lowered,
        fork(Leaf(0), Leaf(4))
    );
    assert_eq!(Arc::strong_count(tree.root().token()), 1);
}
