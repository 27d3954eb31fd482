//! Two recursive passes over the boxes.

use super::input::{Root, Shape};
use crate::harness::on_two_threads;

pub fn evaluate(root: &Root) -> i64 {
    total(&root.top, min(&root.top))
}

pub fn evaluate_on_two(root: &Root) -> i64 {
    let Shape::Fork(left, right) = &root.top else {
        return evaluate(root);
    };
    on_two_threads(|| {
        let (a, b) = rayon::join(|| min(left), || min(right));
        let least = a.min(b);
        let (a, b) = rayon::join(|| total(left, least), || total(right, least));
        a + b
    })
}

fn min(shape: &Shape) -> i64 {
    match shape {
        Shape::Leaf(value) => *value,
        Shape::Fork(left, right) => min(left).min(min(right)),
    }
}

fn total(shape: &Shape, least: i64) -> i64 {
    match shape {
        Shape::Leaf(value) => value - least,
        Shape::Fork(left, right) => total(left, least) + total(right, least),
    }
}
