//! `#[circular(recover = …)]` on random graphs, against a search for cycles; and cycles as data.

use crate::support::{both, cases, failure, race};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};
use fastrand::Rng;

#[derive(Node, Clone, Debug)]
struct Graph {
    vertices: Vec<Vertex>,
}

/// `sort` says which attribute holds its value. It always reads `edges`, and reads `detour` only if
/// their sum is odd, so that what it reads depends on who recovers.
#[derive(Node, Clone, Debug)]
struct Vertex {
    sort: u8,
    weight: u64,
    edges: Vec<usize>,
    detour: Option<usize>,
}

const RECOVERED: u64 = 3;
/// The sorts below this recover.
const ORDINARY: u8 = 3;

/// So few values that a body often gives the recovery value by chance.
fn equation(vertex: (u64, &[usize], Option<usize>), mut read: impl FnMut(usize) -> u64) -> u64 {
    let (weight, edges, detour) = vertex;
    let sum: u64 = edges.iter().map(|&it| read(it)).sum();
    (weight + sum + detour.filter(|_| sum % 2 == 1).map_or(0, read)) % 5
}

#[aspect]
impl GraphRef<'_> {
    fn nth(self, place: usize) -> u64 {
        let vertex = self.vertices().get(place).unwrap();
        match vertex.sort() {
            0 => vertex.recovering(),
            1 => *vertex.recovering_by_ref(),
            2 => self.recovering_at(place),
            3 => vertex.ordinary(),
            _ => vertex.uncached(),
        }
    }

    #[syn_attr]
    #[circular(recover = RECOVERED)]
    fn recovering_at(self, place: usize) -> u64 {
        self.vertices().get(place).unwrap().run()
    }
}

#[aspect]
impl VertexRef<'_> {
    fn run(self) -> u64 {
        let (graph, edges) = (self.enclosing::<Graph>().unwrap(), self.edges().to_nodes());
        equation((self.weight(), &edges, self.detour()), |place| {
            if self.weight() == 0 {
                std::thread::yield_now();
            }
            graph.nth(place)
        })
    }

    #[syn_attr]
    #[circular(recover = RECOVERED)]
    fn recovering(self) -> u64 {
        self.run()
    }

    #[syn_attr(by_ref)]
    #[circular(recover = RECOVERED)]
    fn recovering_by_ref(self) -> u64 {
        self.run()
    }

    #[syn_attr]
    fn ordinary(self) -> u64 {
        self.run()
    }

    #[syn_attr(uncached)]
    fn uncached(self) -> u64 {
        self.run()
    }
}

impl Graph {
    fn random(rng: &mut Rng) -> Self {
        let sorts = Vec::from_iter((0..rng.usize(1..10)).map(|_| rng.u8(..5)));
        let vertices = (0..sorts.len()).map(|place| Vertex::random(rng, &sorts, place));
        Self {
            vertices: vertices.collect(),
        }
    }

    /// A depth-first search that knows nothing of components: a vertex recovers if its equation
    /// reaches one that is still open, or that was found to reach such a one.
    fn solution(&self) -> Vec<u64> {
        (0..self.vertices.len())
            .map(|place| self.search(place, &mut Vec::new()).0)
            .collect()
    }

    /// With the least depth on `path` that was reached. No memo, so no order of asking.
    fn search(&self, place: usize, path: &mut Vec<usize>) -> (u64, usize) {
        let vertex = &self.vertices[place];
        let recovers = vertex.sort < ORDINARY;
        if let Some(depth) = path.iter().position(|&it| recovers && it == place) {
            return (RECOVERED, depth);
        }
        let (depth, mut low) = (path.len(), usize::MAX);
        path.push(place);
        let value = equation((vertex.weight, &vertex.edges, vertex.detour), |next| {
            let (value, reached) = self.search(next, path);
            low = low.min(reached);
            value
        });
        path.pop();
        let value = if recovers && low <= depth {
            RECOVERED
        } else {
            value
        };
        (value, if low < depth { low } else { usize::MAX })
    }

    /// The solution must be one in which just the vertices on a cycle of actual reads recover.
    fn assert_is_consistent(&self, solution: &[u64]) {
        let reads = self.vertices.iter().map(|vertex| {
            let mut reads = 0u32;
            let body = equation((vertex.weight, &vertex.edges, vertex.detour), |next| {
                reads |= 1 << next;
                solution[next]
            });
            (reads, body)
        });
        let (mut reach, bodies): (Vec<u32>, Vec<u64>) = reads.unzip();
        for via in 0..reach.len() {
            for from in 0..reach.len() {
                reach[from] |= reach[via] * (reach[from] >> via & 1);
            }
        }
        for (place, vertex) in self.vertices.iter().enumerate() {
            let recovers = vertex.sort < ORDINARY && reach[place] >> place & 1 == 1;
            let expected = if recovers { RECOVERED } else { bodies[place] };
            assert_eq!(solution[place], expected, "{place} of {self:?}");
        }
    }

