//! Small random grammars, against a search of every possible order.

use std::collections::HashMap;

use fastrand::Rng;

use super::oracle::{Verdict, at, check, check_cycle, total_orders, verdict};
use crate::ordered::schedule::{
    Direction, Failure, Grammar, Link, Order, Production, Vertex, schedule,
};

fn scale() -> u64 {
    std::env::var("AG_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// Even attributes are inherited, and odd ones synthesized.
fn grammar(rng: &mut Rng, sizes: &[usize], rings: usize) -> Grammar {
    let alternate = [Direction::Inherited, Direction::Synthesized].into_iter();
    let mut grammar = Grammar::default();
    for (nonterminal, &size) in sizes.iter().enumerate() {
        let directions = alternate.clone().cycle().take(size);
        grammar.nonterminals.push(directions.collect());
        let threads = (0..size / 2).map(|thread| (at(0, 2 * thread), at(0, 2 * thread + 1)));
        grammar.productions.push(Production {
            occurrences: vec![nonterminal],
            locals: 0,
            dependencies: threads.filter(|_| rng.u8(..10) > 0).collect(),
            ..Production::default()
        });
    }
    for _ in 0..rings {
        grammar.productions.push(ring(rng, sizes));
    }
    if rng.u8(..8) == 0 {
        let nonterminal = rng.usize(..sizes.len());
        grammar.given.push(Order {
            nonterminal,
            before: rng.usize(..sizes[nonterminal]),
            after: rng.usize(..sizes[nonterminal]),
        });
    }
    grammar
}

/// A production whose nodes feed each other in a ring, with a few stray dependencies. Such rings
/// induce little, so they leave the verdict to the search.
fn ring(rng: &mut Rng, sizes: &[usize]) -> Production {
    let nodes = if rng.u8(..4) == 0 { 4 } else { 3 };
    let occurrences: Vec<_> = (0..nodes).map(|_| rng.usize(..sizes.len())).collect();
    // The ring enters a node on one thread and mostly leaves on another.
    let ends: Vec<_> = (occurrences.iter().enumerate())
        .map(|(node, &nonterminal)| {
            let threads = sizes[nonterminal] / 2;
            let first = rng.usize(..threads);
            let second = (first + usize::from(rng.u8(..10) > 0)) % threads;
            let (inherited, synthesized) = (at(node, 2 * first), at(node, 2 * second + 1));
            match node {
                0 => (synthesized, inherited),
                _ => (inherited, synthesized),
            }
        })
        .collect();
    let first = usize::from(rng.u8(..4) > 0);
    let mut dependencies = Vec::new();
    for node in first..nodes {
        let next = if node + 1 < nodes { node + 1 } else { first };
        dependencies.push((ends[node].1, Vertex::Local(node)));
        dependencies.push((Vertex::Local(node), ends[next].0));
    }
    while rng.u8(..12) == 0 {
        let (from, to) = (rng.usize(..nodes), rng.usize(..nodes));
        let from = [ends[from].1, Vertex::Local(from)][rng.usize(..2)];
        dependencies.push((from, Vertex::Local(to)));
    }
    Production {
        occurrences,
        locals: nodes,
        dependencies,
        ..Production::default()
    }
}

#[test]
fn verdicts_equal_a_search_of_every_order() {
    let mut verdicts = HashMap::new();
    let (mut augmented, mut backtracked) = (0, 0);
    for seed in 0..800 * scale() {
        let rng = &mut Rng::with_seed(seed);
        let shapes: [&[usize]; 4] = [&[4], &[5], &[4, 4], &[4, 2]];
        let sizes = shapes[seed as usize % shapes.len()];
        let rings = rng.usize(1..6);
        let grammar = grammar(rng, sizes, rings);

        let found = match schedule(&grammar, usize::MAX) {
            Ok(schedule) => {
                check(&grammar, &schedule);
                augmented += usize::from(!schedule.added.is_empty());
                backtracked += usize::from(schedule.backtracks > 0);
                Verdict::Ordered
            }
            Err(Failure::DirectCycle(cycle)) => {
                check_cycle(&grammar, &cycle);
                Verdict::DirectCycle
            }
            Err(Failure::InducedCycle(cycle)) => {
                check_cycle(&grammar, &cycle);
                Verdict::InducedCycle
            }
            Err(Failure::NoOrder(cycles)) => {
                check_refutation(&grammar, &cycles);
                Verdict::NoOrder
            }
            Err(Failure::OverBudget(_)) => panic!("seed {seed}: the budget is unlimited"),
        };
        assert_eq!(found, verdict(&grammar), "seed {seed}: {grammar:?}");
        *verdicts.entry(found).or_insert(0) += 1;
    }
    println!("{verdicts:?}, {augmented} augmented, {backtracked} backtracked");
    assert!(verdicts.len() == 4 && verdicts.values().all(|&count| count >= 10));
    assert!(augmented >= 100 && backtracked >= 10);
}

/// Each cycle is real, and each possible order makes all the assumptions of one.
fn check_refutation(grammar: &Grammar, cycles: &[Vec<Link>]) {
    cycles.iter().for_each(|cycle| check_cycle(grammar, cycle));
    for orders in total_orders(grammar) {
        let holds = |link: &Link| match link {
            Link::Assumed(order) => orders.contains(order),
            _ => true,
        };
        assert!(cycles.iter().any(|cycle| cycle.iter().all(holds)));
    }
}

/// Too large to search, but a schedule can still be checked, and so can the cycles of a refusal.
#[test]
fn larger_grammars_get_valid_schedules_or_real_cycles() {
    let mut deep_searches = 0;
    for seed in 0..100 * scale() {
        let grammar = grammar(&mut Rng::with_seed(seed), &[8, 8, 6, 6, 10, 10], 20);
        match schedule(&grammar, 10_000) {
            Ok(schedule) => {
                check(&grammar, &schedule);
                deep_searches += usize::from(schedule.added.len() >= 5);
            }
            Err(Failure::DirectCycle(cycle) | Failure::InducedCycle(cycle)) => {
                check_cycle(&grammar, &cycle);
            }
            Err(Failure::NoOrder(cycles)) => check_cycle(&grammar, &cycles[0]),
            Err(Failure::OverBudget(_)) => panic!("seed {seed} passed the budget"),
        }
    }
    assert!(deep_searches >= 10, "{deep_searches}");
}
