//! A small functional language: `(T, SimpleSpan)` behind an alias, and `&'src str`.

use ag_runtime::nearest_position;
use ag_runtime::prelude::*;
use chumsky::prelude::*;

type Span = SimpleSpan;
type Spanned<T> = (T, Span);

#[derive(Token, Clone, Debug)]
enum BinaryOp {
    Add,
    Mul,
}

#[derive(Node, Debug)]
#[node(position = Span)]
enum Expr<'src> {
    Num(f64),
    Local(&'src str),
    Let(&'src str, Box<Spanned<Self>>, Box<Spanned<Self>>),
    Binary(Box<Spanned<Self>>, BinaryOp, Box<Spanned<Self>>),
    Call(&'src str, Spanned<Vec<Spanned<Self>>>),
}

#[derive(Node, Debug)]
#[node(position = Span)]
struct Func<'src> {
    args: Vec<&'src str>,
    span: Span,
    body: Spanned<Expr<'src>>,
}

fn parser<'src>() -> impl Parser<'src, &'src str, Func<'src>> {
    let ident = text::ascii::ident().padded();
    let symbol = |it| just(it).padded();
    let expr = recursive(|expr| {
        let number = text::int(10).from_str().unwrapped().map(Expr::Num);
        let arguments = (expr.clone().separated_by(symbol(',')).collect())
            .delimited_by(just('('), just(')'))
            .map_with(|arguments, extra| (arguments, extra.span()));
        let call = ident.then(arguments).map(|(name, it)| Expr::Call(name, it));
        let binding = text::ascii::keyword("let")
            .ignore_then(ident)
            .then(expr.clone().delimited_by(symbol('='), symbol(';')))
            .then(expr)
            .map(|((name, value), body)| Expr::Let(name, Box::new(value), Box::new(body)));
        let atom = choice((number, binding, call, text::ascii::ident().map(Expr::Local)))
            .map_with(|expr, extra| (expr, extra.span()))
            .padded()
            .boxed();
        [('*', BinaryOp::Mul), ('+', BinaryOp::Add)]
            .into_iter()
            .fold(atom, |operand, (sign, op)| {
                let more = symbol(sign).to(op).then(operand.clone()).repeated();
                let fold = operand.foldl_with(more, |left, (op, right), extra| {
                    (
                        Expr::Binary(Box::new(left), op, Box::new(right)),
                        extra.span(),
                    )
                });
                fold.boxed()
            })
    });
    (ident.separated_by(just(',')).collect())
        .delimited_by(symbol('|'), symbol('|'))
        .map_with(|args, extra| (args, extra.span()))
        .then(expr)
        .map(|((args, span), body)| Func { args, span, body })
}

#[aspect]
trait Scope<'t> {
    #[inh]
    fn is_bound(self, name: &str) -> bool;
}

#[aspect]
impl FuncRef<'_> {
    #[inh(child = body)]
    fn is_bound(self, name: &str) -> bool {
        self.args().iter().any(|argument| argument == name)
    }

    #[coll(op = Vec::push)]
    fn unbound(self) -> Vec<std::ops::Range<usize>>;
}

#[aspect]
impl ExprRef<'_> {
    #[inh(on = ExprView::Let(bound, _, body), child = body)]
    fn is_bound(self, name: &str) -> bool {
        bound == name || self.is_bound(name)
    }

    #[contributes(FuncRef::unbound, on = ExprView::Local(name), when = !self.is_bound(name))]
    fn as_unbound(self) -> std::ops::Range<usize> {
        nearest_position::<Span>(self).unwrap().into_range()
    }
}

#[test]
fn unbound_names_are_found_at_their_spans() {
    ag_runtime::check_grammar::<Func>().unwrap();
    let mut tree = Tree::incremental_from_borrowed(parser().parse("|| 0").unwrap());
    for (text, expected) in [
        (
            "|a| let b = b + a; max(b, c * 2)",
            vec![(12, "b"), (26, "c")],
        ),
        ("|a, b|   let b = b + a; max(b, c * 2)", vec![(31, "c")]),
        ("|c| let b = 1; max(a, b, c * 2)", vec![(19, "a")]),
    ] {
        let text = String::from(text);
        let parse = || parser().parse(&text).unwrap();
        tree.update_borrowed(parse());
        let unbound = tree.root().unbound().into_iter();
        assert_eq!(
            Vec::from_iter(unbound.map(|it| (it.start, &text[it]))),
            expected
        );
        assert_eq!(
            format!("{:?}", tree.root().to_node()),
            format!("{:?}", parse())
        );
    }
}
