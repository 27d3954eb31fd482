//! The definitions, applied as plainly as possible. Nothing here calls the scheduler.

use std::collections::{HashMap, HashSet};

use crate::ordered::schedule::{
    Direction, Grammar, Link, Order, Production, Schedule, Step, Vertex,
};

type Edges = HashSet<(Vertex, Vertex)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    Ordered,
    DirectCycle,
    InducedCycle,
    NoOrder,
}

pub fn verdict(grammar: &Grammar) -> Verdict {
    let cyclic = |orders: &[Order]| {
        let mut productions = grammar.productions.iter();
        productions.any(|production| has_cycle(&edges(production, orders)))
    };
    if cyclic(&[]) {
        return Verdict::DirectCycle;
    }
    let ordered = total_orders(grammar)
        .iter()
        .any(|orders| !cyclic(&[orders.as_slice(), &grammar.given].concat()));
    match ordered {
        true => Verdict::Ordered,
        false if cyclic(&induced(grammar)) => Verdict::InducedCycle,
        false => Verdict::NoOrder,
    }
}

/// Every way to put each nonterminal's attributes in a line (the paper's Definition 2).
pub fn total_orders(grammar: &Grammar) -> Vec<Vec<Order>> {
    let mut choices = vec![Vec::new()];
    for (nonterminal, attributes) in grammar.nonterminals.iter().enumerate() {
        let lines = permutations(attributes.len());
        let extend = |orders: &Vec<Order>, line: &[usize]| {
            let mut orders = orders.clone();
            for (index, &before) in line.iter().enumerate() {
                orders.extend(line[index + 1..].iter().map(|&after| Order {
                    nonterminal,
                    before,
                    after,
                }));
            }
            orders
        };
        choices = choices
            .iter()
            .flat_map(|orders| lines.iter().map(|line| extend(orders, line)))
            .collect();
    }
    choices
}

fn permutations(len: usize) -> Vec<Vec<usize>> {
    let Some(last) = len.checked_sub(1) else {
        return vec![Vec::new()];
    };
    let shorter = permutations(last);
    let insertions = shorter.iter().flat_map(|line| {
        (0..len).map(move |place| [&line[..place], &[last], &line[place..]].concat())
    });
    insertions.collect()
}

/// The paper's equations 4 and 5.
fn induced(grammar: &Grammar) -> Vec<Order> {
    let mut orders = grammar.given.clone();
    loop {
        let known = orders.len();
        for production in &grammar.productions {
            for edge in closure(edges(production, &orders)) {
                if let (Some((a, before)), Some((b, after))) = (split(edge.0), split(edge.1)) {
                    let order = Order {
                        nonterminal: production.occurrences[a],
                        before,
                        after,
                    };
                    if a == b && !orders.contains(&order) {
                        orders.push(order);
                    }
                }
            }
        }
        if orders.len() == known {
            return orders;
        }
    }
}

fn edges(production: &Production, orders: &[Order]) -> Edges {
    let mut edges: Edges = production.dependencies.iter().copied().collect();
    for (node, &nonterminal) in production.occurrences.iter().enumerate() {
        let orders = orders.iter().filter(|it| it.nonterminal == nonterminal);
        edges.extend(orders.map(|it| (at(node, it.before), at(node, it.after))));
    }
    edges
}

fn closure(mut edges: Edges) -> Edges {
    for middle in edges.iter().map(|edge| edge.0).collect::<HashSet<_>>() {
        let into: Vec<_> = edges.iter().filter(|it| it.1 == middle).copied().collect();
        let out: Vec<_> = edges.iter().filter(|it| it.0 == middle).copied().collect();
        edges.extend(into.iter().flat_map(|a| out.iter().map(|b| (a.0, b.1))));
    }
    edges
}

fn has_cycle(edges: &Edges) -> bool {
    let mut edges: Vec<_> = edges.iter().copied().collect();
    loop {
        let before = edges.clone();
        edges.retain(|&(from, _)| before.iter().any(|&(_, to)| to == from));
        if edges.len() == before.len() {
            return !edges.is_empty();
        }
    }
}

