//! `#[derive(Value)]`, and handles in boxes, maps and sets.

use crate::support::{Runs, both, cases, failure, race};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Node)]
struct Graph {
    #[token]
    runs: Runs,
    vertices: Vec<Vertex>,
}

#[derive(Node)]
struct Vertex {
    weight: f64,
    edges: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Value)]
enum Type<'t> {
    Unit,
    Of(VertexRef<'t>),
    Function(Box<Signature<'t>>),
    Record {
        fields: BTreeMap<String, Self>,
        of: Option<AnyRef<'t>>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Value)]
struct Signature<'a>(Box<[Type<'a>]>, Result<Type<'a>, u8>);

/// Neither `Eq` nor `Hash`.
#[derive(Clone, Debug, PartialEq, Value)]
struct Weighed<'t> {
    vertex: VertexRef<'t>,
    sign: Vec<f64>,
}

/// Only `Clone`, as its field is.
#[derive(Clone, Value)]
struct Bare<'t>(Opaque, VertexRef<'t>);

#[derive(Clone)]
struct Opaque(u8);

#[derive(Clone, Value)]
struct WithoutHandles;

#[aspect]
impl<'t> VertexRef<'t> {
    fn graph(self) -> GraphRef<'t> {
        self.enclosing::<Graph>().unwrap()
    }

    fn targets(self) -> impl Iterator<Item = VertexRef<'t>> {
        self.edges()
            .iter()
            .filter_map(move |it| self.graph().vertices().get(it))
    }

    #[syn_attr]
    fn echo(self, ty: Type<'t>, _others: &[Type<'t>]) -> Type<'t> {
        self.graph().runs().note("echo");
        ty
    }

    #[syn_attr]
    fn weighed(self) -> Weighed<'t> {
        Weighed {
            vertex: self,
            sign: vec![self.weight() * 0.0],
        }
    }

    #[syn_attr]
    fn infinity(self) -> f64 {
        self.graph().runs().note("infinity");
        1.0 / self.weighed().sign[0]
    }

    #[syn_attr]
    fn bare(self) -> (Bare<'t>, WithoutHandles) {
        (Bare(Opaque(7), self), WithoutHandles)
    }

    #[syn_attr]
    #[circular(bottom = HashSet::new())]
    fn reachable(self) -> HashSet<Type<'t>> {
        let beyond = self.targets().flat_map(VertexRef::reachable);
        beyond.chain(self.targets().map(Type::Of)).collect()
    }

    #[syn_attr]
    #[circular(bottom = HashMap::new())]
    fn distances(self) -> HashMap<VertexRef<'t>, usize> {
        let mut distances = HashMap::from([(self, 0)]);
        for (vertex, far) in self.targets().flat_map(VertexRef::distances) {
            let known = distances.entry(vertex).or_insert(far + 1);
            *known = (far + 1).min(*known);
        }
        distances
    }

    #[coll(op = HashSet::insert)]
    fn sources(self) -> HashSet<VertexRef<'t>>;

    #[contributes(Self::sources, to = self.targets())]
    fn as_source(self) -> Self {
        self
    }
}

fn graph(edges: &[Vec<usize>]) -> Graph {
    let vertex = |edges: &Vec<usize>| Vertex {
        weight: 1.0,
        edges: edges.clone(),
    };
    Graph {
        runs: Runs::default(),
        vertices: edges.iter().map(vertex).collect(),
    }
}

