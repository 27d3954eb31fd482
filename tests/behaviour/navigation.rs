//! Fields, navigation and ids, against a naive model of random trees.

use crate::support::{both, cases, failure};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use fastrand::Rng;
use rayon::prelude::*;
use std::collections::HashSet;

/// Each node holds its place in document order.
#[derive(Node, Clone, Debug, PartialEq)]
struct Branch {
    place: usize,
    first: Option<Item>,
    items: Vec<Item>,
    rows: Vec<Vec<Option<Leaf>>>,
    last: Leaf,
}

#[derive(Node, Clone, Debug, PartialEq)]
enum Item {
    Empty(usize),
    Pair(usize, Box<Item>, Box<Item>),
    Nested { place: usize, branch: Box<Branch> },
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Leaf(usize);

/// By place in document order.
#[derive(Default)]
struct Model(Vec<Facts>);

struct Facts {
    type_name: &'static str,
    parent: Option<usize>,
    list_index: Option<usize>,
}

/// The parent, and the place in its list.
type Spot = (Option<usize>, Option<usize>);

impl Model {
    fn add(&mut self, type_name: &'static str, (parent, list_index): Spot) -> usize {
        self.0.push(Facts {
            type_name,
            parent,
            list_index,
        });
        self.0.len() - 1
    }

    fn branch(&mut self, rng: &mut Rng, spot: Spot) -> Branch {
        let place = self.add("Branch", spot);
        let own = Some(place);
        Branch {
            place,
            first: rng.bool().then(|| self.item(rng, (own, None))),
            items: Vec::from_iter((0..rng.usize(..3)).map(|at| self.item(rng, (own, Some(at))))),
            rows: Vec::from_iter((0..rng.usize(..3)).map(|at| {
                let cells = 0..rng.usize(..4);
                let cell = |_| rng.bool().then(|| Leaf(self.add("Leaf", (own, Some(at)))));
                cells.map(cell).collect()
            })),
            last: Leaf(self.add("Leaf", (own, None))),
        }
    }

    fn item(&mut self, rng: &mut Rng, spot: Spot) -> Item {
        let place = self.add("Item", spot);
        let below = (Some(place), None);
        // Pairs outnumber branches, so that some walks to a branch are long.
        match rng.u32(..if place < 80 { 8 } else { 1 }) {
            0..2 => Item::Empty(place),
            2 => Item::Nested {
                place,
                branch: self.branch(rng, below).into(),
            },
            _ => Item::Pair(
                place,
                self.item(rng, below).into(),
                self.item(rng, below).into(),
            ),
        }
    }

    fn all(&self, wanted: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.0.len()).filter(|&place| wanted(place)).collect()
    }

    fn ancestors(&self, place: usize) -> Vec<usize> {
        std::iter::successors(self.0[place].parent, |&it| self.0[it].parent).collect()
    }

    fn enclosing(&self, place: usize, type_name: &str) -> Option<usize> {
        let mut ancestors = self.ancestors(place).into_iter();
        ancestors.find(|&it| self.0[it].type_name == type_name)
    }
}

fn place<'t>(node: impl NodeRef<'t>) -> usize {
    let node = node.any();
    match node.cast::<Item>().map(ItemRef::view) {
        Some(ItemView::Empty(place) | ItemView::Pair(place, ..)) => place,
        Some(ItemView::Nested { place, .. }) => place,
        None => (node.cast::<Branch>().map(BranchRef::place))
            .unwrap_or_else(|| node.cast::<Leaf>().unwrap()._0()),
    }
}

fn places<'t>(nodes: impl Iterator<Item: NodeRef<'t>>) -> Vec<usize> {
    nodes.map(place).collect()
}

