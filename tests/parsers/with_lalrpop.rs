//! A calculator: boxed operands, a generic wrapper with `@L` and `@R`, and `&'input str`.

use ag_runtime::prelude::*;
use std::ops::Range;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs)]
    calculator
);

#[derive(Node, Debug, PartialEq)]
pub struct Program<'input> {
    pub bindings: Vec<(Spanned<&'input str>, Box<Expr<'input>>)>,
}

#[derive(Node, Debug, PartialEq)]
pub struct Spanned<T> {
    pub node: T,
    #[position]
    pub span: Range<usize>,
}

#[derive(Node, Debug, PartialEq)]
pub enum Expr<'input> {
    Number(i32),
    Variable(Spanned<&'input str>),
    Op(Box<Expr<'input>>, Opcode, Box<Expr<'input>>),
    Error,
}

#[derive(Token, Clone, Copy, Debug, PartialEq)]
pub enum Opcode {
    Mul,
    Add,
    Sub,
}

#[aspect]
trait Scope<'t> {
    #[inh]
    fn lookup(self, name: &str) -> Option<ExprRef<'t>>;
}

#[aspect]
impl<'t> ProgramRef<'t> {
    /// A binding sees those before it.
    #[inh(child = bindings, index = place)]
    fn lookup(self, name: &str, place: usize) -> Option<ExprRef<'t>> {
        let mut earlier = self.bindings().iter().take(place).rev();
        earlier.find_map(|(binder, value)| (binder.node() == name).then_some(value))
    }

    #[coll(op = Vec::push)]
    fn unknown(self) -> Vec<Range<usize>>;
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn value(self) -> Option<i32> {
        match self.view() {
            ExprView::Number(number) => Some(number),
            ExprView::Variable(name) => self.lookup(name.node())?.value(),
            ExprView::Op(left, Opcode::Mul, right) => left.value()?.checked_mul(right.value()?),
            ExprView::Op(left, Opcode::Add, right) => left.value()?.checked_add(right.value()?),
            ExprView::Op(left, Opcode::Sub, right) => left.value()?.checked_sub(right.value()?),
            ExprView::Error => None,
        }
    }
}

#[aspect]
impl SpannedRef<'_, &'static str> {
    #[contributes(ProgramRef::unknown, when = self.is_use() && self.lookup(self.node()).is_none())]
    fn as_unknown(self) -> Range<usize> {
        self.span().clone()
    }

    fn is_use(self) -> bool {
        self.enclosing::<Expr>().is_some()
    }
}

fn parse(text: &str) -> Program<'_> {
    calculator::ProgramParser::new().parse(text).unwrap()
}

fn values(tree: &Tree<Program<'static>>) -> Vec<Option<i32>> {
    let bindings = tree.root().bindings().iter();
    bindings.map(|(_, value)| value.value()).collect()
}

#[test]
fn values_and_unknown_names_follow_the_text() {
    ag_runtime::check_grammar::<Program>().unwrap();
    let mut text = String::from("a = 2; b = a * (a + c); d = 1 + ;");
    let mut tree = Tree::incremental_from_borrowed(parse(&text));
    assert_eq!(values(&tree), [Some(2), None, None]);
    assert_eq!(tree.root().unknown().first(), Some(&(20..21)));
    let product = tree.root().bindings().get(1).unwrap().1.id();

    text.insert_str(0, "c = 9 - e; c = 5; ");
    tree.update_borrowed(parse(&text));
    assert_eq!(values(&tree), [None, Some(5), Some(2), Some(14), None]);
    assert_eq!(tree.root().unknown().first(), Some(&(8..9)));
    assert_eq!(tree.get(product).unwrap().value(), Some(14));
    assert_eq!(tree.root().to_node(), parse(&text));
}
