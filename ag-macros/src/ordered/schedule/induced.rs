//! Induced dependencies: a path between two attributes of one node, in any production, holds for
//! every node of that nonterminal.
//!
//! Each is recorded with its reason, in the order found. So the record can be rolled back, and any
//! entry can be explained by earlier ones.

use std::collections::{BTreeSet, HashSet};

use super::closure::{Closure, Cycle};
use super::grammar::{Grammar, Link, Order};
use super::graph::{Graph, Successors};

pub struct Induced<'g> {
    graphs: &'g [Graph],
    relations: Vec<Relation>,
    trail: Vec<(Order, Reason)>,
    /// The productions that have not seen their nonterminals' latest orders.
    stale: BTreeSet<usize>,
    /// For each production, what was found when it was last examined.
    examined: Vec<Option<Examined>>,
}

struct Examined {
    closure: Closure,
    /// For each occurrence, how many of its relation's `edges` are in the closure.
    edges: Vec<usize>,
    /// The length of the trail then.
    mark: usize,
}

/// What is known of one nonterminal.
struct Relation {
    /// Enough of its orders that the rest follow by transitivity. They are far fewer.
    successors: Successors,
    /// The same orders, in the order found.
    edges: Vec<(usize, usize)>,
    /// For each attribute, how many come after it.
    counts: Vec<usize>,
    /// For each pair of attributes, its place in the trail.
    places: Vec<Vec<Option<usize>>>,
    /// The productions in which it occurs.
    productions: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Reason {
    Path {
        production: usize,
        occurrence: usize,
    },
    Given(usize),
    Assumed,
}

impl<'g> Induced<'g> {
    /// Knows only the given orders until it is [closed](Self::close).
    pub fn new(grammar: &Grammar, graphs: &'g [Graph]) -> Self {
        let mut relations: Vec<_> = grammar
            .nonterminals
            .iter()
            .map(|attributes| Relation {
                successors: vec![Vec::new(); attributes.len()],
                edges: Vec::new(),
                counts: vec![0; attributes.len()],
                places: vec![vec![None; attributes.len()]; attributes.len()],
                productions: Vec::new(),
            })
            .collect();
        for (production, graph) in graphs.iter().enumerate() {
            for occurrence in &graph.occurrences {
                relations[occurrence.nonterminal]
                    .productions
                    .push(production);
            }
        }
        let mut induced = Self {
            graphs,
            relations,
            trail: Vec::new(),
            stale: (0..graphs.len()).collect(),
            examined: graphs.iter().map(|_| None).collect(),
        };
        for (index, &order) in grammar.given.iter().enumerate() {
            induced.record(order, Reason::Given(index), false);
        }
        induced
    }

    pub fn successors(&self, nonterminal: usize) -> &Successors {
        &self.relations[nonterminal].successors
    }

    pub fn holds(&self, order: Order) -> bool {
        self.place(order).is_some()
    }

    /// Adds `orders` and all that follows from them, or finds a cycle.
    pub fn assume(&mut self, orders: &[Order]) -> Result<(), Vec<Link>> {
        for &order in orders {
            self.record(order, Reason::Assumed, false);
            self.disturb(order.nonterminal);
        }
        self.close()
    }

    /// Adds all that follows from what is known, or finds a cycle.
    pub fn close(&mut self) -> Result<(), Vec<Link>> {
        // Sweeping lets the changes to a production gather before it is examined again.
        let mut next = 0;
        while let Some(&production) = self.stale.range(next..).next().or(self.stale.first()) {
            self.stale.remove(&production);
            self.examine(production)?;
            next = production + 1;
        }
        Ok(())
    }

    /// The present state, which must be closed, for [`Self::roll_back`] and [`Self::explain`].
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        for (order, _) in self.trail.drain(mark..).rev() {
            let relation = &mut self.relations[order.nonterminal];
            relation.successors[order.before].pop_if(|last| *last == order.after);
            (relation.edges).pop_if(|last| *last == (order.before, order.after));
            relation.counts[order.before] -= 1;
            relation.places[order.before][order.after] = None;
        }
        for examined in &mut self.examined {
            examined.take_if(|it| it.mark > mark);
        }
        self.stale.clear();
    }

    /// Replaces each induced link found since `mark` by the links that it follows from. One that
    /// comes up again is left out, or the answer could be exponentially long.
    pub fn explain(&self, links: &[Link], mark: usize) -> Vec<Link> {
        let mut explained = Vec::new();
        let mut seen = HashSet::new();
        let mut pending: Vec<_> = links.iter().rev().copied().collect();
        while let Some(link) = pending.pop() {
            let place = match link {
                Link::Induced(order) => self.place(order).filter(|&place| place >= mark),
                _ => None,
            };
            match place {
                None => explained.push(link),
                Some(place) if seen.insert(place) => {
                    pending.extend(self.premises(place).into_iter().rev());
                }
                Some(_) => {}
            }
        }
        explained
    }

