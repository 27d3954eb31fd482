//! A handle of a tree that lives longer, wherever a handle comes in.

use crate::support::{both, failure};
use ag_runtime::ErrorKind::StaleId;
use ag_runtime::decorators::{Decorated, contributes_to};
use ag_runtime::prelude::*;
use std::sync::LazyLock;

#[derive(Node)]
struct Module {
    decls: Vec<Decl>,
    uses: Vec<Use>,
}

#[derive(Node, Debug, PartialEq)]
struct Decl {
    name: String,
}

#[derive(Node)]
struct Use;

fn module(name: &str) -> Module {
    let decls = vec![Decl { name: name.into() }];
    Module {
        decls,
        uses: vec![Use],
    }
}

/// It has the type and the index of each test's own declaration.
fn print<'t>() -> DeclRef<'t> {
    static PRELUDE: LazyLock<Tree<Module>> = LazyLock::new(|| Tree::new(module("print")));
    PRELUDE.root().decls().first().unwrap()
}

fn in_the_prelude<'t>(attribute: Decorated<'_, 't, String>, node: AnyRef<'t>) -> String {
    match node == print().any() {
        true => attribute.inner(node),
        false => attribute.at(print().any()) + &attribute.inner(print().any()),
    }
}

#[aspect]
impl<'t> DeclRef<'t> {
    #[coll(op = Vec::push)]
    fn by_one(self) -> Vec<u8>;

    #[coll(op = Vec::push, strategy = one_phase)]
    fn by_many(self) -> Vec<u8>;

    #[coll(op = Vec::push)]
    fn as_item(self) -> Vec<DeclRef<'t>>;

    #[coll(op = Vec::push)]
    fn among_items(self) -> Vec<DeclRef<'t>>;

    #[coll(op = Vec::push)]
    fn as_start(self) -> Vec<DeclRef<'t>> {
        vec![print()]
    }

    #[contributes(DeclRef::as_item)]
    fn item(self) -> DeclRef<'t> {
        print()
    }

    #[contributes(DeclRef::among_items, each)]
    fn items(self) -> Vec<DeclRef<'t>> {
        vec![self, print()]
    }

    #[syn_attr]
    #[decorate(contributes_to(|_| vec![print().any()]))]
    fn by_decorator(self) -> Vec<u8> {
        vec![1]
    }

    #[syn_attr]
    #[decorate(in_the_prelude)]
    fn twice(self) -> String {
        self.name().into()
    }

    #[syn_attr]
    #[circular(bottom = print())]
    fn as_bottom(self) -> DeclRef<'t> {
        self.as_bottom()
    }

    #[syn_attr(open)]
    fn name_of(self, other: DeclRef<'t>) -> String {
        other.name().into()
    }

    #[refine]
    fn name_of(self, _other: DeclRef<'t>) -> String {
        refined(print())
    }

    #[syn_attr]
    fn count(self, others: &[DeclRef<'t>]) -> usize {
        others.len()
    }
}

#[aspect]
impl UseRef<'_> {
    #[contributes(DeclRef::by_one, to = print())]
    #[contributes(DeclRef::by_many, to = [print()])]
    fn one(self) -> u8 {
        1
    }
}

#[test]
fn it_receives_nothing() {
    for tree in both(|| module("unused")) {
        let own = tree.root().decls().first().unwrap();
        let expected = "Decl#0 \"print\" belongs to another tree, so Use#0 cannot contribute to it\n\
             help: a node gets items only from its own tree; leave it out of the receivers";
        assert_eq!(failure(StaleId, || own.by_one()), expected);
        assert_eq!(failure(StaleId, || own.by_many()), expected);
        assert!(failure(StaleId, || own.by_decorator()).contains("cannot contribute"));
    }
}

#[test]
fn it_is_never_stored() {
    for tree in both(|| module("unused")) {
        let own = tree.root().decls().first().unwrap();
        let messages = [
            failure(StaleId, || own.as_item()),
            failure(StaleId, || own.among_items()),
            failure(StaleId, || own.as_start()),
            failure(StaleId, || own.as_bottom()),
            failure(StaleId, || own.name_of(own)),
            failure(StaleId, || own.count(&[own, print()])),
        ];
        for message in messages {
            assert!(message.contains("cannot store its handle"), "{message}");
        }
    }
}

#[test]
fn it_is_read_in_its_own_tree() {
    for tree in both(|| module("unused")) {
        let own = tree.root().decls().first().unwrap();
        assert_ne!(own, print());
        assert_eq!(own.twice(), "printprint");
        let copy = tree.root().to_node_with::<Decl>(|_| print().to_node());
        assert_eq!(copy.decls, module("print").decls);
        assert_eq!(tree.get(print().id()), None);
    }
}
