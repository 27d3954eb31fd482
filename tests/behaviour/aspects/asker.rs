//! Inherited equations that get the child that asks.

use crate::support::{both, cases, failure, race};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    label: Label,
    lets: Vec<Let>,
}

#[derive(Node)]
struct Let {
    name: char,
    label: Label,
}

#[derive(Node)]
struct Label;

#[aspect]
trait Scopes<'t> {
    #[inh]
    fn lookup(self, _name: char) -> Option<LetRef<'t>> {
        None
    }

    #[inh]
    fn way(self) -> String;

    #[inh]
    fn letter(self) -> char;
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[inh(child = lets, asker = own)]
    fn lookup(self, own: LetRef<'t>, name: char) -> Option<LetRef<'t>> {
        let before = own.prev_sibling()?.cast::<Let>()?;
        (before.name() == name)
            .then_some(before)
            .or_else(|| before.lookup(name))
    }

    #[syn_attr]
    #[higher_order]
    fn exit(self) -> Label {
        Label
    }

    #[inh(child = _, asker = child, index = place)]
    fn way(self, place: usize, child: AnyRef<'t>) -> String {
        format!("{} {place}", child.type_name())
    }

    #[refine(child = exit, asker = child)]
    fn way(self, child: LabelRef<'t>) -> String {
        format!("{} {}", refined(), child == self.exit())
    }

    #[inh(child = _, asker = child)]
    fn letter(self, child: LetRef<'t>) -> char {
        child.name()
    }
}

fn declare(name: char) -> Let {
    Let { name, label: Label }
}

fn block(names: &str) -> Block {
    Block {
        label: Label,
        lets: names.chars().map(declare).collect(),
    }
}

#[test]
fn it_is_the_child_on_the_way_to_the_node_that_asks() {
    for tree in both(|| block("ab")) {
        let ways = Vec::from_iter(tree.all::<Label>().map(|it| it.way()));
        assert_eq!(ways, ["Label 0", "Let 0", "Let 1"]);
        assert_eq!(tree.root().exit().way(), "Label 0 true");
    }
}

#[test]
fn a_child_of_another_type_is_an_error() {
    let tree = Tree::new(block("a"));
    assert_eq!(tree.all::<Label>().next_back().unwrap().letter(), 'a');
    assert_eq!(
        failure(ErrorKind::Unsupported, || tree.root().label().letter()),
        "the equation at PLACE takes its `asker` as a handle of Let, but covers Label#0\n\
         help: take an `AnyRef`, or name only children of that type in `child`"
    );
}

#[test]
fn lookups_follow_edits() {
    cases(20, |rng| {
        let mut tree = Tree::incremental(block("abcab"));
        for _ in 0..6 {
            let lets = Vec::from_iter(tree.root().lets());
            race(2, |_| {
                for (place, own) in lets.iter().enumerate() {
                    let expected = lets[..place].iter().rfind(|it| it.name() == 'a');
                    assert_eq!(own.label().lookup('a').as_ref(), expected);
                }
            });
            let (target, mut edit) = (rng.choice(&lets).unwrap().id(), Edit::new());
            match lets.len() > 1 && rng.bool() {
                true => edit.remove(target),
                false => edit.insert_before(target, declare(rng.char('a'..='b'))),
            };
            tree.apply(edit).unwrap();
        }
    });
}
