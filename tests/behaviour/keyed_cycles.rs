//! Cycles of calls that differ in their arguments, against a search of the graph. Deep calls and
//! large arguments take another way through the solver.

use crate::support::{both, cases, race};
use ag_runtime::prelude::*;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

#[derive(Node)]
struct Graph {
    #[token]
    edges: Vec<Vec<usize>>,
}

/// Its hash tells few apart.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Vertex(usize);

impl Hash for Vertex {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0 / 2).hash(hasher);
    }
}

/// What makes two vertices in three a large argument.
fn ballast(vertex: usize) -> String {
    "x".repeat(vertex % 3 * 4200)
}

#[aspect]
impl GraphRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn highest_reached(self, from: Vertex, _ballast: &str) -> usize {
        let next = self.edges()[from.0].iter();
        (next.map(|&it| self.highest_reached(Vertex(it), &ballast(it)))).fold(from.0, usize::max)
    }

    #[syn_attr]
    #[circular(recover = true)]
    fn is_on_cycle(self, from: Vertex, _ballast: &str) -> bool {
        for &next in &self.edges()[from.0] {
            self.is_on_cycle(Vertex(next), &ballast(next));
        }
        false
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn highest_in_ring(self, place: usize, length: usize) -> usize {
        let steps = [1, length - 1].map(|it| self.highest_in_ring((place + it) % length, length));
        steps.into_iter().fold(place, usize::max)
    }
}

fn reached(edges: &[Vec<usize>], from: usize) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), edges[from].clone());
    while let Some(next) = pending.pop() {
        if reached.insert(next) {
            pending.extend(&edges[next]);
        }
    }
    reached
}

#[test]
fn random_graphs_have_the_values_of_a_search() {
    cases(20, |rng| {
        let count = rng.usize(2..16);
        let mut random_edges = || {
            let successors = |_| Vec::from_iter((0..rng.usize(..3)).map(|_| rng.usize(..count)));
            Vec::from_iter((0..count).map(successors))
        };
        let (edges, later) = (random_edges(), random_edges());
        let check = |tree: &Tree<Graph>| {
            race(2, |thread| {
                let graph = tree.root();
                for from in (0..count).map(|it| (it + thread * count / 2) % count) {
                    let (reached, ballast) = (reached(graph.edges(), from), ballast(from));
                    let highest = reached.iter().copied().fold(from, usize::max);
                    assert_eq!(graph.highest_reached(Vertex(from), &ballast), highest);
                    let is_on_cycle = reached.contains(&from);
                    assert_eq!(graph.is_on_cycle(Vertex(from), &ballast), is_on_cycle);
                }
            })
        };
        for mut tree in both(|| Graph {
            edges: edges.clone(),
        }) {
            check(&tree);
            tree.update(Graph {
                edges: later.clone(),
            });
            check(&tree);
        }
    });
}

#[test]
fn a_long_ring_of_arguments_has_its_fixed_point() {
    for tree in both(|| Graph { edges: Vec::new() }) {
        assert!((0..1000).all(|place| tree.root().highest_in_ring(place, 1000) == 999));
    }
}