#[test]
fn each_step_agrees_with_the_model() {
    cases(25, |rng| {
        let mut model = Model::default();
        let root = model.branch(rng, (None, None));
        let ancestors = Vec::from_iter((0..model.0.len()).map(|it| model.ancestors(it)));
        for tree in both(|| root.clone()) {
            let top = tree.root().any();
            let nodes: Vec<_> = [top].into_iter().chain(top.descendants()).collect();
            assert_eq!(places(nodes.iter().copied()), model.all(|_| true));
            for (own, (node, facts)) in nodes.into_iter().zip(&model.0).enumerate() {
                assert_eq!(node.type_name(), facts.type_name);
                assert_eq!(node.parent().map(place), facts.parent);
                assert_eq!(node.list_index(), facts.list_index);
                assert_eq!(places(node.ancestors()), ancestors[own]);
                let children = model.all(|it| model.0[it].parent == Some(own));
                assert_eq!(places(node.children()), children);
                let descendants = model.all(|it| ancestors[it].contains(&own));
                assert_eq!(places(node.descendants()), descendants);

                let siblings = model.all(|it| model.0[it].parent == facts.parent);
                let before = siblings.iter().copied().rfind(|&it| it < own);
                let after = siblings.iter().copied().find(|&it| it > own);
                assert_eq!(node.prev_sibling().map(place), before);
                assert_eq!(node.next_sibling().map(place), after);

                let enclosing = ["Branch", "Item"].map(|name| model.enclosing(own, name));
                assert_eq!(node.enclosing::<Branch>().map(place), enclosing[0]);
                assert_eq!(node.enclosing::<Item>().map(place), enclosing[1]);
                assert_eq!(node.enclosing::<Leaf>(), None);
                assert_eq!(tree.get(node.id()), Some(node));
                assert_eq!((top.at(node.id()), node.original()), (node, node));
            }
        }
    });
}

#[test]
fn the_nodes_of_a_type_and_their_ids_are_in_document_order() {
    cases(50, |rng| {
        let mut model = Model::default();
        let root = model.branch(rng, (None, None));
        let tree = Tree::new(root.clone());
        let named = |name| model.all(|it| model.0[it].type_name == name);
        assert_eq!(places(tree.all::<Branch>()), named("Branch"));
        assert_eq!(places(tree.all::<Leaf>()), named("Leaf"));
        let in_parallel: Vec<_> = tree.par_all::<Item>().map(place).collect();
        assert_eq!(in_parallel, named("Item"));
        let ids = tree.all::<Item>().map(|it| it.id());
        assert!(ids.is_sorted_by(|left, right| left < right));
        assert_eq!(tree.root().to_node(), root);
    });
}

#[test]
fn an_id_of_another_tree_gives_no_node() {
    let [one, other] = [1, 2].map(|number| Tree::new(Leaf(number)));
    let id = one.root().id();
    assert_eq!((other.get(id), other.get(id.any())), (None, None));
    assert_ne!(id, other.root().id());
    assert_eq!(HashSet::from([one.root(), other.root()]).len(), 2);
    assert_eq!(
        failure(ErrorKind::StaleId, || other.root().at(id)),
        "Leaf#0 is not in this tree: it was removed, or belongs to another tree\n\
         help: `Tree::get` gives `None` for such an id"
    );
    drop(one);
    assert_eq!(Tree::new(Leaf(1)).get(id), None);
    assert_eq!((id.any().cast(), id.any().cast::<Item>()), (Some(id), None));
}

#[derive(Node)]
struct Awkward {
    id: u8,
    parent: String,
    numbers: Vec<f32>,
    leaves: Vec<Leaf>,
    #[token]
    opaque: Opaque,
}

struct Opaque;

#[test]
fn fields_win_over_navigation_and_lists_read_as_slices_do() {
    let tree = Tree::new(Awkward {
        id: 7,
        parent: "p".into(),
        numbers: vec![0.5, 1.5, 2.5],
        leaves: vec![Leaf(1), Leaf(2)],
        opaque: Opaque,
    });
    let root = tree.root();
    assert_eq!((root.id(), root.parent()), (7, "p"));
    assert_eq!(NodeRef::parent(root), None);
    assert_eq!(format!("{root:?}"), r#"Awkward#0 "p""#);

    let numbers = root.numbers();
    assert_eq!((numbers.len(), numbers.is_empty()), (3, false));
    assert_eq!((numbers.first(), numbers.last()), (Some(0.5), Some(2.5)));
    assert_eq!((numbers.get(1), numbers.get(3)), (Some(1.5), None));
    assert_eq!(Vec::from_iter(numbers.iter().rev().skip(1)), [1.5, 0.5]);
    assert_eq!(numbers.par_iter().sum::<f32>(), 4.5);
    assert_eq!(root.leaves().to_nodes(), [Leaf(1), Leaf(2)]);

    assert_eq!(
        failure(ErrorKind::Unsupported, || drop(root.to_node())),
        "cannot copy Awkward#0 \"p\": its field `opaque` is not `Clone` (declared at PLACE)\n\
         help: implement `Clone` for `Opaque`"
    );
}
