//! Kastens' partition of a nonterminal's attributes into visits.

use super::grammar::Direction;
use super::graph::{Successors, postorder};

/// The visits to one nonterminal. Each takes some inherited attributes and gives some synthesized
/// ones. There is at least one, and each but the first takes something, each but the last gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    pub visits: usize,
    /// For each attribute: twice its visit, plus one if it is synthesized.
    ranks: Vec<usize>,
}

impl Interface {
    /// Puts each attribute as late as the acyclic `successors` allow, which makes the fewest visits.
    pub(super) fn new(directions: &[Direction], successors: &Successors) -> Self {
        // Counted from the end: even heights are synthesized, odd ones inherited.
        let mut heights = vec![0; directions.len()];
        for attribute in postorder(successors).expect("induced dependencies are acyclic") {
            let least = successors[attribute].iter().map(|&next| heights[next]);
            let least = least.max().unwrap_or(0);
            let parity = usize::from(directions[attribute] == Direction::Inherited);
            heights[attribute] = least + (least + parity) % 2;
        }
        let visits = heights.iter().max().map_or(1, |height| height / 2 + 1);
        let ranks = heights.iter().map(|height| 2 * visits - 1 - height);
        Self {
            visits,
            ranks: ranks.collect(),
        }
    }

    /// The visit, from zero, that takes or gives `attribute`.
    pub fn visit_of(&self, attribute: usize) -> usize {
        self.ranks[attribute] / 2
    }

    pub(super) fn direction_of(&self, attribute: usize) -> Direction {
        match self.ranks[attribute] % 2 {
            0 => Direction::Inherited,
            _ => Direction::Synthesized,
        }
    }

    /// Whether the visits put one attribute before another of the opposite direction.
    pub(super) fn imposes(&self, before: usize, after: usize) -> bool {
        let (before, after) = (self.ranks[before], self.ranks[after]);
        before < after && (after - before) % 2 == 1
    }
}
