//! Loom models of the graph's protocols. `.ci/steps/20-loom` runs them.

use super::{Graph, Layout, Log, Outcome};
use crate::eval::instance::Instance;
use std::sync::Arc;

const FACET: Instance = Instance::new(1, 7);
const VALUES: [Instance; 3] = [
    Instance::new(2, 0),
    Instance::new(2, 1),
    Instance::new(2, 2),
];

fn compute(graph: &Graph, instance: Instance, sources: &[Instance]) {
    let mut log = Log::default();
    let reads = log.start();
    sources.iter().for_each(|&source| log.read(source));
    log.computed(graph, instance, None, reads);
    log.flush(graph);
}

/// The first value has read the facet, which has made all the arrays.
fn graph() -> Graph {
    let graph = Graph::new(3, |slot| Layout {
        len: 8,
        facets: (slot == 2).then_some(1..2),
    });
    compute(&graph, VALUES[0], &[FACET]);
    graph
}

fn race(graph: Graph, work: [fn(&Graph); 2]) -> Graph {
    let graph = Arc::new(graph);
    let theirs = graph.clone();
    let other = loom::thread::spawn(move || work[1](&theirs));
    work[0](&graph);
    other.join().unwrap();
    Arc::into_inner(graph).unwrap()
}

fn model(check: impl Fn() + Send + Sync + 'static) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(2);
    model.max_branches = 10_000;
    model.check(check);
}

#[test]
fn no_reader_is_lost_and_each_ends_up_above_its_sources() {
    model(|| {
        let mut graph = race(
            graph(),
            [
                |graph| compute(graph, VALUES[1], &[FACET, VALUES[0]]),
                // It has seen the value in its cell, which may be before that is recorded.
                |graph| compute(graph, VALUES[2], &[FACET, VALUES[1]]),
            ],
        );
        graph.end_revision();
        assert_eq!(graph.readers(FACET).count(), 3);
        let heights = VALUES.map(|it| graph.at(graph.record(it).unwrap()).height());
        assert!(heights.is_sorted_by(|lower, higher| lower < higher));
    });
}

#[test]
fn a_thread_that_marks_gets_past_the_edge_that_another_is_adding() {
    model(|| {
        let mut graph = graph();
        graph.end_revision();
        let list_readers: fn(&Graph) = |graph| {
            assert!(graph.readers(FACET).map(|it| it.instance()).eq([VALUES[0]]));
        };
        race(
            graph,
            [list_readers, |graph| compute(graph, VALUES[1], &[FACET])],
        );
    });
}

#[test]
fn threads_agree_on_one_outcome() {
    fn offer(graph: &Graph, value: u8) {
        let record = graph.record(VALUES[0]).unwrap();
        let (outcome, won) = graph.decide(record, Outcome::Changed(Box::new(value)));
        assert_eq!(*outcome.value_or(&0_u8) == value, won);
        assert!(std::ptr::eq(graph.outcome(record).unwrap(), outcome));
    }
    model(|| {
        let mut graph = graph();
        graph.end_revision();
        race(graph, [|graph| offer(graph, 1), |graph| offer(graph, 2)]);
    });
}
