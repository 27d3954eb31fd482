//! Sweeps until nothing changes, over the same kind of sets. Names are resolved once, and no set is
//! copied.

use std::collections::HashMap;

use grammar_sets::Terminals;
use grammar_sets::grammar::{END, Grammar, Symbol};

use super::Sets;

#[derive(Clone, Copy)]
enum Item {
    Terminal(u32),
    Rule(usize),
}

type Production = (usize, Vec<Item>);

/// The textbook algorithm: each sweep goes through all productions.
pub fn iterate(grammar: &Grammar) -> Sets {
    let (productions, mut sets) = prepare(grammar);
    let Sets {
        nullable,
        first,
        follow,
    } = &mut sets;
    sweep(&productions, |(left, right)| {
        leading(right, nullable).fold(false, |grew, item| {
            grew | match item {
                Item::Terminal(terminal) => first[*left].insert(terminal),
                Item::Rule(rule) => include(first, *left, rule),
            }
        })
    });
    sweep(&productions, |(left, right)| {
        uses(right).fold(false, |grew, (rule, rest)| {
            let seeded = add_first(&mut follow[rule], rest, nullable, first);
            grew | seeded | (is_nullable(rest, nullable) && include(follow, rule, *left))
        })
    });
    sets
}

/// Adds the fixed parts once, and then sweeps only over which set includes which.
pub fn iterate_on_graph(grammar: &Grammar) -> Sets {
    let (productions, mut sets) = prepare(grammar);
    let Sets {
        nullable,
        first,
        follow,
    } = &mut sets;
    let close = |sets: &mut [Terminals], mut edges: Vec<(usize, usize)>| {
        edges.sort_unstable();
        edges.dedup();
        sweep(&edges, |&(whole, part)| include(sets, whole, part));
    };

    let mut edges = Vec::new();
    for (left, right) in &productions {
        leading(right, nullable).for_each(|item| match item {
            Item::Terminal(terminal) => _ = first[*left].insert(terminal),
            Item::Rule(rule) => edges.push((*left, rule)),
        });
    }
    close(first, edges);

    let mut edges = Vec::new();
    for (left, right) in &productions {
        for (rule, rest) in uses(right) {
            add_first(&mut follow[rule], rest, nullable, first);
            edges.extend(is_nullable(rest, nullable).then_some((rule, *left)));
        }
    }
    close(follow, edges);
    sets
}

/// Resolves the names, finds the nullable rules, and lets the end follow each start symbol.
fn prepare(grammar: &Grammar) -> (Vec<Production>, Sets) {
    let rules = || grammar.rules.iter().enumerate();
    let numbers: HashMap<_, _> = rules().map(|(number, rule)| (&rule.name, number)).collect();
    let item = |symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => Item::Terminal(*terminal),
        Symbol::Nonterminal(name) => Item::Rule(numbers[name]),
    };
    let mut productions: Vec<Production> = Vec::new();
    for (left, rule) in rules() {
        let rights = rule.alternatives.iter();
        productions.extend(rights.map(|it| (left, it.symbols.iter().map(item).collect())));
    }

    let mut nullable = vec![false; grammar.rules.len()];
    sweep(&productions, |(left, right)| {
        let is_new = !nullable[*left] && is_nullable(right, &nullable);
        nullable[*left] |= is_new;
        is_new
    });
    let first = vec![Terminals::new(); grammar.rules.len()];
    let mut follow = first.clone();
    let end = grammar.terminals.iter().position(|name| name == END);
    for start in &grammar.starts {
        follow[numbers[&start.name]].extend(end.map(|end| end as u32));
    }
    (
        productions,
        Sets {
            nullable,
            first,
            follow,
        },
    )
}

fn sweep<T>(items: &[T], mut grows: impl FnMut(&T) -> bool) {
    while items.iter().fold(false, |grew, item| grew | grows(item)) {}
}

fn is_nullable(items: &[Item], nullable: &[bool]) -> bool {
    (items.iter()).all(|item| matches!(*item, Item::Rule(rule) if nullable[rule]))
}

/// The items up to the first that is not nullable, and that one.
fn leading(items: &[Item], nullable: &[bool]) -> impl Iterator<Item = Item> {
    let last = items.iter().position(|&it| !is_nullable(&[it], nullable));
    items[..last.map_or(items.len(), |last| last + 1)]
        .iter()
        .copied()
}

/// Each rule that is named, with the items after it.
fn uses(items: &[Item]) -> impl Iterator<Item = (usize, &[Item])> {
    (items.iter().enumerate()).filter_map(|(place, item)| match *item {
        Item::Rule(rule) => Some((rule, &items[place + 1..])),
        Item::Terminal(_) => None,
    })
}

fn add_first(set: &mut Terminals, items: &[Item], nullable: &[bool], first: &[Terminals]) -> bool {
    leading(items, nullable).fold(false, |grew, item| {
        grew | match item {
            Item::Terminal(terminal) => set.insert(terminal),
            Item::Rule(rule) => add(set, &first[rule]),
        }
    })
}

fn include(sets: &mut [Terminals], whole: usize, part: usize) -> bool {
    (sets.get_disjoint_mut([whole, part])).is_ok_and(|[whole, part]| add(whole, part))
}

/// Whether `set` grew.
fn add(set: &mut Terminals, more: &Terminals) -> bool {
    let grows = !more.is_subset(set);
    if grows {
        *set |= more;
    }
    grows
}
