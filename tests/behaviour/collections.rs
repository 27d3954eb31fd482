//! What each strategy evaluates, where it cannot apply, and collections on cycles.

use crate::support::{Runs, both, cases, failure, race};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Node)]
struct Graph {
    #[token]
    runs: Runs,
    vertices: Vec<Vertex>,
}

#[derive(Node)]
struct Vertex {
    edges: Vec<usize>,
}

fn graph(edges: &[impl AsRef<[usize]>]) -> Graph {
    let vertex = |edges: &_| Vertex {
        edges: AsRef::<[usize]>::as_ref(edges).to_vec(),
    };
    Graph {
        runs: Runs::default(),
        vertices: edges.iter().map(vertex).collect(),
    }
}

#[aspect]
impl<'t> VertexRef<'t> {
    fn number(self) -> usize {
        self.list_index().unwrap()
    }

    fn graph(self) -> GraphRef<'t> {
        self.enclosing::<Graph>().unwrap()
    }

    fn sibling(self, number: usize) -> VertexRef<'t> {
        self.graph().vertices().get(number).unwrap()
    }

    fn successors(self) -> Vec<VertexRef<'t>> {
        self.edges().iter().map(|it| self.sibling(it)).collect()
    }

    fn noting<T>(self, step: &str, value: T) -> T {
        self.graph()
            .runs()
            .note(format!("{step} {}", self.number()));
        value
    }
}

/// The same two collections for each strategy.
macro_rules! strategies {
    ($($strategy:ident, $by_depth:ident;)*) => {$(
        #[aspect]
        impl VertexRef<'_> {
            /// The predecessors but vertex 1.
            #[coll(op = Vec::push, strategy = $strategy)]
            fn $strategy(self) -> Vec<usize>;

            #[contributes(
                VertexRef::$strategy,
                to = self.noting("to", self.successors()),
                when = self.noting("when", self.number() != 1)
            )]
            fn as_predecessor(self) -> usize {
                self.noting("item", self.number())
            }

            /// The predecessors that have none of their own: a condition that reads the collection.
            #[coll(op = Vec::push, strategy = $strategy)]
            fn $by_depth(self) -> Vec<usize>;

            #[contributes(VertexRef::$by_depth, to = self.successors(), when = self.$by_depth().is_empty())]
            fn as_source(self) -> usize {
                self.number()
            }
        }
    )*};
}

strategies! {
    two_phase, sources_in_two_phases;
    early, sources_early;
    one_phase, sources_in_one_phase;
    naive, sources_naively;
}

fn diamond() -> Graph {
    graph(&[&[1, 2][..], &[3], &[3], &[]])
}

