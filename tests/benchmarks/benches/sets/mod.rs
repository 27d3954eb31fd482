//! sets: nullable, FIRST and FOLLOW of a real grammar, by the equations of `examples/grammar-sets`.

mod by_hand;

use std::convert::identity;
use std::path::{Path, PathBuf};

use ag_runtime::prelude::*;
use grammar_sets::Terminals;
use grammar_sets::grammar::{Grammar, RuleRef};

use crate::harness::{Comparison, Ratio, Row, Settings, sample};

/// For each rule.
#[derive(Debug, PartialEq)]
struct Sets {
    nullable: Vec<bool>,
    first: Vec<Terminals>,
    follow: Vec<Terminals>,
}

pub fn compare(settings: &Settings) -> Vec<Comparison> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let small = project.join("examples/grammar-sets/grammars/calculator.y");
    let chosen = std::env::var_os("YACC_GRAMMAR").map(PathBuf::from);
    let Some(path) = settings.size(chosen, Some(small)) else {
        println!("\nsets: set YACC_GRAMMAR to the absolute path of a Yacc file");
        return Vec::new();
    };
    let rows = vec![
        row("by hand", &path, identity, by_hand::iterate),
        row(
            "by hand, on a graph",
            &path,
            identity,
            by_hand::iterate_on_graph,
        ),
        row("ag", &path, Tree::new, evaluate),
    ];
    let ratios = vec![
        Ratio::evaluation("ag", "by hand").at_most(1.0),
        Ratio::evaluation("ag", "by hand, on a graph"),
        Ratio::whole("ag", "by hand"),
    ];
    let title = format!("sets of {}", path.file_name().unwrap_or_default().display());
    vec![Comparison {
        title,
        rows,
        ratios,
    }]
}

fn evaluate(tree: &Tree<Grammar>) -> Sets {
    let rules = || tree.root().rules().iter();
    Sets {
        nullable: rules().map(RuleRef::nullable).collect(),
        first: rules().map(RuleRef::first).collect(),
        follow: rules().map(RuleRef::follow).collect(),
    }
}

fn row<T: 'static>(
    label: &str,
    path: &Path,
    load: fn(Grammar) -> T,
    evaluate: fn(&T) -> Sets,
) -> Row {
    let path = path.to_owned();
    Row::new(label, move || {
        let fail = |error: &dyn std::fmt::Display| -> ! { panic!("{}: {error}", path.display()) };
        let file = std::fs::read(&path).unwrap_or_else(|error| fail(&error));
        let read = || grammar_sets::read(&file).unwrap_or_else(|error| fail(&error));
        let check = |sets| assert!(sets == by_hand::iterate(&read()), "the sets are wrong");
        sample(read(), load, evaluate, check)
    })
}