    fn check(&self, solution: &[u64], graph: GraphRef<'_>, mut rng: Rng, share: usize) {
        let mut order = Vec::from_iter(0..solution.len());
        rng.shuffle(&mut order);
        for &place in &order[..order.len().div_ceil(share)] {
            assert_eq!(
                graph.nth(place),
                solution[place],
                "{place} in {order:?} of {self:?}"
            );
        }
    }
}

impl Vertex {
    fn random(rng: &mut Rng, sorts: &[u8], place: usize) -> Self {
        // No cycle has only ordinary vertices, since those read only earlier ones.
        let may_read = |&it: &usize| sorts[place].min(sorts[it]) < ORDINARY || it < place;
        let readable = Vec::from_iter((0..sorts.len()).filter(may_read));
        let (count, has_detour, weight) = (rng.usize(..3), rng.bool(), rng.u64(..5));
        let mut target = || rng.choice(&readable).copied();
        Self {
            sort: sorts[place],
            weight,
            edges: (0..count).filter_map(|_| target()).collect(),
            detour: target().filter(|_| has_detour),
        }
    }
}

#[test]
fn just_the_instances_on_a_cycle_recover_whoever_asks_first() {
    cases(400, |rng| {
        let graph = Graph::random(rng);
        let solution = graph.solution();
        graph.assert_is_consistent(&solution);
        for tree in both(|| graph.clone()) {
            let (threads, seed) = ([1, 1, 3][rng.usize(..3)], rng.u64(..u64::MAX / 2));
            race(threads, |thread| {
                graph.check(
                    &solution,
                    tree.root(),
                    Rng::with_seed(seed + thread as u64),
                    1,
                );
            });
        }
    });
}

#[test]
fn edits_make_and_break_cycles() {
    cases(150, |rng| {
        let mut graph = Graph::random(rng);
        let sorts = Vec::from_iter(graph.vertices.iter().map(|it| it.sort));
        let mut tree = Tree::incremental(graph.clone());
        for _ in 0..12 {
            let solution = graph.solution();
            let (threads, share) = ([1, 1, 1, 3][rng.usize(..4)], rng.usize(1..4));
            let seed = rng.u64(..u64::MAX / 2);
            race(threads, |thread| {
                graph.check(
                    &solution,
                    tree.root(),
                    Rng::with_seed(seed + thread as u64),
                    share,
                );
            });
            let place = rng.usize(..sorts.len());
            graph.vertices[place] = Vertex::random(rng, &sorts, place);
            let id = tree.root().vertices().get(place).unwrap().id();
            (tree.apply(Edit::new().update(id, graph.vertices[place].clone()))).unwrap();
        }
    });
}

#[derive(Node)]
struct Knot {
    is_mixed: bool,
}

#[aspect]
impl KnotRef<'_> {
    #[syn_attr]
    #[circular(recover = 7)]
    fn recovered(self) -> u32 {
        self.recovered() + if self.is_mixed() { self.climbing() } else { 0 }
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn climbing(self) -> u32 {
        (self.climbing() + 1).min(self.recovered())
    }

    #[syn_attr]
    fn ping(self, side: bool) -> u32 {
        if side { self.pong() } else { self.ping(true) }
    }

    #[syn_attr]
    fn pong(self) -> u32 {
        self.ping(false)
    }
}

#[test]
fn a_fixed_point_may_read_a_cycle_that_recovers_but_not_share_it() {
    for tree in both(|| Knot { is_mixed: false }) {
        assert_eq!(tree.root().climbing(), 7);
    }
    for tree in both(|| Knot { is_mixed: true }) {
        for entry in [|it: KnotRef| it.climbing(), |it: KnotRef| it.recovered()] {
            assert_eq!(
                failure(ErrorKind::Unsupported, || entry(tree.root())),
                "one cycle has an attribute that recovers, and a member that is iterated:
        Knot::recovered at Knot#0 (declared at PLACE)
  and   Knot::climbing at Knot#0 (declared at PLACE)
help: `recover` cannot share a cycle with `bottom` or with a rewrite; use one of them for all of it, or keep the two cycles apart"
            );
        }
    }
}

#[test]
fn the_error_of_a_cycle_gives_its_members() {
    for tree in both(|| Knot { is_mixed: true }) {
        let error = catch(|| tree.root().pong()).unwrap_err();
        let members = error.cycle().iter();
        let mut members = Vec::from_iter(members.map(|it| {
            assert_eq!(it.node, tree.root().id().any());
            format!("{}({})", it.attribute, it.arguments.join(", "))
        }));
        let pong = members.iter().position(|it| it == "pong()").unwrap();
        members.rotate_left(pong);
        assert_eq!(members, ["pong()", "ping(false)", "ping(true)"]);
        assert_eq!(catch(|| tree.root().climbing()).unwrap_err().cycle(), []);
    }
}
