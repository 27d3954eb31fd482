//! rowan, whose trees have no fields and simply lack what is missing.

mod parser;

use super::mismatch;
use crate::support::{cases, on_small_stack};
use ag_runtime::bridge::{FromSyntax, Piece, SyntaxError, check_kinds};
use ag_runtime::prelude::*;
use parser::{KINDS, Kind, SyntaxNode, parse};
use rowan::{GreenNode, Language};
use std::ops::Range;

#[derive(Node, FromSyntax, Debug, PartialEq)]
#[syntax(kind = Kind::Root)]
struct Sheet {
    sums: Vec<Expr>,
    #[position]
    errors: Vec<SyntaxError>,
}

/// `Group` and `Arguments` are looked through.
#[derive(Node, FromSyntax, Debug, PartialEq)]
enum Expr {
    #[syntax(kind = Kind::Literal)]
    Number(#[syntax(with = digit)] u8),
    #[syntax(kind = Kind::Negation)]
    Negation(Box<Expr>),
    #[syntax(kind = Kind::Binary)]
    Binary(
        Box<Expr>,
        #[token] Operator,
        #[syntax(after = [Kind::Plus, Kind::Minus])] Box<Expr>,
    ),
    #[syntax(kind = "Call")]
    Call(#[syntax(kind = "Letter")] String, Vec<Expr>),
    #[syntax(kind = Kind::Error)]
    Error(String),
    #[syntax(missing)]
    Missing,
}

#[derive(FromSyntax, Clone, Debug, PartialEq)]
enum Operator {
    #[syntax(token = Kind::Plus)]
    Add,
    #[syntax(kind = Kind::Minus)]
    Subtract,
}

fn digit(piece: Piece<'_>) -> u8 {
    piece.bytes()[0] - b'0'
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn value(self) -> Option<i64> {
        match self.view() {
            ExprView::Number(digit) => Some(digit.into()),
            ExprView::Negation(operand) => Some(-operand.value()?),
            ExprView::Binary(left, Operator::Add, right) => Some(left.value()? + right.value()?),
            ExprView::Binary(left, _, right) => Some(left.value()? - right.value()?),
            ExprView::Call(_, arguments) => arguments.iter().map(ExprRef::value).sum(),
            ExprView::Error(_) | ExprView::Missing => None,
        }
    }
}

/// The conversion that a user would write without the bridge.
fn by_hand(node: &SyntaxNode) -> Option<Expr> {
    let operand = |node: Option<SyntaxNode>| {
        Box::new(node.as_ref().and_then(by_hand).unwrap_or(Expr::Missing))
    };
    Some(match node.kind() {
        Kind::Group => return by_hand(&node.first_child()?),
        Kind::Literal => Expr::Number(node.text().to_string().parse().unwrap()),
        Kind::Negation => Expr::Negation(operand(node.first_child())),
        Kind::Binary => {
            let mut tokens = node.children_with_tokens();
            let sign = tokens
                .find(|it| matches!(it.kind(), Kind::Plus | Kind::Minus))
                .unwrap();
            let left = node.children().find(|it| it.index() < sign.index());
            let right = node.children().find(|it| it.index() > sign.index());
            let is_plus = sign.kind() == Kind::Plus;
            let operator = if is_plus {
                Operator::Add
            } else {
                Operator::Subtract
            };
            Expr::Binary(operand(left), operator, operand(right))
        }
        Kind::Call => {
            let arguments = node.children().flat_map(|it| it.children());
            let arguments = arguments.filter_map(|it| by_hand(&it)).collect();
            Expr::Call(node.first_token().unwrap().text().into(), arguments)
        }
        _ => Expr::Error(node.text().to_string()),
    })
}

#[test]
fn any_text_loads_as_by_hand() {
    let mut tree = Tree::incremental(Sheet::from_rowan(&parse("")).unwrap());
    cases(1500, |rng| {
        let letters = (0..rng.usize(..16)).map(|_| rng.choice(b"1234++--((()),f #"));
        let text: String = letters.flatten().map(|&it| char::from(it)).collect();
        let root = parse(&text);
        let sheet = Sheet::from_rowan(&root).unwrap();
        let expected: Vec<_> = root.children().filter_map(|it| by_hand(&it)).collect();
        assert_eq!(sheet.sums, expected, "{text}");
        let errors = root.descendants().filter(|it| it.kind() == Kind::Error);
        let errors = errors.map(|it| Range::<usize>::from(it.text_range()));
        assert!(
            sheet.errors.iter().map(|it| it.range.clone()).eq(errors),
            "{text}"
        );

        tree.update(sheet);
        let fresh = expected.into_iter().map(|it| Tree::new(it).root().value());
        assert!(
            tree.root().sums().iter().map(ExprRef::value).eq(fresh),
            "{text}"
        );
    });
}

#[test]
fn fields_of_one_type_are_filled_in_order() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Plain {
        #[syntax(kind = "Literal")]
        Number(String),
        #[syntax(kind = "Binary")]
        Binary(Box<Plain>, Box<Plain>),
        #[syntax(kind = "Error")]
        Error,
    }
    let number = |text: &str| Box::new(Plain::Number(text.into()));
    let load = |text| Plain::from_rowan(&parse(text).first_child().unwrap()).unwrap();
    for text in ["1+2", "(1)+2", "1+((2))", "(1)+(2)"] {
        assert_eq!(
            load(text),
            Plain::Binary(number("1"), number("2")),
            "{text}"
        );
    }
    assert_eq!(
        load("#+2"),
        Plain::Binary(Box::new(Plain::Error), number("2"))
    );
}

#[test]
fn a_subtree_has_its_own_text_and_the_positions_of_the_file() {
    let call = parse("1 f(#)").last_child().unwrap();
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = Kind::Call)]
    struct Call(String, Range<usize>);
    assert_eq!(Call::from_rowan(&call).unwrap(), Call("f(#)".into(), 2..6));
}

#[test]
fn a_deep_tree_loads() {
    const DEPTH: usize = 50_000;
    on_small_stack(|| {
        // rowan's builder would recurse. The innermost operand is absent.
        let wrap = |kind: Kind, inner: Option<GreenNode>| {
            GreenNode::new(Kind::kind_to_raw(kind), inner.map(Into::into))
        };
        let kinds = [Kind::Negation, Kind::Group].into_iter().cycle();
        let chain = kinds
            .take(2 * DEPTH)
            .fold(None, |inner, kind| Some(wrap(kind, inner)));
        let root = SyntaxNode::new_root(wrap(Kind::Root, chain));
        let tree = Tree::new(Sheet::from_rowan(&root).unwrap());
        assert_eq!(tree.all::<Expr>().len(), DEPTH + 1);
        // rowan drops its own tree by recursion.
        std::mem::forget(root);
    });
}

#[test]
fn the_check_names_misspelt_kinds_and_any_field() {
    check_kinds::<Sheet>(KINDS).unwrap();

    #[derive(FromSyntax)]
    #[syntax(kind = "Binery")]
    #[expect(dead_code)]
    struct Sum {
        #[syntax(field)]
        left: String,
        #[syntax(token = "Pluss")]
        adds: bool,
    }
    assert_eq!(
        mismatch(check_kinds::<Sum>(KINDS)),
        "the declarations have 3 faults\n\n\
         `Sum`: the grammar has no kind `Binery`; did you mean `Binary`?\n\n\
         `Sum.left`: the grammar has no fields; use `in`, `after`, `kind` or `token`\n\n\
         `Sum.adds`: the grammar has no token `Pluss`; did you mean `Plus`?"
    );
}