#[test]
fn each_strategy_evaluates_what_it_says() {
    type Collection = fn(VertexRef<'_>) -> Vec<usize>;
    let survey = "to 0, to 1, to 2, to 3";
    let tested = "when 0, to 0, when 1, when 2, to 2, when 3, to 3";
    let expectations: [(Collection, String, String); 4] = [
        (
            |it| it.two_phase(),
            format!("{survey}, when 1, when 2, item 2"),
            "when 0, item 0".into(),
        ),
        (
            |it| it.early(),
            format!("{tested}, item 2"),
            "item 0".into(),
        ),
        (
            |it| it.one_phase(),
            format!("{tested}, item 0, item 0, item 2"),
            "".into(),
        ),
        (
            |it| it.naive(),
            format!("{survey}, when 1, when 2, item 2"),
            format!("{survey}, when 0, item 0"),
        ),
    ];
    for (collection, first, second) in expectations {
        for tree in both(diamond) {
            let ask = |number| {
                let value = collection(tree.root().vertices().get(number).unwrap());
                (value, tree.root().runs().take().join(", "))
            };
            assert_eq!(ask(3), (vec![2], first.clone()));
            assert_eq!(ask(2), (vec![0], second.clone()));
            assert_eq!(ask(3), (vec![2], "".into()));
        }
    }
}

#[test]
fn only_a_late_condition_may_read_its_collection() {
    for tree in both(diamond) {
        let [second, last] = [1, 3].map(|at| tree.root().vertices().get(at).unwrap());
        assert_eq!(second.sources_in_two_phases(), [0]);
        assert_eq!(second.sources_naively(), [0]);
        assert!(last.sources_in_two_phases().is_empty());
        assert_eq!(
            failure(ErrorKind::Cycle, || last.sources_early()),
            "attributes depend on themselves:
        the survey for sources_early under Graph#0 (declared at PLACE)
  needs Vertex::sources_early at Vertex#0 (declared at PLACE)
  needs the first again
help: with `strategy = early` a survey evaluates every `when` and `to`, so none of those can depend \
on the collection; use the default strategy, or `#[circular(bottom = …)]`"
        );
        let text = failure(ErrorKind::Cycle, || last.sources_in_one_phase());
        assert!(text.contains("help: with `strategy = one_phase`"), "{text}");
    }
}

/// Transitive closure, with targets that depend on the collection itself.
macro_rules! closures {
    ($($name:ident: $($circular:meta)?, $strategy:ident;)*) => {$(
        #[aspect]
        impl VertexRef<'_> {
            #[coll(op = BTreeSet::extend, item = Vec<usize>, strategy = $strategy)]
            $(#[$circular])?
            fn $name(self) -> BTreeSet<usize> {
                self.successors().iter().map(|it| it.number()).collect()
            }

            #[contributes(
                VertexRef::$name,
                to = self.graph().vertices().iter().filter(|it| it.$name().contains(&self.number()))
            )]
            fn as_step(self) -> Vec<usize> {
                self.edges().iter().collect()
            }
        }
    )*};
}

closures! {
    reaches: circular(bottom = BTreeSet::new()), two_phase;
    reaches_early: circular(bottom = BTreeSet::new()), early;
    reaches_naively: circular(bottom = BTreeSet::new()), naive;
    reaches_undeclared: , two_phase;
}

#[aspect]
impl VertexRef<'_> {
    /// The other way round, with items that depend on the collection.
    #[coll(op = BTreeSet::extend, item = BTreeSet<usize>, by_ref)]
    #[circular(bottom = BTreeSet::new())]
    fn reached_from(self) -> BTreeSet<usize>;

    #[contributes(VertexRef::reached_from, to = self.successors())]
    fn as_path(self) -> BTreeSet<usize> {
        self.reached_from() | &[self.number()].into()
    }
}

#[test]
fn circular_collections_find_the_transitive_closure() {
    cases(40, |rng| {
        let count = rng.usize(1..8);
        let edges = |_| Vec::from_iter((0..rng.usize(..3)).map(|_| rng.usize(..count)));
        let edges: Vec<Vec<usize>> = (0..count).map(edges).collect();
        let closure = |from: usize| {
            let (mut reached, mut pending) = (BTreeSet::new(), edges[from].clone());
            while let Some(next) = pending.pop() {
                if reached.insert(next) {
                    pending.extend(&edges[next]);
                }
            }
            reached
        };
        let threads = [1, 4][rng.usize(..2)];
        for tree in both(|| graph(&edges)) {
            race(threads, |thread| {
                for vertex in tree
                    .all::<Vertex>()
                    .map(|it| it.sibling((it.number() + thread) % count))
                {
                    let (own, expected) = (vertex.number(), closure(vertex.number()));
                    assert_eq!(vertex.reaches(), expected);
                    assert_eq!(vertex.reaches_early(), expected);
                    assert_eq!(vertex.reaches_naively(), expected);
                    let sources = (0..count).filter(|&it| closure(it).contains(&own));
                    assert_eq!(*vertex.reached_from(), sources.collect());
                }
            });
        }
    });
}

#[test]
fn targets_that_depend_on_the_collection_need_circular() {
    for tree in both(diamond) {
        let first = tree.root().vertices().first().unwrap();
        let text = failure(ErrorKind::Cycle, || first.reaches_undeclared());
        assert!(
            text.contains("the survey for reaches_undeclared under Graph#0"),
            "{text}"
        );
        assert!(
            text.ends_with("unless that is `#[circular(bottom = …)]`"),
            "{text}"
        );
    }
}
