//! Growing a language from other modules: open equations, refinements and forwarding.

use crate::support::{both, failure, race};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;
use base::{Printing, Script, Stmt, StmtRef, say};

mod base {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Script {
        pub body: Vec<Stmt>,
    }

    #[derive(Node)]
    pub enum Stmt {
        Say(String),
        Block(Vec<Stmt>),
        Repeat(u32, Box<Stmt>),
        Twice(Box<Stmt>),
        Unknown,
    }

    pub fn say(text: &str) -> Stmt {
        Stmt::Say(text.into())
    }

    #[aspect]
    pub trait Printing<'t> {
        #[syn_attr]
        fn label(self) -> String {
            "node".into()
        }

        #[inh]
        fn indent(self, _unit: &str) -> String {
            String::new()
        }
    }

    #[aspect]
    impl StmtRef<'_> {
        #[syn_attr]
        pub fn output(self) -> String;

        #[syn_attr(open)]
        pub fn cost(self, rate: u32) -> u32 {
            rate
        }

        #[syn_attr]
        pub fn is_pure(self) -> bool;

        #[eq(on = StmtView::Say(text))]
        fn output(self) -> String {
            format!("{}{text};", self.indent(">"))
        }

        #[eq(on = StmtView::Block(statements))]
        fn output(self) -> String {
            statements.iter().map(StmtRef::output).collect()
        }

        #[inh(on = StmtView::Block(statements), child = statements)]
        fn indent(self, unit: &str) -> String {
            self.indent(unit) + unit
        }
    }
}

mod loops {
    use super::base::*;
    use ag_runtime::prelude::*;

    #[aspect]
    impl StmtRef<'_> {
        #[forward(on = StmtView::Repeat(count, body))]
        pub fn unrolled(self) -> Stmt {
            Stmt::Block((0..count).map(|_| body.to_node()).collect())
        }

        #[forward(on = StmtView::Twice(body))]
        fn as_repeat(self) -> Stmt {
            Stmt::Repeat(2, body.to_node().into())
        }

        #[forward(on = StmtView::Repeat(99, _))]
        fn skipped(self) -> Stmt {
            Stmt::Block(Vec::new())
        }

        #[eq]
        fn label(self) -> String {
            "statement".into()
        }

        #[eq(on = StmtView::Repeat(..))]
        fn label(self) -> String {
            "loop".into()
        }

        #[eq(on = StmtView::Block(statements))]
        fn cost(self, rate: u32) -> u32 {
            statements.iter().map(|it| it.cost(rate)).sum()
        }

        #[eq(on = StmtView::Repeat(0, _))]
        fn cost(self, _rate: u32) -> u32 {
            7
        }

        #[eq(on = StmtView::Say(_) | StmtView::Unknown)]
        fn is_pure(self) -> bool {
            false
        }

        #[refine(on = StmtView::Block(_))]
        fn is_pure(self) -> bool {
            refined()
        }
    }
}

mod tuning {
    use super::base::*;
    use ag_runtime::prelude::*;

    #[aspect]
    impl StmtRef<'_> {
        #[refine(layer = 1, on = StmtView::Say("loud"))]
        fn label(self) -> String {
            refined().to_uppercase()
        }

        #[refine(on = StmtView::Say(text))]
        fn label(self) -> String {
            format!("{} that says {text}", refined())
        }

        #[refine]
        fn label(self) -> String {
            format!("a {}", refined())
        }

        #[refine(on = StmtView::Say("free"))]
        fn cost(self, rate: u32) -> u32 {
            refined(rate / 2) - refined(1)
        }

        #[refine(on = StmtView::Block(statements), child = statements, index = place)]
        fn indent(self, unit: &str, place: usize) -> String {
            format!("{}{place}", refined(unit))
        }

        #[eq(on = StmtView::Say("") | StmtView::Repeat(1000, _))]
        fn is_pure(self) -> bool {
            true
        }

        #[refine(on = StmtView::Block(_))]
        fn is_pure(self) -> bool {
            !refined()
        }
    }

    #[aspect]
    impl ScriptRef<'_> {
        /// There is no equation here to refine, so it wraps the declaration's body.
        #[refine(child = body)]
        fn indent(self, unit: &str) -> String {
            format!("|{}", refined(unit))
        }
    }
}

fn check(statement: impl Fn() -> Stmt, test: impl Fn(StmtRef<'_>) + Sync) {
    for tree in both(|| Script {
        body: vec![statement()],
    }) {
        race(2, |_| test(tree.root().body().first().unwrap()));
    }
}

#[test]
fn a_pattern_beats_none_and_refinements_wrap_by_layer() {
    let repeat = || Stmt::Repeat(1, say("loud").into());
    check(repeat, |it| {
        assert_eq!(it.parent().unwrap().label(), "node");
        assert_eq!(it.label(), "a loop");
        let body = it.children().next().unwrap();
        assert_eq!(body.label(), "A STATEMENT THAT SAYS LOUD");
    });
    check(
        || say("x"),
        |it| assert_eq!(it.label(), "a statement that says x"),
    );
}

#[test]
fn a_refinement_may_call_the_equation_with_other_arguments() {
    check(
        || say("free"),
        |it| assert_eq!([it.cost(10), it.cost(2)], [4, 0]),
    );
}

#[test]
fn inherited_equations_can_be_refined() {
    let nested = || Stmt::Block(vec![say("a"), Stmt::Block(vec![say("b"), say("c")])]);
    check(nested, |it| assert_eq!(it.output(), "|>0a;|>1>0b;|>1>1c;"));
}

#[test]
fn a_node_forwards_only_what_it_has_no_equation_for() {
    check(
        || Stmt::Twice(say("x").into()),
        |it| {
            assert_eq!(it.output(), "|>0x;|>1x;");
            assert_eq!((it.cost(5), it.label()), (10, "a statement".into()));
            assert_eq!(it.unrolled(), None);
        },
    );
    let never = || Stmt::Repeat(0, say("x").into());
    check(never, |it| {
        assert_eq!((it.cost(5), it.output()), (7, "".into()))
    });
}

#[test]
fn a_missing_equation_names_the_node() {
    check(
        || Stmt::Unknown,
        |it| {
            assert_eq!(
                failure(ErrorKind::MissingEquation, || it.output()),
                "no equation gives Stmt::output (declared at PLACE) a value at Stmt::Unknown#0\n\
                 help: add an `#[eq]` for this node, or give the declaration a body"
            );
        },
    );
}

#[test]
fn clashes_name_both_places() {
    check(|| say("x"), |it| assert!(!it.is_pure()));
    let clash = |statement: fn() -> Stmt, query: fn(StmtRef<'_>), start: &str| {
        check(statement, |it| {
            let text = failure(ErrorKind::Clash, || query(it));
            assert!(text.starts_with(start), "{text}");
            assert_eq!(text.matches("at PLACE").count(), 2, "{text}");
        });
    };
    clash(
        || say(""),
        |it| _ = it.is_pure(),
        "two equations for Stmt::is_pure apply to Stmt::Say#0",
    );
    clash(
        || Stmt::Block(Vec::new()),
        |it| _ = it.is_pure(),
        "two refinements for Stmt::is_pure apply to Stmt::Block#0",
    );
    clash(
        || Stmt::Repeat(99, say("x").into()),
        |it| _ = it.output(),
        "Stmt::Repeat#0 forwards to two translations",
    );
}
