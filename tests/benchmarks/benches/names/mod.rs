//! names: binds each use of a name in nested blocks, and collects the uses of each declaration.

mod attributes;
mod by_hand;
mod input;
pub mod strategies;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Contender, Sample, Series, Settings, report_comparison, sample};
use attributes::{Analysis, cached::Cached, uncached::Uncached};
use input::{Nesting, Outcome, Program};

pub fn compare(settings: &Settings) {
    let nesting = settings.size(
        Nesting::STANDARD,
        Nesting {
            width: 4,
            levels: 4,
        },
    );
    let contenders = vec![
        row("by hand", nesting, identity, by_hand::evaluate),
        row(
            "by hand, 2 threads",
            nesting,
            identity,
            by_hand::evaluate_on_two,
        ),
        row("ag, cached lookup", nesting, Tree::new, Cached::evaluate),
        row(
            "ag, cached lookup, 2 threads",
            nesting,
            Tree::new,
            Cached::evaluate_on_two,
        ),
        row(
            "ag, uncached lookup",
            nesting,
            Tree::new,
            Uncached::evaluate,
        ),
        row(
            "ag, uncached lookup, 2 threads",
            nesting,
            Tree::new,
            Uncached::evaluate_on_two,
        ),
        #[cfg(feature = "salsa")]
        row("salsa", nesting, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row(
            "salsa, 2 threads",
            nesting,
            with_salsa::load,
            with_salsa::evaluate_on_two,
        ),
    ];
    report_comparison(settings, "names", nesting.nodes(), contenders);
}

/// With `lookup` cached: uncached, each use in a deep nest walks all the way up.
pub fn growth(settings: &Settings) -> [Series; 2] {
    fn run(nesting: Nesting) -> Sample {
        sample(
            nesting.program(),
            Tree::new,
            Cached::evaluate,
            nesting.expected(),
        )
    }
    let (unit, size) = ("blocks", settings.size(2_000, 10));
    [
        Series {
            label: "names, wide",
            unit,
            size,
            run: |width| run(Nesting { width, levels: 2 }),
        },
        Series {
            label: "names, deep",
            unit,
            size,
            run: |levels| run(Nesting { width: 1, levels }),
        },
    ]
}

fn row<T: 'static>(
    label: &str,
    nesting: Nesting,
    load: fn(Program) -> T,
    evaluate: fn(&T) -> Outcome,
) -> Contender<'static> {
    let expected = nesting.expected();
    Contender::new(label, move || {
        sample(nesting.program(), load, evaluate, expected)
    })
}
