//! The dependency graph of one production, and the two searches that run on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::grammar::{Grammar, Link, Order, Vertex};

/// For each vertex, those that need it.
pub type Successors = Vec<Vec<usize>>;

/// A production's vertices, numbered: each occurrence's attributes in turn, then the locals.
pub struct Graph {
    production: usize,
    pub occurrences: Vec<Occurrence>,
    pub locals: Range<usize>,
    pub direct: Successors,
    /// Which of the production's dependencies each edge of `direct` is.
    dependencies: Vec<Vec<usize>>,
}

pub struct Occurrence {
    pub nonterminal: usize,
    pub vertices: Range<usize>,
}

impl Graph {
    pub fn new(grammar: &Grammar, production: usize) -> Self {
        let source = &grammar.productions[production];
        let mut len = 0;
        let mut reserve = |count: usize| {
            len += count;
            len - count..len
        };
        let occurrences: Vec<_> = source
            .occurrences
            .iter()
            .map(|&nonterminal| Occurrence {
                nonterminal,
                vertices: reserve(grammar.nonterminals[nonterminal].len()),
            })
            .collect();
        let locals = reserve(source.locals);

        let number = |vertex| match vertex {
            Vertex::Attribute {
                occurrence,
                attribute,
            } => occurrences[occurrence].vertices.start + attribute,
            Vertex::Local(local) => locals.start + local,
        };
        let mut direct = vec![Vec::new(); len];
        let mut dependencies = vec![Vec::new(); len];
        for (dependency, &(from, to)) in source.dependencies.iter().enumerate() {
            direct[number(from)].push(number(to));
            dependencies[number(from)].push(dependency);
        }
        Self {
            production,
            occurrences,
            locals,
            direct,
            dependencies,
        }
    }

    pub fn direct_cycle(&self) -> Option<Vec<Link>> {
        let vertex = postorder(&self.direct).err()?;
        Some(self.path(vertex, vertex, |_| None))
    }

    /// A path that is known to exist, of at least one link, with as few assumptions as possible,
    /// then as few induced links. `across` says what, if anything, links two attributes of a node.
    pub fn path(
        &self,
        from: usize,
        to: usize,
        across: impl Fn(Order) -> Option<Link>,
    ) -> Vec<Link> {
        let mut best: Vec<Option<(u64, usize, Link)>> = vec![None; self.direct.len()];
        let mut queue = BinaryHeap::from([Reverse((0, from))]);
        while let Some(Reverse((distance, vertex))) = queue.pop() {
            if distance > 0 && vertex == to {
                break;
            }
            if best[vertex].is_some_and(|(shortest, ..)| shortest < distance) {
                continue;
            }
            self.for_each_link(vertex, &across, |next, link| {
                let distance = distance + cost(link);
                if best[next].is_none_or(|(shortest, ..)| distance < shortest) {
                    best[next] = Some((distance, vertex, link));
                    queue.push(Reverse((distance, next)));
                }
            });
        }

        let mut path = Vec::new();
        let mut vertex = to;
        while path.is_empty() || vertex != from {
            let (_, previous, link) = best[vertex].expect("the caller has seen such a path");
            path.push(link);
            vertex = previous;
        }
        path.reverse();
        path
    }

    fn for_each_link(
        &self,
        vertex: usize,
        across: impl Fn(Order) -> Option<Link>,
        mut each: impl FnMut(usize, Link),
    ) {
        let production = self.production;
        for (&next, &dependency) in self.direct[vertex].iter().zip(&self.dependencies[vertex]) {
            let link = Link::Direct {
                production,
                dependency,
            };
            each(next, link);
        }
        let mut occurrences = self.occurrences.iter();
        let Some(occurrence) = occurrences.find(|it| it.vertices.contains(&vertex)) else {
            return;
        };
        for (after, next) in occurrence.vertices.clone().enumerate() {
            let order = Order {
                nonterminal: occurrence.nonterminal,
                before: vertex - occurrence.vertices.start,
                after,
            };
            if let Some(link) = across(order) {
                each(next, link);
            }
        }
    }
}

fn cost(link: Link) -> u64 {
    match link {
        Link::Direct { .. } => 1,
        Link::Induced(_) | Link::Given(_) => 1 << 20,
        Link::Assumed(_) => 1 << 40,
    }
}

/// The vertices, each after all its successors; or else the least vertex of some cycle.
pub fn postorder(successors: &[Vec<usize>]) -> Result<Vec<usize>, usize> {
    #[derive(Clone, Copy)]
    enum State {
        Unseen,
        /// On the current path, at this depth.
        Open(usize),
        Done,
    }

    let mut states = vec![State::Unseen; successors.len()];
    let mut order = Vec::with_capacity(successors.len());
    let mut path = Vec::new();
    for start in 0..successors.len() {
        if let State::Unseen = states[start] {
            states[start] = State::Open(0);
            path.push((start, successors[start].iter()));
        }
        while let Some((vertex, rest)) = path.last_mut() {
            let Some(&next) = rest.find(|&&next| !matches!(states[next], State::Done)) else {
                states[*vertex] = State::Done;
                order.push(*vertex);
                path.pop();
                continue;
            };
            if let State::Open(depth) = states[next] {
                return Err(path[depth..].iter().map(|it| it.0).fold(next, usize::min));
            }
            states[next] = State::Open(path.len());
            path.push((next, successors[next].iter()));
        }
    }
    Ok(order)
}

/// The graph in which each vertex has handed its edges to its `leaders` entry. It has no loops.
pub fn merge(successors: &[Vec<usize>], leaders: &[usize]) -> Successors {
    let mut merged = vec![Vec::new(); successors.len()];
    for (nexts, &leader) in successors.iter().zip(leaders) {
        let nexts = nexts.iter().map(|&next| leaders[next]);
        merged[leader].extend(nexts.filter(|&next| next != leader));
    }
    merged
}

/// The vertices that `start` reaches and that reach it.
pub fn component(successors: &[Vec<usize>], start: usize) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    let mut pending = vec![start];
    while let Some(vertex) = pending.pop() {
        for &next in &successors[vertex] {
            if predecessors[next].is_empty() && next != start {
                pending.push(next);
            }
            predecessors[next].push(vertex);
        }
    }
    let mut found = Vec::new();
    pending.push(start);
    while let Some(vertex) = pending.pop() {
        if !predecessors[vertex].is_empty() {
            found.push(vertex);
            pending.append(&mut predecessors[vertex]);
        }
    }
    found
}