pub fn at(occurrence: usize, attribute: usize) -> Vertex {
    Vertex::Attribute {
        occurrence,
        attribute,
    }
}

fn split(vertex: Vertex) -> Option<(usize, usize)> {
    match vertex {
        Vertex::Attribute {
            occurrence,
            attribute,
        } => Some((occurrence, attribute)),
        Vertex::Local(_) => None,
    }
}

/// Runs each visit sequence, and panics unless it meets the conditions of the paper's section 4.3.
pub fn check(grammar: &Grammar, schedule: &Schedule) {
    for order in grammar.given.iter().chain(&schedule.added) {
        let time = |attribute: usize| {
            let direction = grammar.nonterminals[order.nonterminal][attribute];
            let visit = schedule.interfaces[order.nonterminal].visit_of(attribute);
            (visit, direction == Direction::Synthesized)
        };
        assert!(time(order.before) <= time(order.after), "{order:?}");
    }

    for (production, visits) in grammar.productions.iter().zip(&schedule.sequences) {
        let interface = |node: usize| &schedule.interfaces[production.occurrences[node]];
        let attributes = |node: usize, visit: usize, direction: Direction| {
            let all = grammar.nonterminals[production.occurrences[node]].iter();
            all.enumerate()
                .filter(move |&(_, &it)| it == direction)
                .filter(move |&(index, _)| interface(node).visit_of(index) == visit)
                .map(move |(index, _)| at(node, index))
        };
        let mut sources: HashMap<Vertex, Vec<Vertex>> = HashMap::new();
        for &(from, to) in &production.dependencies {
            sources.entry(to).or_default().push(from);
        }
        let ready = |known: &HashSet<Vertex>, vertex: Vertex| {
            let mut needed = sources.get(&vertex).into_iter().flatten();
            assert!(needed.all(|it| known.contains(it)), "{vertex:?} is early");
        };

        let mut known = HashSet::new();
        let mut visited = vec![0; production.occurrences.len()];
        for (visit, steps) in visits.iter().enumerate() {
            visited[0] += 1;
            known.extend(attributes(0, visit, Direction::Inherited));
            for &step in steps.iter().flatten() {
                match step {
                    Step::Compute { local } => {
                        ready(&known, Vertex::Local(local));
                        assert!(known.insert(Vertex::Local(local)), "{step:?} runs twice");
                    }
                    Step::Visit { occurrence, visit } => {
                        assert_eq!(visited[occurrence], visit);
                        visited[occurrence] += 1;
                        attributes(occurrence, visit, Direction::Inherited)
                            .for_each(|it| ready(&known, it));
                        known.extend(attributes(occurrence, visit, Direction::Synthesized));
                    }
                }
            }
            attributes(0, visit, Direction::Synthesized).for_each(|it| ready(&known, it));
        }
        assert!((0..production.locals).all(|local| known.contains(&Vertex::Local(local))));
        assert!((0..visited.len()).all(|node| visited[node] == interface(node).visits));
    }
}

/// Panics unless the links alone, in a grammar that has no other dependencies, induce a cycle.
pub fn check_cycle(grammar: &Grammar, cycle: &[Link]) {
    let mut core = grammar.clone();
    core.given.clear();
    for production in &mut core.productions {
        production.dependencies.clear();
    }
    for &link in cycle {
        match link {
            Link::Direct {
                production,
                dependency,
            } => core.productions[production]
                .dependencies
                .push(grammar.productions[production].dependencies[dependency]),
            Link::Given(index) => core.given.push(grammar.given[index]),
            Link::Assumed(order) => core.given.push(order),
            Link::Induced(_) => panic!("{link:?} is not explained"),
        }
    }
    let cyclic = induced(&core).iter().any(|it| it.before == it.after);
    let mut productions = core.productions.iter();
    assert!(cyclic || productions.any(|it| has_cycle(&edges(it, &[]))));
}
