//! liveness: the variables that are live before each statement, in nested loops.

mod attributes;
mod by_hand;
mod input;
#[cfg(feature = "salsa")]
mod with_salsa;

use std::convert::identity;

use ag_runtime::prelude::*;

use crate::harness::{Comparison, Ratio, Row, Sample, Settings, equals, sample, sample_with_edit};
use input::{Program, Size};

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let size = settings.size(
        Size::STANDARD,
        Size {
            functions: 4,
            ..Size::STANDARD
        },
    );
    let tracked = Row::new("ag, tracked", move || {
        let (program, check, live) = (
            size.program(),
            equals(expected(size)),
            expected_after_edit(size),
        );
        let edit = |tree: &mut _| assert_eq!(attributes::edit_last_statement(tree), live);
        sample_with_edit(
            program,
            Tree::incremental,
            attributes::evaluate,
            check,
            edit,
        )
    });
    let rows = vec![
        row("by hand", size, identity, by_hand::evaluate),
        row("by hand", size, identity, by_hand::evaluate_on_two).with_two_threads(),
        row("ag", size, Tree::new, attributes::evaluate),
        row("ag", size, Tree::new, attributes::evaluate_on_two).with_two_threads(),
        tracked,
        #[cfg(feature = "salsa")]
        row("salsa", size, with_salsa::load, with_salsa::evaluate),
        #[cfg(feature = "salsa")]
        row("salsa", size, with_salsa::load, with_salsa::evaluate_on_two).with_two_threads(),
    ];
    let mut ratios = vec![
        Ratio::evaluation("ag", "by hand").at_most(3.0),
        Ratio::evaluation("salsa", "by hand"),
        Ratio::whole("ag", "by hand").at_most(4.0),
        Ratio::two_threads("ag", "by hand"),
        Ratio::bytes_a_node("ag", size.nodes()).at_most(94.0),
    ];
    ratios.extend(Ratio::tracking("ag, tracked", "ag"));
    let title = "liveness".into();
    vec![Comparison {
        title,
        rows,
        ratios,
    }]
}

pub fn growth(settings: &Settings) -> [Comparison; 2] {
    fn run(functions: usize, statements: usize) -> Sample {
        let size = Size {
            functions,
            statements,
        };
        sample(
            size.program(),
            Tree::new,
            attributes::evaluate,
            equals(expected(size)),
        )
    }
    let wide = |functions| run(functions, Size::STANDARD.statements);
    let deep = |statements| run(1, statements);
    [
        Comparison::growth("liveness, wide", settings.size(200, 2), "functions", wide),
        Comparison::growth(
            "liveness, deep",
            settings.size(40_000, 200),
            "statements",
            deep,
        ),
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

/// What [`attributes::edit_last_statement`] must give.
fn expected_after_edit(size: Size) -> u64 {
    let mut function = Size {
        functions: 1,
        ..size
    }
    .program()
    .functions
    .remove(0);
    let last = &mut function.statements[size.statements - 1];
    (last.left, last.right) = (0, 0);
    by_hand::live_in(&function)[size.statements - 1]
}

fn row<T: 'static>(
    label: &str,
    size: Size,
    load: fn(Program) -> T,
    evaluate: fn(&T) -> u64,
) -> Row {
    Row::new(label, move || {
        sample(size.program(), load, evaluate, equals(expected(size)))
    })
}
