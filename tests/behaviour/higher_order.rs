//! Attributes whose values are new nodes, alone and in combination with the other kinds.

use crate::support::{both, race};
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Node)]
struct Unit {
    uses: Vec<Use>,
}

#[derive(Node)]
struct Use(u32);

#[derive(Node, Debug, PartialEq)]
struct Type {
    size: u32,
    element: Option<Box<Type>>,
}

fn scalar(size: u32) -> Type {
    let element = None;
    Type { size, element }
}

#[aspect]
trait Types<'t> {
    #[inh]
    fn origin(self) -> &'static str {
        "nowhere"
    }

    #[inh]
    #[higher_order]
    fn word(self, size: u32) -> Type;

    #[inh]
    #[higher_order]
    fn slot(self) -> Type;
}

#[aspect]
impl<'t> UnitRef<'t> {
    #[syn_attr]
    #[higher_order]
    fn built_ins(self) -> Vec<Type> {
        vec![scalar(1), scalar(2), scalar(4)]
    }

    #[syn_attr]
    #[higher_order]
    fn nothing(self) -> Option<Type> {
        None
    }

    #[inh(child = _)]
    fn origin(self) -> &'static str {
        "unit"
    }

    #[inh(child = built_ins)]
    fn origin(self) -> &'static str {
        "built in"
    }

    #[inh(child = _)]
    fn word(self, size: u32) -> Type {
        scalar(size)
    }

    #[inh(child = uses, index = place)]
    fn slot(self, place: usize) -> Type {
        scalar(place as u32)
    }

    /// All arrays of arrays of a byte, up to a size.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    fn closure(self) -> BTreeSet<Id<Type>> {
        let known = self.closure().into_iter().map(|id| self.at(id));
        let larger = known.filter(|it| it.size() < 30).map(|it| it.array(2));
        let byte = self.built_ins().first();
        byte.into_iter().chain(larger).map(|it| it.id()).collect()
    }

    #[syn_attr]
    #[higher_order]
    #[circular(bottom = scalar(0))]
    fn grown(self) -> Type {
        scalar((self.grown().size() + 1).min(40))
    }

    /// Holds a node that is built anew from its own approximations.
    #[syn_attr]
    #[circular(bottom = None)]
    fn best(self) -> Option<TypeRef<'t>> {
        Some(self.candidate())
    }

    #[syn_attr]
    #[higher_order]
    fn candidate(self) -> Type {
        std::thread::yield_now();
        scalar(self.best().map_or(0, |it| (it.doubled() / 2 + 1).min(40)))
    }
}

#[aspect]
impl TypeRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn array(self, length: u32) -> Type {
        Type {
            size: self.size() * length,
            element: Some(self.to_node().into()),
        }
    }

    #[syn_attr]
    fn doubled(self) -> u32 {
        self.size() * 2
    }
}

#[aspect]
impl UseRef<'_> {
    #[inh(child = _)]
    fn origin(self) -> &'static str {
        "use"
    }
}

fn unit() -> Unit {
    let uses = vec![Use(0), Use(1)];
    Unit { uses }
}

#[test]
fn new_nodes_hang_under_their_owner_but_are_not_its_children() {
    for tree in both(unit) {
        let root = tree.root();
        let [one, two, four] = [0, 1, 2].map(|at| root.built_ins().get(at).unwrap());
        assert_eq!(
            (two.parent(), two.list_index()),
            (Some(root.any()), Some(1))
        );
        assert_eq!(two.prev_sibling(), Some(one.any()));
        assert_eq!(two.next_sibling(), Some(four.any()));
        assert_eq!((one.prev_sibling(), four.next_sibling()), (None, None));
        assert_eq!((root.children().len(), tree.all::<Type>().len()), (2, 0));
        assert_eq!(tree.get(four.id()), Some(four));
        assert_eq!(Tree::new(unit()).get(four.id()), None);
        assert_eq!(root.nothing(), None);
    }
}

#[test]
fn each_argument_has_one_tree_which_inherits_through_its_owner() {
    for tree in both(unit) {
        let byte = tree.root().built_ins().first().unwrap();
        let matrices = race(4, |_| [2, 3].map(|rows| byte.array(4).array(rows)));
        let [small, large] = matrices[0];
        assert_eq!(matrices, [[small, large]; 4]);
        assert_eq!((small.size(), large.size()), (8, 12));
        assert_eq!(large.parent(), Some(byte.array(4).any()));
        let element = large.element().unwrap();
        assert_eq!(element.origin(), "built in");
        assert_eq!(element.enclosing::<Unit>(), Some(tree.root()));
    }
}

#[test]
fn inherited_nodes_hang_under_the_node_of_the_equation() {
    for tree in both(unit) {
        let root = tree.root();
        let [first, second] = [0, 1].map(|at| root.uses().get(at).unwrap());
        assert_eq!(first.word(8), second.word(8));
        assert_ne!(first.word(8), first.word(4));
        assert_eq!(first.word(8).word(8), first.word(8));
        assert_eq!([first.slot().size(), second.slot().size()], [0, 1]);
        for made in [first.word(8), first.slot(), second.slot()] {
            assert_eq!((made.parent(), made.origin()), (Some(root.any()), "unit"));
        }
    }
}

#[test]
fn a_fixed_point_may_gather_new_nodes() {
    for tree in both(unit) {
        let closures = race(4, |_| tree.root().closure());
        assert!(closures.iter().all(|closure| *closure == closures[0]));
        let sizes = closures[0].iter().map(|&id| tree.get(id).unwrap().size());
        assert_eq!(BTreeSet::from_iter(sizes), [1, 2, 4, 8, 16, 32].into());
        assert_eq!(closures[0].len(), 6);
    }
}

#[test]
fn a_circular_tree_grows_until_it_stays_the_same() {
    for tree in both(unit) {
        assert_eq!(race(4, |_| tree.root().grown()), [tree.root().grown(); 4]);
        assert_eq!(tree.root().grown().to_node(), scalar(40));
    }
}

#[test]
fn a_circular_reference_is_to_the_node_that_everyone_gets() {
    for tree in (0..20).flat_map(|_| both(unit)) {
        let root = tree.root();
        let found = race(4, |thread| match thread % 2 {
            0 => root.best().unwrap(),
            _ => root.candidate(),
        });
        assert_eq!(found, [root.candidate(); 4]);
        assert_eq!(root.candidate().doubled(), 80);
    }
}
