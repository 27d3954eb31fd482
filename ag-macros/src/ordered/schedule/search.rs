//! The choice of augmenting dependencies.
//!
//! Kastens' interfaces impose orders that nothing demands. If those close a cycle, any schedule
//! must reverse one of them, so trying each in turn misses none. Two things are added to the
//! paper's search. A try keeps the orders whose reversal has already failed, so no two tries
//! overlap. And a failure that owes nothing to the latest choice skips its alternatives, so
//! independent choices do not multiply.

use std::collections::BTreeSet;

use super::Failure;
use super::grammar::{Grammar, Link, Order};
use super::graph::Graph;
use super::induced::Induced;
use super::interface::Interface;
use super::sequence;

pub(super) struct Found {
    pub interfaces: Vec<Interface>,
    pub added: Vec<Order>,
    pub backtracks: usize,
}

/// Interfaces that close no cycle, given the closed dependencies `induced`.
pub(super) fn interfaces(
    grammar: &Grammar,
    graphs: &[Graph],
    induced: Induced<'_>,
    budget: usize,
) -> Result<Found, Failure> {
    let mut search = Search {
        grammar,
        graphs,
        start: induced.mark(),
        induced,
        added: Vec::new(),
        budget,
        backtracks: 0,
    };
    let outcome = search.solve();
    let explain = |cycle: &Vec<Link>| search.induced.explain(cycle, 0);
    match outcome {
        Ok(interfaces) => Ok(Found {
            interfaces,
            added: search.added,
            backtracks: search.backtracks,
        }),
        Err(Stop::Refuted(refutation)) => Err(Failure::NoOrder(
            refutation.cycles.iter().map(explain).collect(),
        )),
        Err(Stop::OverBudget(cycle)) => Err(Failure::OverBudget(explain(&cycle))),
    }
}

struct Search<'g> {
    grammar: &'g Grammar,
    graphs: &'g [Graph],
    induced: Induced<'g>,
    /// Marks what holds without any assumption.
    start: usize,
    added: Vec<Order>,
    budget: usize,
    backtracks: usize,
}

enum Stop {
    Refuted(Refutation),
    OverBudget(Vec<Link>),
}

/// Every schedule that makes all of `assumptions` has one of `cycles`.
struct Refutation {
    assumptions: BTreeSet<Order>,
    cycles: Vec<Vec<Link>>,
}

impl Search<'_> {
    fn solve(&mut self) -> Result<Vec<Interface>, Stop> {
        let interfaces = self.partition();
        let Some(cycle) = self.conflict(&interfaces) else {
            return Ok(interfaces);
        };
        let mut imposed = Vec::new();
        for order in assumptions(&cycle).rev() {
            if !imposed.contains(&order) {
                imposed.push(order);
            }
        }

        let mut refutation = self.refutation(&cycle);
        let (mark, added) = (self.induced.mark(), self.added.len());
        for (index, order) in imposed.iter().enumerate() {
            if self.budget == 0 {
                return Err(Stop::OverBudget(refutation.cycles.swap_remove(0)));
            }
            self.budget -= 1;
            let choice = [&imposed[..index], &[order.reversed()]].concat();
            let failed = match self.attempt(&choice) {
                Err(Stop::Refuted(failed)) => failed,
                outcome => return outcome,
            };
            self.induced.roll_back(mark);
            self.added.truncate(added);
            self.backtracks += 1;
            if !choice.iter().any(|it| failed.assumptions.contains(it)) {
                return Err(Stop::Refuted(failed));
            }
            refutation.assumptions.extend(failed.assumptions);
            refutation.cycles.extend(failed.cycles);
        }
        // Every way to order these has failed, so the failure does not depend on them.
        for order in imposed {
            refutation.assumptions.remove(&order);
            refutation.assumptions.remove(&order.reversed());
        }
        Err(Stop::Refuted(refutation))
    }

    fn attempt(&mut self, choice: &[Order]) -> Result<Vec<Interface>, Stop> {
        self.added.extend(choice);
        match self.induced.assume(choice) {
            Ok(()) => self.solve(),
            Err(cycle) => Err(Stop::Refuted(self.refutation(&cycle))),
        }
    }

    fn partition(&self) -> Vec<Interface> {
        let nonterminals = self.grammar.nonterminals.iter().enumerate();
        nonterminals
            .map(|(index, directions)| Interface::new(directions, self.induced.successors(index)))
            .collect()
    }

    /// A cycle that `interfaces` close in some production.
    fn conflict(&self, interfaces: &[Interface]) -> Option<Vec<Link>> {
        self.graphs.iter().find_map(|graph| {
            let vertex = sequence::obstacle(graph, interfaces)?;
            Some(graph.path(vertex, vertex, |order| {
                if self.induced.holds(order) {
                    Some(Link::Induced(order))
                } else {
                    let imposed = interfaces[order.nonterminal].imposes(order.before, order.after);
                    imposed.then_some(Link::Assumed(order))
                }
            }))
        })
    }

    fn refutation(&self, cycle: &[Link]) -> Refutation {
        let cycle = self.induced.explain(cycle, self.start);
        Refutation {
            assumptions: assumptions(&cycle).collect(),
            cycles: vec![cycle],
        }
    }
}

fn assumptions(cycle: &[Link]) -> impl DoubleEndedIterator<Item = Order> {
    cycle.iter().filter_map(|link| match *link {
        Link::Assumed(order) => Some(order),
        _ => None,
    })
}
