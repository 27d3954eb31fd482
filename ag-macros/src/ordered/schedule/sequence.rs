//! Visit sequences: what a production does in each visit, once the interfaces are chosen.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grammar::{Direction, Twins};
use super::graph::{Graph, Successors, component, merge, postorder};
use super::interface::Interface;

/// Of the steps that are ready, the least is taken: so children are visited from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Compute { local: usize },
    Visit { occurrence: usize, visit: usize },
}

/// One step; or several that depend on each other across the elements of a list, and so must all be
/// taken for one element before the next.
pub type Group = Vec<Step>;

/// A production's graph with one more vertex for the start of each visit to each occurrence.
struct Visited {
    successors: Successors,
    /// The step that each vertex stands for. Attributes only pass values on, and have none.
    steps: Vec<Option<Step>>,
}

impl Visited {
    fn new(graph: &Graph, interfaces: &[Interface]) -> Self {
        let mut successors = graph.direct.clone();
        let mut steps = vec![None; graph.locals.start];
        steps.extend((0..graph.locals.len()).map(|local| Some(Step::Compute { local })));

        for (occurrence, node) in graph.occurrences.iter().enumerate() {
            let interface = &interfaces[node.nonterminal];
            let first = successors.len();
            for visit in 0..interface.visits {
                let next = (visit + 1 < interface.visits).then_some(first + visit + 1);
                successors.push(next.into_iter().collect());
                steps.push(Some(Step::Visit { occurrence, visit }));
            }
            for (attribute, vertex) in node.vertices.clone().enumerate() {
                let visit = interface.visit_of(attribute);
                match (occurrence, interface.direction_of(attribute)) {
                    (0, Direction::Inherited) | (1.., Direction::Synthesized) => {
                        successors[first + visit].push(vertex);
                    }
                    (1.., Direction::Inherited) => successors[vertex].push(first + visit),
                    (0, Direction::Synthesized) if visit + 1 < interface.visits => {
                        successors[vertex].push(first + visit + 1);
                    }
                    (0, Direction::Synthesized) => {}
                }
            }
        }
        Self { successors, steps }
    }

    /// For each vertex, the same one of its list's first element, or else itself.
    fn originals(&self, graph: &Graph, twins: &Twins) -> Vec<usize> {
        let mut originals: Vec<_> = (0..self.steps.len()).collect();
        for &(twin, original) in &twins.locals {
            originals[graph.locals.start + twin] = graph.locals.start + original;
        }
        let vertices = |of: usize| {
            let visits = (graph.locals.end..self.steps.len()).filter(move |&vertex| {
                matches!(self.steps[vertex], Some(Step::Visit { occurrence, .. }) if occurrence == of)
            });
            graph.occurrences[of].vertices.clone().chain(visits)
        };
        for &(twin, original) in &twins.occurrences {
            for (twin, original) in vertices(twin).zip(vertices(original)) {
                originals[twin] = original;
            }
        }
        originals
    }

    /// Merges the twins, and then each cycle that this makes. Gives the new graph and its groups.
    fn rolled(&self, graph: &Graph, twins: &Twins) -> (Successors, Vec<Group>) {
        let originals = self.originals(graph, twins);
        let merged = merge(&self.successors, &originals);
        let mut leaders: Vec<_> = (0..merged.len()).collect();
        // Every cycle passes a value from one element to another, and so through such a local.
        for &(_, local) in &twins.locals {
            let start = graph.locals.start + local;
            if leaders[start] == start {
                for vertex in component(&merged, start) {
                    leaders[vertex] = start;
                }
            }
        }
        let mut groups = vec![Group::new(); merged.len()];
        let order = postorder(&self.successors).expect("the interfaces close no cycle");
        for vertex in order.into_iter().rev().filter(|&it| originals[it] == it) {
            groups[leaders[vertex]].extend(self.steps[vertex]);
        }
        (merge(&merged, &leaders), groups)
    }
}

/// A vertex of `graph` on a cycle that `interfaces` close, if they close one.
pub(super) fn obstacle(graph: &Graph, interfaces: &[Interface]) -> Option<usize> {
    postorder(&Visited::new(graph, interfaces).successors).err()
}

/// The steps of each visit. Each goes in the last visit that it can, so that little must be kept.
pub(super) fn visits(graph: &Graph, twins: &Twins, interfaces: &[Interface]) -> Vec<Vec<Group>> {
    let (successors, groups) = Visited::new(graph, interfaces).rolled(graph, twins);
    let count = interfaces[graph.occurrences[0].nonterminal].visits;
    let own_visit = |vertex: usize| match groups[vertex][..] {
        [
            Step::Visit {
                occurrence: 0,
                visit,
            },
        ] => Some(visit),
        _ => None,
    };

    let mut deadlines = vec![count - 1; groups.len()];
    let mut waiting_for = vec![0_usize; groups.len()];
    for vertex in postorder(&successors).expect("the cycles have been merged") {
        for &next in &successors[vertex] {
            let deadline = own_visit(next).map_or(deadlines[next], |visit| visit - 1);
            deadlines[vertex] = deadlines[vertex].min(deadline);
            waiting_for[next] += 1;
        }
    }

    let entry = |vertex: usize| Reverse((deadlines[vertex], groups[vertex].last(), vertex));
    let mut ready: BinaryHeap<_> = (0..groups.len())
        .filter(|&vertex| waiting_for[vertex] == 0)
        .map(entry)
        .collect();
    let mut visits = vec![Vec::new(); count];
    while let Some(Reverse((deadline, step, vertex))) = ready.pop() {
        if step.is_some() && own_visit(vertex).is_none() {
            visits[deadline].push(groups[vertex].clone());
        }
        for &next in &successors[vertex] {
            waiting_for[next] -= 1;
            if waiting_for[next] == 0 {
                ready.push(entry(next));
            }
        }
    }
    visits
}
