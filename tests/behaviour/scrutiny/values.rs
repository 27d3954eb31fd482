//! Values that depend on more than the tree.

use super::*;
use crate::support::cases;
use ag_runtime::catch;
use std::collections::{BTreeSet, HashMap};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[derive(Node)]
struct Graph {
    vertices: Vec<Vertex>,
    #[token]
    state: State,
}

#[derive(Default)]
struct State {
    counter: AtomicU32,
}

#[derive(Node)]
struct Vertex {
    edges: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Incomparable(#[expect(dead_code)] HashMap<usize, f64>);

#[aspect]
impl<'t> VertexRef<'t> {
    fn graph(self) -> GraphRef<'t> {
        self.enclosing::<Graph>().unwrap()
    }

    fn targets(self) -> impl Iterator<Item = Self> {
        self.edges()
            .iter()
            .filter_map(move |it| self.graph().vertices().get(it))
    }

    fn count(self) -> u32 {
        self.graph().state().counter.fetch_add(1, Relaxed)
    }

    #[syn_attr]
    fn fresh(self, prefix: &str) -> String {
        format!("{prefix}{}", self.count())
    }

    #[syn_attr]
    fn reads_fresh(self) -> usize {
        self.fresh("v").len()
    }

    #[syn_attr]
    #[higher_order]
    fn fresh_node(self) -> Vertex {
        Vertex {
            edges: vec![self.count() as usize],
        }
    }

    #[syn_attr(input)]
    fn outside(self) -> u32 {
        self.count()
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn is_chosen(self) -> bool {
        self.is_chosen() || !self.targets().any(Self::is_chosen)
    }

    #[syn_attr]
    fn reads_chosen(self) -> bool {
        self.is_chosen()
    }

    #[syn_attr]
    fn height(self) -> u32 {
        let below = self
            .targets()
            .map(|it| catch(|| it.height() + 1).unwrap_or(0));
        below.max().unwrap_or(0)
    }

    #[syn_attr]
    fn endless(self) -> u32 {
        self.endless()
    }

    #[syn_attr]
    fn survives(self) -> bool {
        catch(|| self.endless()).is_err()
    }

    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    fn reachable(self) -> BTreeSet<Id<Vertex>> {
        let beyond = self.targets().flat_map(|it| it.twin().reachable());
        beyond.chain([self.id()]).collect()
    }

    #[syn_attr]
    #[higher_order]
    fn copy(self) -> Vertex {
        self.to_node()
    }

    #[syn_attr]
    fn twin(self) -> VertexRef<'t> {
        self.copy()
    }

    #[syn_attr]
    #[circular(recover = None)]
    fn depth(self) -> Option<usize> {
        Some(self.targets().filter_map(Self::step).max().unwrap_or(0))
    }

    #[syn_attr]
    fn step(self) -> Option<usize> {
        Some(self.depth()? + 1)
    }

    #[syn_attr]
    fn weights(self) -> Incomparable {
        Incomparable((0..9).map(|it| (it, f64::NAN)).collect())
    }
}

fn graph(edges: &[&[usize]]) -> Tree<Graph> {
    let vertices = edges
        .iter()
        .map(|it| Vertex { edges: it.to_vec() })
        .collect();
    Tree::new(Graph {
        vertices,
        state: State::default(),
    })
}

fn at_all<T>(ask: impl Fn(VertexRef<'_>) -> T) -> impl Fn(&Tree<Graph>) {
    move |tree| tree.all::<Vertex>().for_each(|it| _ = ask(it))
}

#[test]
fn an_impure_equation_is_named_and_not_its_readers() {
    assert_eq!(
        report(graph(&[&[], &[]]), at_all(|it| it.reads_fresh())),
        [
            "Vertex::fresh(\"v\") at Vertex#0 (declared at PLACE) is not pure: two runs gave \"v0\" and \"v2\""
        ]
    );
    assert_eq!(
        report(graph(&[&[]]), at_all(|it| it.fresh_node().id())),
        [
            "Vertex::fresh_node at Vertex#0 (declared at PLACE) is not pure: two runs gave two different values"
        ]
    );
}

#[test]
fn a_cycle_that_depends_on_its_entry() {
    let found = report(graph(&[&[1], &[0]]), at_all(|it| it.reads_chosen()));
    let [only] = found.as_slice() else {
        panic!("{found:?}")
    };
    assert!(
        only.starts_with(
            "Vertex::is_chosen at Vertex#0 (declared at PLACE) depends on what is asked first"
        ),
        "{only}"
    );
    check_tree(graph(&[&[1], &[]]), at_all(|it| it.reads_chosen())).unwrap();
}

#[test]
fn a_catch_around_its_own_cycle() {
    let found = report(graph(&[&[1], &[0]]), at_all(|it| it.height()));
    let is_expected = |it: &String| {
        it.starts_with("Vertex::height at") && it.contains("catches a cycle that it is on")
    };
    assert!(found.iter().all(is_expected), "{found:?}");
    check_tree(
        graph(&[&[1], &[]]),
        at_all(|it| (it.height(), it.survives())),
    )
    .unwrap();
}

#[test]
fn a_failure_of_the_queries_comes_first() {
    let error =
        check_tree(graph(&[&[]]), at_all(|it| (it.reads_fresh(), it.endless()))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
    assert!(
        error.to_string().starts_with("the tree shows 2 mistakes"),
        "{error}"
    );
}

#[test]
fn sound_equations_pass_on_any_graph() {
    cases(12, |rng| {
        let count = rng.usize(1..6);
        let edges = Vec::from_iter(
            (0..count).map(|_| Vec::from_iter((0..rng.u8(..3)).map(|_| rng.usize(..count)))),
        );
        let tree = graph(&Vec::from_iter(edges.iter().map(Vec::as_slice)));
        check_tree(
            tree,
            at_all(|it| (it.reachable(), it.step(), it.outside(), it.weights())),
        )
        .unwrap();
    });
}
