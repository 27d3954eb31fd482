//! `each`, and surveys that take a lowered copy in the place of a child.

use crate::support::{both, cases, race};
use ag_runtime::check_tree;
use ag_runtime::prelude::*;
use fastrand::Rng;

#[derive(Node)]
struct Program {
    first: Vec<Stmt>,
    sugar: Vec<Stmt>,
    last: Vec<Stmt>,
}

#[derive(Node)]
enum Stmt {
    Say(String),
    Twice(Box<Stmt>, Box<Stmt>),
    Quiet(Vec<Stmt>, bool),
}

#[aspect]
impl<'t> ProgramRef<'t> {
    #[coll(op = Vec::push)]
    fn said(self) -> Vec<char>;

    #[coll(op = Vec::push, strategy = one_phase)]
    fn said_at_once(self) -> Vec<char>;

    /// No copy is listed for it.
    #[coll(op = String::push, item = char)]
    fn written(self) -> String;

    #[coll(op = Vec::push)]
    fn nested(self) -> Vec<StmtRef<'t>>;

    #[syn_attr]
    #[higher_order(contributes = [Self::said, Self::said_at_once], instead_of = sugar)]
    fn reversed(self) -> Vec<Stmt> {
        self.sugar().iter().rev().map(NodeRef::to_node).collect()
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[contributes(ProgramRef::said, on = StmtView::Say(text), each)]
    #[contributes(ProgramRef::said_at_once, on = StmtView::Say(text), each)]
    #[contributes(ProgramRef::written, on = StmtView::Say(text), when = !text.is_empty(), each)]
    fn letters(self) -> Vec<char> {
        text.chars().collect()
    }

    #[contributes(ProgramRef::nested, on = StmtView::Quiet(inner, _), each)]
    fn inner(self) -> impl Iterator<Item = StmtRef<'t>> {
        inner.iter()
    }

    #[forward(on = StmtView::Twice(repeated, _))]
    #[higher_order(contributes = [ProgramRef::said, ProgramRef::said_at_once], instead_of = repeated)]
    fn unrolled(self) -> Stmt {
        Stmt::Quiet(vec![repeated.to_node(), repeated.to_node()], false)
    }

    #[syn_attr]
    #[higher_order(contributes = [ProgramRef::said, ProgramRef::said_at_once], instead_of = _)]
    fn silenced(self) -> Option<Stmt> {
        matches!(self.view(), StmtView::Quiet(_, true)).then(|| Stmt::Say("-".into()))
    }
}

fn random(rng: &mut Rng, depth: u32) -> Stmt {
    match if depth == 0 { 0 } else { rng.u8(..3) } {
        0 => Stmt::Say((0..rng.u8(..3)).map(|_| rng.lowercase()).collect()),
        1 => Stmt::Twice(random(rng, depth - 1).into(), random(rng, depth - 1).into()),
        _ => Stmt::Quiet(list(rng, depth - 1), rng.u8(..4) == 0),
    }
}

fn list(rng: &mut Rng, depth: u32) -> Vec<Stmt> {
    (0..rng.u8(..3)).map(|_| random(rng, depth)).collect()
}

fn by_hand(statement: &Stmt, lowered: bool) -> String {
    match statement {
        Stmt::Say(text) => text.clone(),
        Stmt::Twice(repeated, once) => {
            by_hand(repeated, lowered).repeat(1 + usize::from(lowered)) + &by_hand(once, lowered)
        }
        Stmt::Quiet(_, true) if lowered => "-".into(),
        Stmt::Quiet(inner, _) => inner.iter().map(|it| by_hand(it, lowered)).collect(),
    }
}

fn compare(tree: &Tree<Program>) {
    let Program { first, sugar, last } = tree.root().to_node();
    let lowered = first.iter().chain(sugar.iter().rev()).chain(&last);
    let said = String::from_iter(lowered.map(|it| by_hand(it, true)));
    let written = first.iter().chain(&sugar).chain(&last);
    let written = String::from_iter(written.map(|it| by_hand(it, false)));
    race(2, |_| {
        assert_eq!(String::from_iter(tree.root().said()), said);
        assert_eq!(String::from_iter(tree.root().said_at_once()), said);
        assert_eq!(tree.root().written(), written);
    });
}

#[test]
fn copies_contribute_in_the_place_of_their_children() {
    cases(40, |rng| {
        let [first, sugar, last] = [(); 3].map(|()| list(rng, 3));
        let mut tree = Tree::incremental(Program { first, sugar, last });
        compare(&Tree::new(tree.root().to_node()));
        check_tree(Tree::new(tree.root().to_node()), compare).unwrap();
        for _ in 0..4 {
            compare(&tree);
            let all = Vec::from_iter(tree.all::<Stmt>().map(NodeRef::id));
            if let Some(target) = rng.choice(all) {
                tree.apply(Edit::new().replace(target, random(rng, 2)))
                    .unwrap();
            }
        }
    });
}

#[test]
fn each_takes_an_iterator_of_handles() {
    let program = || {
        let inner = vec![Stmt::Say("a".into()), Stmt::Say("b".into())];
        Program {
            first: vec![Stmt::Quiet(inner, false)],
            sugar: vec![],
            last: vec![],
        }
    };
    for tree in both(program) {
        assert_eq!(
            tree.root().nested(),
            Vec::from_iter(tree.all::<Stmt>().skip(1))
        );
    }
}