    fn premises(&self, place: usize) -> Vec<Link> {
        match self.trail[place] {
            (_, Reason::Given(index)) => vec![Link::Given(index)],
            (order, Reason::Assumed) => vec![Link::Assumed(order)],
            (
                order,
                Reason::Path {
                    production,
                    occurrence,
                },
            ) => {
                let graph = &self.graphs[production];
                let start = graph.occurrences[occurrence].vertices.start;
                self.path(graph, start + order.before, start + order.after, place)
            }
        }
    }

    /// A path through what was known at `mark`.
    fn path(&self, graph: &Graph, from: usize, to: usize, mark: usize) -> Vec<Link> {
        graph.path(from, to, |order| {
            (self.place(order)? < mark).then_some(Link::Induced(order))
        })
    }

    /// Records the orders that one production shows, given those known.
    fn examine(&mut self, production: usize) -> Result<(), Vec<Link>> {
        let graph = &self.graphs[production];
        let mut closure = match self.examined[production]
            .take()
            .map(|it| self.catch_up(graph, it))
        {
            Some(Ok(closure)) => closure,
            Some(Err(Cycle)) | None => self.closure(graph)?,
        };
        let relations = (graph.occurrences.iter()).map(|it| &self.relations[it.nonterminal]);
        let (edges, mark) = (relations.map(|it| it.edges.len()).collect(), self.mark());

        for (index, occurrence) in graph.occurrences.iter().enumerate() {
            let (mark, vertices) = (self.mark(), &occurrence.vertices);
            let reason = Reason::Path {
                production,
                occurrence: index,
            };
            for from in vertices.clone() {
                if !closure.take_growth(from) {
                    continue;
                }
                let (afters, before) = (closure.reached(from, vertices), from - vertices.start);
                if afters.len() == self.relations[occurrence.nonterminal].counts[before] {
                    continue;
                }
                let mut news = afters.clone();
                let places = &*self.relations[occurrence.nonterminal].places[before];
                news.retain(|to| places[to - vertices.start].is_none());
                for to in news {
                    let order = Order {
                        nonterminal: occurrence.nonterminal,
                        before,
                        after: to - vertices.start,
                    };
                    self.record(order, reason, closure.is_reached_from(&afters, to));
                }
            }
            if self.mark() > mark {
                self.disturb(occurrence.nonterminal);
            }
        }
        self.examined[production] = Some(Examined {
            closure,
            edges,
            mark,
        });
        Ok(())
    }

    /// Of a production's dependencies and the orders that are known; or else a cycle.
    fn closure(&self, graph: &Graph) -> Result<Closure, Vec<Link>> {
        let mut successors = graph.direct.clone();
        for occurrence in &graph.occurrences {
            let start = occurrence.vertices.start;
            for (before, afters) in self.successors(occurrence.nonterminal).iter().enumerate() {
                successors[start + before].extend(afters.iter().map(|after| start + after));
            }
        }
        Closure::new(&successors).map_err(|vertex| self.path(graph, vertex, vertex, self.mark()))
    }

    /// The same, from what it was before the latest orders.
    fn catch_up(&self, graph: &Graph, mut examined: Examined) -> Result<Closure, Cycle> {
        for (occurrence, seen) in graph.occurrences.iter().zip(examined.edges) {
            let start = occurrence.vertices.start;
            for (before, after) in &self.relations[occurrence.nonterminal].edges[seen..] {
                examined.closure.add(start + before, start + after)?;
            }
        }
        Ok(examined.closure)
    }

    fn place(&self, order: Order) -> Option<usize> {
        self.relations[order.nonterminal].places[order.before][order.after]
    }

    fn record(&mut self, order: Order, reason: Reason, is_implied: bool) {
        let relation = &mut self.relations[order.nonterminal];
        let place = &mut relation.places[order.before][order.after];
        if place.is_none() {
            *place = Some(self.trail.len());
            relation.counts[order.before] += 1;
            if !is_implied {
                relation.successors[order.before].push(order.after);
                relation.edges.push((order.before, order.after));
            }
            self.trail.push((order, reason));
        }
    }

    fn disturb(&mut self, nonterminal: usize) {
        self.stale.extend(&self.relations[nonterminal].productions);
    }
}
