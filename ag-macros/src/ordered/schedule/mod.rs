//! Finds a fixed order of evaluation for an attribute grammar, or the reason that there is none.
//!
//! This is graph analysis on numbers: it knows no tokens and no names. It follows van Binsbergen,
//! Bransen and Dijkstra, "Linearly Ordered Attribute Grammars" (2015):
//!
//! 1. [`induced`] carries dependencies between the productions that share a nonterminal.
//! 2. [`interface`] splits each nonterminal's attributes into visits, as Kastens does.
//! 3. [`search`] adds dependencies where those visits do not fit together.
//! 4. [`sequence`] orders each production's work within its visits.

mod closure;
mod grammar;
mod graph;
mod induced;
mod interface;
mod search;
mod sequence;
#[cfg(test)]
mod tests;

pub use grammar::{Direction, Grammar, Link, Order, Production, Vertex};
pub use interface::Interface;
pub use sequence::{Group, Step};

use graph::Graph;
use induced::Induced;

/// How to evaluate every tree of a grammar.
#[derive(Debug)]
pub struct Schedule {
    /// For each nonterminal, its visits.
    pub interfaces: Vec<Interface>,
    /// For each production and each visit to it, what to do.
    pub sequences: Vec<Vec<Vec<Group>>>,
    /// The augmenting dependencies that the search chose.
    pub added: Vec<Order>,
    /// How many choices the search tried and took back.
    pub backtracks: usize,
}

/// Why a grammar has no schedule. A cycle lists its links in the direction that values flow.
#[derive(Debug)]
pub enum Failure {
    /// The dependencies of one production form a cycle.
    DirectCycle(Vec<Link>),
    /// The dependencies of several productions form a cycle once they are joined.
    InducedCycle(Vec<Link>),
    /// No tree has a cycle, but every choice of visits makes all the assumptions of one of these.
    NoOrder(Vec<Vec<Link>>),
    /// The search ran out of tries while it was working on this cycle.
    OverBudget(Vec<Link>),
}

/// Schedules `grammar`, trying at most `budget` augmenting dependencies.
///
/// With a budget of zero this is Kastens' algorithm. With enough, it accepts exactly the linearly
/// ordered grammars.
pub fn schedule(grammar: &Grammar, budget: usize) -> Result<Schedule, Failure> {
    let graphs: Vec<_> = (0..grammar.productions.len())
        .map(|production| Graph::new(grammar, production))
        .collect();
    if let Some(cycle) = graphs.iter().find_map(Graph::direct_cycle) {
        return Err(Failure::DirectCycle(cycle));
    }

    let mut induced = Induced::new(grammar, &graphs);
    if let Err(cycle) = induced.close() {
        return Err(Failure::InducedCycle(induced.explain(&cycle, 0)));
    }

    let found = search::interfaces(grammar, &graphs, induced, budget)?;
    Ok(Schedule {
        sequences: (graphs.iter().zip(&grammar.productions))
            .map(|(graph, it)| sequence::visits(graph, &it.twins, &found.interfaces))
            .collect(),
        interfaces: found.interfaces,
        added: found.added,
        backtracks: found.backtracks,
    })
}
