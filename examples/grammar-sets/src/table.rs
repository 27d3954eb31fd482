//! Asks for the sets of all rules, on all cores, and lays them out.

use ag_runtime::prelude::*;
use rayon::iter::ParallelIterator;

use crate::grammar::{Grammar, Rule, RuleRef};
use crate::sets::Terminals;

pub fn render(tree: &Tree<Grammar>) -> String {
    let terminals = tree.root().terminals();
    let rules = tree.par_all::<Rule>();
    rules.map(|rule| row(rule, terminals)).collect()
}

fn row(rule: RuleRef<'_>, terminals: &[String]) -> String {
    let spell = |set: Terminals| {
        let names = set.iter().map(|index| terminals[index as usize].as_str());
        names.collect::<Vec<_>>().join(" ")
    };
    let nullable = if rule.nullable() { "nullable" } else { "-" };
    let (first, follow) = (spell(rule.first()), spell(rule.follow()));
    format!("{}\t{nullable}\t{first}\t{follow}\n", rule.name())
}
