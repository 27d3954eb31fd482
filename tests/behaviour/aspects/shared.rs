//! One aspect for several node types.

use crate::support::both;
use ag_runtime::check_grammar;
use ag_runtime::prelude::*;

#[derive(Node)]
struct Unit {
    loops: Vec<Loop>,
}

#[derive(Node)]
struct Loop {
    name: String,
    inner: Option<Box<Branch>>,
}

#[derive(Node)]
struct Branch {
    name: String,
    inner: Option<Loop>,
}

#[aspect]
trait Paths<'t> {
    #[inh]
    fn prefix(self) -> String {
        String::new()
    }
}

#[aspect]
impl UnitRef<'_> {
    #[coll(op = Vec::push)]
    fn paths(self) -> Vec<String>;
}

#[aspect(extends = [LoopRef, BranchRef<'t>])]
trait Named<'t> {
    #[syn_attr]
    fn path(self) -> String {
        format!("{}/{}", self.prefix(), self.name())
    }

    #[inh(child = inner)]
    fn prefix(self) -> String {
        self.path()
    }

    #[contributes(UnitRef::paths)]
    fn as_path(self) -> String {
        self.path()
    }

    /// `Self` is each type in turn.
    #[syn_attr]
    fn or(self, other: Option<Self>) -> Self {
        other.unwrap_or(self)
    }

    #[coll(op = Vec::push)]
    fn selves(self) -> Vec<Self>;

    #[contributes(Self::selves)]
    fn as_self(self) -> Self {
        self
    }

    #[syn_attr]
    #[higher_order]
    fn exit(self) -> Loop {
        Loop {
            name: "exit".into(),
            inner: None,
        }
    }

    #[inh(child = exit)]
    fn prefix(self) -> String {
        format!("after {}", self.name())
    }

    #[syn_attr]
    fn keyword(self) -> &'static str {
        "loop"
    }

    fn shout(self) -> String {
        self.name().to_uppercase()
    }
}

#[aspect]
impl BranchRef<'_> {
    #[eq]
    fn keyword(self) -> &'static str {
        "if"
    }
}

fn unit() -> Unit {
    let innermost = Loop {
        name: "c".into(),
        inner: None,
    };
    let branch = Branch {
        name: "b".into(),
        inner: Some(innermost),
    };
    let outer = Loop {
        name: "a".into(),
        inner: Some(branch.into()),
    };
    Unit { loops: vec![outer] }
}

fn summary<'t>(node: impl Named<'t>) -> String {
    assert_eq!((node.or(None), node.selves()), (node, vec![node]));
    format!("{} {} {}", node.keyword(), node.shout(), node.exit().path())
}

#[test]
fn each_type_gets_the_attributes_equations_and_contributions() {
    for tree in both(unit) {
        assert_eq!(tree.root().paths(), ["/a", "/a/b", "/a/b/c"]);
        let outer = tree.root().loops().first().unwrap();
        assert_eq!(summary(outer), "loop A after a/exit");
        assert_eq!(summary(outer.inner().unwrap()), "if B after b/exit");
    }
    check_grammar::<Unit>().unwrap();
}

#[test]
fn edits_reach_through_all_of_them() {
    let mut tree = Tree::incremental(unit());
    assert_eq!(tree.root().paths().len(), 3);
    let branch = tree.all::<Branch>().next().unwrap().id();
    tree.apply(Edit::new().set(branch, BranchRef::NAME, "x".to_owned()))
        .unwrap();
    assert_eq!(tree.root().paths(), ["/a", "/a/x", "/a/x/c"]);
}
