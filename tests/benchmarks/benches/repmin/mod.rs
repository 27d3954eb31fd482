//! repmin: how far the leaves of a binary tree are, in sum, above the least of them.

mod attributes;
mod by_hand;
pub mod decorated;
pub mod edits;
mod in_arena;
mod input;
pub mod loading;
mod ordered;
mod rebuilt;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Comparison, Ratio, Row, Sample, Settings, equals, sample, sample_with_edit};
use input::{LEAVES, Root, balanced, comb, expected};

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let leaves = standard_leaves(settings);
    let arena = |evaluate: fn(&in_arena::Arena) -> i64| {
        Row::new("arena", move || {
            let arena = in_arena::Arena::new(&balanced(leaves));
            sample(arena, identity, evaluate, equals(expected(leaves)))
        })
    };
    let tracked = Row::new("ag, tracked", move || {
        let (input, total) = (balanced(leaves), expected(leaves));
        let edit = |tree: &mut _| assert_eq!(attributes::raise_last_leaf(tree), total + 1);
        sample_with_edit(
            input,
            Tree::incremental,
            attributes::evaluate,
            equals(total),
            edit,
        )
    });
    let rows = vec![
        arena(in_arena::evaluate),
        arena(in_arena::evaluate_on_two).with_two_threads(),
        row("boxes", leaves, identity, by_hand::evaluate),
        row("boxes", leaves, identity, by_hand::evaluate_on_two).with_two_threads(),
        row("ag", leaves, Tree::new, attributes::evaluate),
        row("ag", leaves, Tree::new, attributes::evaluate_on_two).with_two_threads(),
        tracked,
        ordered::row(leaves),
        #[cfg(feature = "salsa")]
        row("salsa", leaves, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row(
            "salsa",
            leaves,
            with_salsa::load,
            with_salsa::evaluate_on_two,
        )
        .with_two_threads(),
    ];
    let mut ratios = vec![
        Ratio::evaluation("ag", "arena").at_most(6.0),
        Ratio::evaluation("ag, ordered", "arena"),
        Ratio::evaluation("salsa", "arena"),
        Ratio::whole("ag", "boxes"),
        Ratio::two_threads("ag", "arena"),
        Ratio::bytes_a_node("ag", 2 * leaves).at_most(64.0),
    ];
    ratios.extend(Ratio::tracking("ag, tracked", "ag"));
    let title = "repmin".into();
    vec![Comparison {
        title,
        rows,
        ratios,
    }]
}

pub fn growth(settings: &Settings) -> [Comparison; 2] {
    fn run(root: Root, leaves: usize) -> Sample {
        sample(
            root,
            Tree::new,
            attributes::evaluate,
            equals(expected(leaves)),
        )
    }
    let size = settings.size(100_000, 100);
    [
        Comparison::growth("repmin, wide", size, "leaves", |size| {
            run(balanced(size), size)
        }),
        Comparison::growth("repmin, deep", size, "leaves", |size| run(comb(size), size)),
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
) -> Row {
    Row::new(label, move || {
        sample(balanced(leaves), load, evaluate, equals(expected(leaves)))
    })
}
