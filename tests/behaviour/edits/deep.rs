//! Very deep trees on a small stack.

use super::change;
use crate::support::on_small_stack;
use ag_runtime::prelude::*;

const DEPTH: i64 = 1_000_000;

#[derive(Node)]
enum Sum {
    Zero,
    Plus(i64, Box<Sum>),
}

#[aspect]
impl SumRef<'_> {
    #[syn_attr]
    fn value(self) -> i64 {
        match self.view() {
            SumView::Zero => 0,
            SumView::Plus(term, rest) => term + rest.value(),
        }
    }
}

/// Ones, and `last` at the bottom.
fn sum(depth: i64, last: i64) -> Sum {
    let bottom = Sum::Plus(last, Box::new(Sum::Zero));
    (1..depth).fold(bottom, |rest, _| Sum::Plus(1, Box::new(rest)))
}

#[test]
fn a_deep_sum_is_evaluated_edited_and_dropped() {
    on_small_stack(|| {
        let mut tree = Tree::incremental(sum(DEPTH, 1));
        assert_eq!(tree.root().value(), DEPTH);
        let bottom = tree.all::<Sum>().next_back().unwrap().id();
        change(&mut tree, |edit| edit.replace(bottom, sum(1, 5)));
        assert_eq!(tree.root().value(), DEPTH + 5);
        let root = tree.root().id();
        change(&mut tree, |edit| edit.replace(root, Sum::Zero));
        assert_eq!(tree.root().value(), 0);
    });
}

#[test]
fn a_deep_sum_is_updated() {
    on_small_stack(|| {
        let mut tree = Tree::incremental(sum(DEPTH / 10, 1));
        assert_eq!(tree.root().value(), DEPTH / 10);
        tree.update(sum(DEPTH / 10, 2));
        assert_eq!(tree.root().value(), DEPTH / 10 + 1);
    });
}

#[test]
fn a_deep_node_is_dropped_with_its_edit() {
    on_small_stack(|| {
        let (mut tree, other) = (Tree::incremental(Sum::Zero), Tree::new(Sum::Zero));
        let mut unapplied = Edit::new();
        unapplied.replace(tree.root().id(), sum(DEPTH, 1));
        drop(unapplied);
        let mut refused = Edit::new();
        refused.update(other.root().id(), sum(DEPTH, 1));
        assert!(tree.apply(refused).is_err());
    });
}
