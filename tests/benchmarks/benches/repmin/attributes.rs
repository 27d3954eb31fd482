//! Cached `min` and `total` on every node, and inherited `global_min`.

use ag_runtime::prelude::*;

use super::input::*;
use crate::harness::on_two_threads;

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
}

#[aspect]
impl ShapeRef<'_> {
    #[syn_attr]
    pub fn min(self) -> i64 {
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

pub fn evaluate(tree: &Tree<Root>) -> i64 {
    tree.root().top().total()
}

/// The equations are the same: the threads start from different halves of the tree.
pub fn evaluate_on_two(tree: &Tree<Root>) -> i64 {
    on_two_threads(|| {
        if let ShapeView::Fork(left, right) = tree.root().top().view() {
            rayon::join(|| left.min(), || right.min());
            rayon::join(|| left.total(), || right.total());
        }
        evaluate(tree)
    })
}

/// Adds one to the last leaf, and asks again.
pub fn raise_last_leaf(tree: &mut Tree<Root>) -> i64 {
    let mut shape = tree.root().top();
    let (leaf, value) = loop {
        match shape.view() {
            ShapeView::Fork(_, right) => shape = right,
            ShapeView::Leaf(value) => break (shape.id(), value),
        }
    };
    let raised = tree.apply(Edit::new().set(leaf, ShapeRef::LEAF_0, value + 1));
    raised.expect("the leaf is in the tree");
    evaluate(tree)
}
