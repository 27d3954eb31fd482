//! names: binds each use of a name in nested blocks, and collects the uses of each declaration.

mod attributes;
mod by_hand;
mod input;
pub mod strategies;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Comparison, Ratio, Row, Sample, Settings, equals, sample, sample_with_edit};
use attributes::{Analysis, cached::Cached, uncached::Uncached};
use input::{Nesting, Outcome, Program};

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let nesting = settings.size(
        Nesting::STANDARD,
        Nesting {
            width: 4,
            levels: 4,
        },
    );
    let tracked = Row::new("ag, tracked", move || {
        let (program, expected) = (nesting.program(), nesting.expected());
        let edit =
            |tree: &mut _| assert_eq!(Cached::misspell_last_use(tree), expected.problems + 1);
        sample_with_edit(
            program,
            Tree::incremental,
            Cached::evaluate,
            equals(expected),
            edit,
        )
    });
    let rows = vec![
        row("by hand", nesting, identity, by_hand::evaluate),
        row("by hand", nesting, identity, by_hand::evaluate_on_two).with_two_threads(),
        row("ag", nesting, Tree::new, Cached::evaluate),
        row("ag", nesting, Tree::new, Cached::evaluate_on_two).with_two_threads(),
        tracked,
        row(
            "ag, uncached lookup",
            nesting,
            Tree::new,
            Uncached::evaluate,
        ),
        row(
            "ag, uncached lookup",
            nesting,
            Tree::new,
            Uncached::evaluate_on_two,
        )
        .with_two_threads(),
        #[cfg(feature = "salsa")]
        row("salsa", nesting, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row(
            "salsa",
            nesting,
            with_salsa::load,
            with_salsa::evaluate_on_two,
        )
        .with_two_threads(),
    ];
    let mut ratios = vec![
        Ratio::evaluation("ag", "by hand").at_most(1.5),
        Ratio::evaluation("ag, uncached lookup", "by hand"),
        Ratio::evaluation("salsa", "by hand"),
        Ratio::whole("ag", "by hand").at_most(2.0),
        Ratio::two_threads("ag", "by hand"),
        Ratio::bytes_a_node("ag", nesting.nodes()).at_most(127.0),
    ];
    ratios.extend(Ratio::tracking("ag, tracked", "ag"));
    let title = "names".into();
    vec![Comparison {
        title,
        rows,
        ratios,
    }]
}

/// With `lookup` cached: uncached, each use in a deep nest walks all the way up.
pub fn growth(settings: &Settings) -> [Comparison; 2] {
    fn run(width: usize, levels: usize) -> Sample {
        let nesting = Nesting { width, levels };
        sample(
            nesting.program(),
            Tree::new,
            Cached::evaluate,
            equals(nesting.expected()),
        )
    }
    let size = settings.size(2_000, 10);
    [
        Comparison::growth("names, wide", size, "blocks", |width| run(width, 2)),
        Comparison::growth("names, deep", size, "blocks", |levels| run(1, levels)),
    ]
}

fn row<T: 'static>(
    label: &str,
    nesting: Nesting,
    load: fn(Program) -> T,
    evaluate: fn(&T) -> Outcome,
) -> Row {
    Row::new(label, move || {
        sample(
            nesting.program(),
            load,
            evaluate,
            equals(nesting.expected()),
        )
    })
}
