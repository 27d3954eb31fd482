//! repmin: how far the leaves of a binary tree are, in sum, above the least of them.

mod attributes;
mod by_hand;
pub mod decorated;
pub mod incremental;
mod input;
pub mod loading;
mod ordered;
mod rebuilt;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Contender, Series, Settings, report_comparison, sample};
use input::{LEAVES, Root, balanced, comb, expected};

pub fn compare(settings: &Settings) {
    let leaves = standard_leaves(settings);
    let contenders = vec![
        row("by hand", leaves, identity, by_hand::evaluate),
        row(
            "by hand, 2 threads",
            leaves,
            identity,
            by_hand::evaluate_on_two,
        ),
        row("ag", leaves, Tree::new, attributes::evaluate),
        row(
            "ag, 2 threads",
            leaves,
            Tree::new,
            attributes::evaluate_on_two,
        ),
        ordered::row(leaves),
        #[cfg(feature = "salsa")]
        row("salsa", leaves, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row(
            "salsa, 2 threads",
            leaves,
            with_salsa::load,
            with_salsa::evaluate_on_two,
        ),
    ];
    report_comparison(settings, "repmin", 2 * leaves, contenders);
}

pub fn growth(settings: &Settings) -> [Series; 2] {
    let (unit, size) = ("leaves", settings.size(100_000, 100));
    [
        Series {
            label: "repmin, wide",
            unit,
            size,
            run: |size| {
                sample(
                    balanced(size),
                    Tree::new,
                    attributes::evaluate,
                    expected(size),
                )
            },
        },
        Series {
            label: "repmin, deep",
            unit,
            size,
            run: |size| sample(comb(size), Tree::new, attributes::evaluate, expected(size)),
        },
    ]
}

fn standard_leaves(settings: &Settings) -> usize {
    settings.size(LEAVES, 1 << 10)
}

fn row<T: 'static>(
    label: &str,
    leaves: usize,
    load: fn(Root) -> T,
    evaluate: fn(&T) -> i64,
) -> Contender<'static> {
    let expected = expected(leaves);
    Contender::new(label, move || {
        sample(balanced(leaves), load, evaluate, expected)
    })
}
