//! liveness: the variables that are live before each statement, in nested loops.

mod attributes;
mod by_hand;
mod input;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Contender, Sample, Series, Settings, report_comparison, sample};
use input::{Program, Size};

pub fn compare(settings: &Settings) {
    let size = settings.size(
        Size::STANDARD,
        Size {
            functions: 4,
            ..Size::STANDARD
        },
    );
    let contenders = vec![
        row("by hand", size, identity, by_hand::evaluate),
        row(
            "by hand, 2 threads",
            size,
            identity,
            by_hand::evaluate_on_two,
        ),
        row("ag", size, Tree::new, attributes::evaluate),
        row(
            "ag, 2 threads",
            size,
            Tree::new,
            attributes::evaluate_on_two,
        ),
        #[cfg(feature = "salsa")]
        row("salsa", size, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row(
            "salsa, 2 threads",
            size,
            with_salsa::load,
            with_salsa::evaluate_on_two,
        ),
    ];
    report_comparison(settings, "liveness", size.nodes(), contenders);
}

pub fn growth(settings: &Settings) -> [Series; 2] {
    fn run(size: Size) -> Sample {
        sample(
            size.program(),
            Tree::new,
            attributes::evaluate,
            expected(size),
        )
    }
    [
        Series {
            label: "liveness, wide",
            unit: "functions",
            size: settings.size(200, 2),
            run: |functions| {
                run(Size {
                    functions,
                    ..Size::STANDARD
                })
            },
        },
        Series {
            label: "liveness, deep",
            unit: "statements",
            size: settings.size(40_000, 200),
            run: |statements| {
                run(Size {
                    functions: 1,
                    statements,
                })
            },
        },
    ]
}

/// The number of live variables, summed over all statements. The functions are all alike.
fn expected(size: Size) -> u64 {
    let one = by_hand::evaluate(
        &Size {
            functions: 1,
            ..size
        }
        .program(),
    );
    let all = one * size.functions as u64;
    assert!(size != Size::STANDARD || all == 19_568_000);
    all
}

fn row<T: 'static>(
    label: &str,
    size: Size,
    load: fn(Program) -> T,
    evaluate: fn(&T) -> u64,
) -> Contender<'static> {
    let expected = expected(size);
    Contender::new(label, move || {
        sample(size.program(), load, evaluate, expected)
    })
}
