//! `uncached` attributes whose value borrows from the tree.

use crate::support::{both, failure, on_small_stack, race};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits};
use std::borrow::Cow;

#[derive(Node)]
enum Expr {
    Name(String),
    Call(String, Vec<Expr>),
    Alias,
}

#[derive(Debug, PartialEq)]
struct Halves<'t>(&'t str, &'t str);

#[aspect]
trait Callees<'t> {
    #[inh(uncached)]
    fn callee(self) -> Option<(&'t str, usize)> {
        None
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr(uncached)]
    fn name(self) -> &'t str;

    #[eq(on = ExprView::Name(name) | ExprView::Call(name, _))]
    fn name(self) -> &'t str {
        name
    }

    #[forward(on = ExprView::Alias)]
    fn meaning(self) -> Expr {
        Expr::Name("forwarded".into())
    }

    #[inh(on = ExprView::Call(name, arguments), child = arguments, index = place)]
    fn callee(self, place: usize) -> Option<(&'t str, usize)> {
        Some((name, place))
    }

    #[syn_attr(uncached)]
    fn arguments(self) -> Option<List<'t, Expr>> {
        match self.view() {
            ExprView::Call(_, arguments) => Some(arguments),
            _ => None,
        }
    }

    #[syn_attr(uncached)]
    fn innermost(self) -> &str {
        let first = self.arguments().and_then(List::first);
        first.map_or_else(|| self.name(), ExprRef::innermost)
    }

    #[syn_attr(uncached)]
    fn halves(self, at: usize, other: ExprRef<'t>) -> Halves<'t> {
        Halves(&self.name()[..at], &other.name()[at..])
    }

    #[syn_attr(by_ref)]
    fn shouted(self) -> String {
        self.innermost().to_uppercase()
    }

    #[syn_attr(uncached)]
    fn shouted_with(self, suffix: &str) -> Cow<'t, str> {
        match suffix {
            "" => Cow::Borrowed(self.shouted()),
            _ => Cow::Owned(format!("{}{suffix}", self.shouted())),
        }
    }

    #[syn_attr(uncached)]
    fn round(self, step: u64, modulus: u64) -> &'t str {
        self.round((step + 1) % modulus, modulus)
    }

    #[syn_attr(by_ref)]
    #[circular(bottom = String::new())]
    fn spelled(self) -> String {
        self.name().chars().take(self.so_far().len() + 1).collect()
    }

    #[syn_attr(uncached)]
    fn so_far(self) -> &'t str {
        self.spelled()
    }
}

fn call() -> Expr {
    Expr::Call("print".into(), vec![Expr::Name("text".into()), Expr::Alias])
}

#[test]
fn every_kind_of_equation_may_borrow() {
    for tree in both(call) {
        race(2, |_| {
            let call = tree.root();
            let [text, alias] = [0, 1].map(|it| call.arguments().unwrap().get(it).unwrap());
            assert!(
                matches!(call.view(), ExprView::Call(name, _) if std::ptr::eq(name, call.name()))
            );
            assert_eq!((alias.name(), call.innermost()), ("forwarded", "text"));
            assert_eq!((call.callee(), alias.callee()), (None, Some(("print", 1))));
            assert_eq!(call.halves(2, text), Halves("pr", "xt"));
            assert!(matches!(call.shouted_with(""), Cow::Borrowed("TEXT")));
            assert_eq!(call.shouted_with("!"), "TEXT!");
            assert_eq!(call.so_far(), "print");
        });
    }
}

#[test]
fn what_it_reads_counts_for_its_caller() {
    let mut tree = Tree::incremental(call());
    assert_eq!(tree.root().shouted(), "TEXT");
    let text = tree.all::<Expr>().nth(1).unwrap().id();
    tree.apply(Edit::new().set(text, ExprRef::NAME_0, "word".to_owned()))
        .unwrap();
    assert_eq!(tree.root().shouted(), "WORD");
    tree.apply(Edit::new().remove(text)).unwrap();
    assert_eq!(tree.root().shouted(), "FORWARDED");
}

#[test]
fn deep_recursion_grows_the_stack() {
    on_small_stack(|| {
        let deep = || (0..30_000).fold(call(), |it, _| Expr::Call("f".into(), vec![it]));
        for tree in both(deep) {
            assert_eq!(tree.root().shouted(), "TEXT");
        }
    });
}

#[test]
fn endless_recursion_fails() {
    on_small_stack(|| {
        let tree = Tree::new(call()).with_limits(Limits::default().depth(20_000));
        let message = failure(ErrorKind::Cycle, || tree.root().round(0, 3));
        assert!(
            message.starts_with("Expr::round of Expr::Call#0"),
            "{message}"
        );
        failure(ErrorKind::Limit, || tree.root().round(0, u64::MAX));
        assert_eq!(tree.root().innermost(), "text");
    });
}

#[cfg(feature = "inspect")]
#[test]
fn inspection_shows_the_value() {
    let tree = Tree::new(call());
    let text = |name| {
        let attribute = ag_runtime::inspect::attribute(tree.all::<Expr>().nth(1).unwrap(), name);
        attribute.unwrap().evaluate(&[]).unwrap().to_string()
    };
    assert_eq!(
        [text("name"), text("callee")],
        ["\"text\"", "Some((\"print\", 0))"]
    );
}