fn nested(vertex: VertexRef<'_>) -> Type<'_> {
    let function = Signature([Type::Unit, Type::Of(vertex)].into(), Err(3));
    let fields = [("f".into(), Type::Function(function.into()))].into();
    Type::Record {
        fields,
        of: vertex.parent(),
    }
}

#[test]
fn a_value_comes_back_as_it_went_in_and_is_a_key() {
    for tree in both(|| graph(&[vec![], vec![]])) {
        let [a, b] = [0, 1].map(|it| tree.root().vertices().get(it).unwrap());
        for ty in [nested(a), nested(b), nested(a), Type::Unit] {
            assert_eq!(a.echo(ty.clone(), &[Type::Of(b)]), ty);
        }
        assert_eq!(tree.root().runs().take().len(), 3);
        let (Bare(Opaque(seven), vertex), WithoutHandles) = b.bare();
        assert_eq!((seven, vertex), (7, b));
    }
}

#[test]
fn a_handle_of_another_tree_is_found_at_any_depth() {
    let [own, other] = [(); 2].map(|()| Tree::new(graph(&[vec![]])));
    let [own, other] = [&own, &other].map(|it| it.root().vertices().first().unwrap());
    failure(ErrorKind::StaleId, || own.echo(nested(other), &[]));
}

#[test]
fn an_equal_value_stops_an_edit_but_floats_go_by_their_bits() {
    let mut tree = Tree::incremental(graph(&[vec![]]));
    let id = tree.root().vertices().first().unwrap().id();
    for (weight, infinity, runs) in [
        (1.0, f64::INFINITY, 1),
        (2.0, f64::INFINITY, 0),
        (-2.0, f64::NEG_INFINITY, 1),
    ] {
        tree.apply(Edit::new().set(id, VertexRef::WEIGHT, weight))
            .unwrap();
        assert_eq!(tree.get(id).unwrap().infinity(), infinity);
        assert_eq!(tree.root().runs().take().len(), runs);
    }
}

fn compare(tree: &Tree<Graph>, edges: &[Vec<usize>], start: usize) {
    let vertices = Vec::from_iter(tree.root().vertices());
    let mut distances = HashMap::from([(vertices[start], 0)]);
    let mut pending = std::collections::VecDeque::from([(start, 0)]);
    let mut reachable = HashSet::new();
    while let Some((from, far)) = pending.pop_front() {
        for &to in &edges[from] {
            reachable.insert(Type::Of(vertices[to]));
            distances.entry(vertices[to]).or_insert_with(|| {
                pending.push_back((to, far + 1));
                far + 1
            });
        }
    }
    let sources = (0..edges.len()).filter(|&from| edges[from].contains(&start));
    assert_eq!(vertices[start].reachable(), reachable);
    assert_eq!(vertices[start].distances(), distances);
    assert_eq!(
        vertices[start].sources(),
        sources.map(|it| vertices[it]).collect()
    );
}

#[test]
fn sets_and_maps_on_cycles_agree_with_a_search() {
    cases(30, |rng| {
        let count = rng.usize(1..8);
        let targets =
            |rng: &mut fastrand::Rng| Vec::from_iter((0..rng.u8(..3)).map(|_| rng.usize(..count)));
        let mut edges = Vec::from_iter((0..count).map(|_| targets(rng)));
        let mut tree = Tree::incremental(graph(&edges));
        for _ in 0..4 {
            for tree in [&tree, &Tree::new(graph(&edges))] {
                race(count.min(3), |start| compare(tree, &edges, start));
            }
            let changed = rng.usize(..count);
            edges[changed] = targets(rng);
            let id = tree.root().vertices().get(changed).unwrap().id();
            let vertex = Vertex {
                weight: 1.0,
                edges: edges[changed].clone(),
            };
            tree.apply(Edit::new().replace(id, vertex)).unwrap();
        }
    });
}

#[cfg(feature = "inspect")]
#[test]
fn inspection_shows_the_value() {
    let tree = Tree::new(graph(&[vec![]]));
    let vertex = tree.root().vertices().first().unwrap();
    let value = ag_runtime::inspect::attribute(vertex, "weighed")
        .unwrap()
        .evaluate(&[]);
    let text = value.unwrap().to_string();
    assert!(
        text.starts_with("Weighed { vertex: Vertex#0") && text.ends_with("sign: [0.0] }"),
        "{text}"
    );
}

/// The prelude has only the derive, so a glob may bring in a type of the same name.
mod beside_another_value {
    mod own {
        pub struct Value(pub u8);
    }

    use ag_runtime::prelude::*;
    use own::*;

    #[derive(Node)]
    struct Leaf;

    #[test]
    fn both_resolve() {
        #[derive(Clone, Value)]
        struct Held<'t>(LeafRef<'t>);

        let tree = Tree::new(Leaf);
        assert_eq!((Value(1).0, Held(tree.root()).0), (1, tree.root()));
    }
}
