//! Of two patterns, the plainly more specific wins.

use crate::support::failure;
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, check_grammar};

#[derive(Node)]
enum Expr {
    Num(i64),
    Name(String, Option<char>),
    Neg { operand: Box<Expr>, checked: bool },
    Nil,
}

#[aspect]
trait Checks<'t> {
    #[inh]
    fn mode(self) -> &'static str;
}

/// The wider pattern comes first as often as last, since their order decides nothing.
#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn class(self) -> &'static str;

    #[eq(on = ExprView::Num(-5..10))]
    fn class(self) -> &'static str {
        "small"
    }

    #[eq(on = ExprView::Num(_) | ExprView::Nil | ExprView::Name(..))]
    fn class(self) -> &'static str {
        "leaf"
    }

    #[eq(on = ExprView::Num(0))]
    fn class(self) -> &'static str {
        "zero"
    }

    #[eq(on = ExprView::Num(0 | 1 | -2))]
    fn class(self) -> &'static str {
        "sign"
    }

    #[eq(on = ExprView::Num(_))]
    fn class(self) -> &'static str {
        "number"
    }

    #[eq(on = ExprView::Num(number @ 10..), when = number % 2 == 0)]
    fn class(self) -> &'static str {
        "large and even"
    }

    #[eq(on = ExprView::Name("x", Some('a'..='z')))]
    fn class(self) -> &'static str {
        "x with a letter"
    }

    #[eq(on = ExprView::Name(_, Some(_)))]
    fn class(self) -> &'static str {
        "indexed"
    }

    #[eq]
    fn class(self) -> &'static str {
        "other"
    }

    #[inh(on = ExprView::Neg { operand, .. }, child = operand)]
    fn mode(self) -> &'static str {
        "wrapping"
    }

    #[inh(on = ExprView::Neg { checked: true, operand }, child = operand)]
    fn mode(self) -> &'static str {
        "checked"
    }

    #[syn_attr(open)]
    fn text(self) -> String {
        "e".into()
    }

    #[refine(on = ExprView::Num(_))]
    fn text(self) -> String {
        format!("number({})", refined())
    }

    #[refine(on = ExprView::Num(0))]
    fn text(self) -> String {
        format!("zero({})", refined())
    }
}

fn by_hand(expr: &Expr) -> &'static str {
    match expr {
        Expr::Num(0) => "zero",
        Expr::Num(1 | -2) => "sign",
        Expr::Num(-5..10) => "small",
        Expr::Num(number @ 10..) if number % 2 == 0 => "large and even",
        Expr::Num(_) => "number",
        Expr::Name(name, Some('a'..='z')) if name == "x" => "x with a letter",
        Expr::Name(_, Some(_)) => "indexed",
        Expr::Name(..) | Expr::Nil => "leaf",
        Expr::Neg { .. } => "other",
    }
}

fn neg(checked: bool) -> Expr {
    let operand = Box::new(Expr::Nil);
    Expr::Neg { operand, checked }
}

#[test]
fn equations_are_chosen_as_a_match_in_the_right_order_would() {
    let names =
        ["x", "y"].map(|name| [None, Some('b'), Some('B')].map(|it| Expr::Name(name.into(), it)));
    let others = names.into_iter().flatten().chain([Expr::Nil, neg(true)]);
    for expr in (-8..14).map(Expr::Num).chain(others) {
        let expected = by_hand(&expr);
        assert_eq!(Tree::new(expr).root().class(), expected);
    }
    check_grammar::<Expr>().unwrap();
}

#[test]
fn so_are_inherited_equations_and_refinements() {
    let mode = |checked| {
        Tree::new(neg(checked))
            .root()
            .children()
            .next()
            .unwrap()
            .mode()
    };
    assert_eq!([mode(true), mode(false)], ["checked", "wrapping"]);
    let text = |number| Tree::new(Expr::Num(number)).root().text();
    assert_eq!([text(0), text(1)], ["zero(number(e))", "number(e)"]);
}

#[derive(Node)]
enum Pair {
    Of(u8, u8),
}

#[aspect]
impl PairRef<'_> {
    #[syn_attr(open)]
    fn crossing(self) -> u8 {
        0
    }

    #[eq(on = PairView::Of(0, _))]
    fn crossing(self) -> u8 {
        1
    }

    #[eq(on = PairView::Of(_, 0 | 1))]
    fn crossing(self) -> u8 {
        2
    }

    #[eq(on = PairView::Of(0, 1))]
    fn crossing(self) -> u8 {
        3
    }

    #[syn_attr]
    fn equal(self) -> u8;

    #[eq(on = PairView::Of(0 | 1, _))]
    fn equal(self) -> u8 {
        1
    }

    #[eq(on = PairView::Of(1, ..) | PairView::Of(0x0, _))]
    fn equal(self) -> u8 {
        2
    }
}

#[test]
fn a_true_tie_is_an_error() {
    let crossing = |left, right| Tree::new(Pair::Of(left, right)).root().crossing();
    assert_eq!([crossing(0, 5), crossing(5, 0), crossing(0, 1)], [1, 2, 3]);
    failure(ErrorKind::Clash, || crossing(0, 0));
    failure(ErrorKind::Clash, || {
        Tree::new(Pair::Of(1, 1)).root().equal()
    });
}
