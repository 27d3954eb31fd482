//! A small language that has every kind of attribute.

use ag_runtime::decorators::Decorated;
use ag_runtime::prelude::*;
use rayon::prelude::*;
use std::collections::BTreeSet;

#[derive(Node, Clone, Debug)]
pub struct Program {
    pub functions: Vec<Function>,
}

#[derive(Node, Clone, Debug)]
pub struct Function {
    pub name: char,
    pub body: Vec<Stmt>,
}

#[derive(Node, Clone, Debug)]
pub struct Stmt {
    /// Names the statement in answers, where ids would differ from tree to tree.
    pub tag: u32,
    pub defines: Option<char>,
    pub jumps_to: Option<char>,
    pub calls: Option<char>,
    pub value: Option<Expr>,
    pub block: Vec<Stmt>,
    #[position]
    pub line: u32,
}

#[derive(Node, Clone, Debug)]
pub enum Expr {
    Num(i64),
    Var(char),
    /// A variable that is replaced by its declaration's number, if it has one.
    Inline(char),
    Add(Box<Expr>, Box<Expr>),
    Twice(Box<Expr>),
}

/// Made by higher-order attributes.
#[derive(Node)]
pub struct Note {
    text: String,
}

/// Has no `PartialEq`, so never stops a re-evaluation.
#[derive(Clone, Debug)]
pub struct Opaque(pub usize);

#[aspect]
pub trait Scope<'t> {
    #[inh]
    fn lookup(self, name: char) -> Option<StmtRef<'t>> {
        let _ = name;
        None
    }

    #[inh]
    fn path(self) -> String;

    #[inh]
    #[circular(bottom = BTreeSet::new())]
    fn live_around(self) -> BTreeSet<char> {
        BTreeSet::new()
    }

    #[syn_attr]
    #[decorate(summed)]
    fn weight(self) -> usize {
        self.cast::<Stmt>().map_or(0, |stmt| stmt.reads().len())
    }
}

fn summed<'t>(attribute: Decorated<'_, 't, usize>, node: AnyRef<'t>) -> usize {
    attribute.inner(node)
        + node
            .children()
            .map(|child| attribute.at(child))
            .sum::<usize>()
}

#[aspect]
impl<'t> ProgramRef<'t> {
    #[inh(child = _)]
    fn path(self) -> String {
        String::new()
    }

    #[syn_attr]
    pub fn function(self, name: char) -> Option<FunctionRef<'t>> {
        self.functions()
            .iter()
            .find(|function| function.name() == name)
    }

    #[coll(op = Vec::push, by_ref)]
    pub fn problems(self) -> Vec<String>;

    #[syn_attr]
    pub fn parallel_weight(self) -> usize {
        let weigh = |function: FunctionRef<'_>| function.weight() + function.body().len();
        self.functions().par_iter().map(weigh).sum()
    }
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[inh(child = body, index = place)]
    fn lookup(self, name: char, place: usize) -> Option<StmtRef<'t>> {
        (self.body().iter().take(place)).rfind(|stmt| stmt.defines() == Some(name))
    }

    #[inh(child = [body, summary])]
    fn path(self) -> String {
        self.name().into()
    }

    #[syn_attr]
    #[higher_order(contributes = [ProgramRef::problems])]
    pub fn summary(self) -> Vec<Note> {
        let note = |name: &char| Note {
            text: format!("reaches {name}"),
        };
        self.reaches().iter().map(note).collect()
    }

    #[coll(op = Extend::extend, item = BTreeSet<char>)]
    #[circular(bottom = BTreeSet::new())]
    pub fn reaches(self) -> BTreeSet<char>;

    #[coll(op = Vec::push, strategy = early)]
    pub fn callers(self) -> Vec<u32>;

    #[coll(op = |sum, more| *sum += more, item = i64, strategy = one_phase, root = Function)]
    pub fn numbers(self) -> i64;

    #[coll(op = Vec::push, strategy = naive, root = Function)]
    pub fn lines(self) -> Vec<u32>;

    /// Fails for a function that leads to recursion.
    #[syn_attr]
    pub fn call_depth(self) -> usize {
        let callees = self.body().iter().filter_map(StmtRef::callee);
        callees
            .map(|callee| callee.call_depth() + 1)
            .max()
            .unwrap_or(0)
    }

    #[syn_attr]
    pub fn guarded_depth(self) -> Option<usize> {
        ag_runtime::catch(|| self.call_depth()).ok()
    }
}

#[aspect]
impl NoteRef<'_> {
    #[contributes(ProgramRef::problems, when = self.text().ends_with('f'))]
    fn as_problem(self) -> String {
        self.signed()
    }

    #[syn_attr]
    pub fn signed(self) -> String {
        format!("{} {}", self.path(), self.text())
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(child = block, index = place)]
    fn lookup(self, name: char, place: usize) -> Option<StmtRef<'t>> {
        let local = (self.block().iter().take(place)).rfind(|stmt| stmt.defines() == Some(name));
        local.or_else(|| self.lookup(name))
    }

    #[inh(child = block, index = place)]
    fn path(self, place: usize) -> String {
        format!("{}.{place}", self.path())
    }

    #[refine(child = block)]
    fn path(self) -> String {
        refined() + if self.defines().is_some() { "!" } else { "" }
    }

    #[inh(child = block)]
    fn live_around(self) -> BTreeSet<char> {
        self.live()
    }

    #[syn_attr]
    pub fn callee(self) -> Option<FunctionRef<'t>> {
        self.enclosing::<Program>()?.function(self.calls()?)
    }

    #[syn_attr]
    pub fn successors(self) -> Vec<StmtRef<'t>> {
        let next = self.next_sibling().and_then(AnyRef::cast::<Stmt>);
        let jump = self.jumps_to().and_then(|name| self.lookup(name));
        [self.block().first(), next, jump]
            .into_iter()
            .flatten()
            .collect()
    }

    #[syn_attr(by_ref)]
    pub fn reads(self) -> BTreeSet<char> {
        self.value().map(ExprRef::variables).unwrap_or_default()
    }

    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    pub fn live(self) -> BTreeSet<char> {
        let mut live = self.live_after();
        live.retain(|&name| Some(name) != self.defines());
        live.extend(self.reads());
        live
    }

    #[syn_attr]
    pub fn live_after(self) -> BTreeSet<char> {
        let later = self.successors().into_iter().flat_map(StmtRef::live);
        later.chain(self.live_around()).collect()
    }

    /// On a cycle: each statement passes its own note on, with those that it gets.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    pub fn notes(self) -> BTreeSet<Id<Note>> {
        self.later_notes()
            .into_iter()
            .chain([self.note().id()])
            .collect()
    }

    #[syn_attr(uncached)]
    fn later_notes(self) -> BTreeSet<Id<Note>> {
        self.successors()
            .into_iter()
            .flat_map(StmtRef::notes)
            .collect()
    }

    #[syn_attr]
    #[higher_order]
    fn note(self) -> Note {
        self.later_notes();
        Note {
            text: self.tag().to_string(),
        }
    }

    #[syn_attr]
    #[higher_order]
    pub fn scaled(self, factor: i64) -> Option<Expr> {
        let value = Box::new(self.value()?.to_node());
        Some(Expr::Add(value, Box::new(Expr::Num(factor))))
    }

    #[syn_attr]
    pub fn opaque(self) -> Opaque {
        Opaque(self.uses().len())
    }

    #[syn_attr]
    pub fn behind_opaque(self) -> usize {
        self.opaque().0
            + self
                .block()
                .iter()
                .map(StmtRef::behind_opaque)
                .sum::<usize>()
    }

    #[coll(op = Vec::push, root = Function)]
    pub fn uses(self) -> Vec<ExprRef<'t>>;

    #[contributes(FunctionRef::reaches, when = self.callee().is_some())]
    fn as_call(self) -> BTreeSet<char> {
        let callee = self.callee().unwrap();
        callee
            .reaches()
            .into_iter()
            .chain([callee.name()])
            .collect()
    }

    #[contributes(FunctionRef::callers, to = self.callee(), when = self.defines().is_none())]
    fn as_caller(self) -> u32 {
        self.tag()
    }

    #[contributes(FunctionRef::lines, when = self.jumps_to().is_some())]
    fn as_line(self) -> u32 {
        *self.line()
    }

    #[contributes(ProgramRef::problems, when = self.defines().is_some() && self.uses().is_empty())]
    fn as_unused(self) -> String {
        format!("unused at {}", self.line())
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    pub fn constant(self) -> Option<i64>;

    #[eq(on = ExprView::Num(number))]
    fn constant(self) -> Option<i64> {
        Some(number)
    }

    #[eq(on = ExprView::Var(_) | ExprView::Inline(_))]
    fn constant(self) -> Option<i64> {
        self.declaration()?.value()?.constant()
    }

    #[eq(on = ExprView::Add(left, right))]
    fn constant(self) -> Option<i64> {
        Some(left.constant()?.wrapping_add(right.constant()?))
    }

    #[refine]
    fn constant(self) -> Option<i64> {
        refined().map(|number| number % 7)
    }

    #[forward(on = ExprView::Twice(operand))]
    fn as_sum(self) -> Expr {
        Expr::Add(Box::new(operand.to_node()), Box::new(operand.to_node()))
    }

    #[syn_attr]
    pub fn declaration(self) -> Option<StmtRef<'t>> {
        match self.view() {
            ExprView::Var(name) | ExprView::Inline(name) => self.lookup(name),
            _ => None,
        }
    }

    #[syn_attr]
    fn variables(self) -> BTreeSet<char> {
        let name = |node: AnyRef<'_>| match node.cast::<Expr>()?.view() {
            ExprView::Var(name) => Some(name),
            _ => None,
        };
        self.descendants()
            .chain([self.any()])
            .filter_map(name)
            .collect()
    }

    #[contributes(StmtRef::uses, to = self.declaration())]
    fn as_use(self) -> ExprRef<'t> {
        self
    }

    #[contributes(FunctionRef::numbers, on = ExprView::Num(number))]
    fn as_number(self) -> i64 {
        number
    }

    #[rewrite(on = ExprView::Inline(name))]
    fn inline(self) -> Option<Expr> {
        let number = self.lookup(name).and_then(|it| it.value()?.constant());
        Some(number.map_or(Expr::Var(name), Expr::Num))
    }

    #[rewrite(on = ExprView::Add(left, right))]
    fn fold(self) -> Option<Expr> {
        match (left.view(), right.view()) {
            (ExprView::Num(0), _) => Some(right.to_node()),
            (ExprView::Num(left), ExprView::Num(right)) => Some(Expr::Num(left + right)),
            _ => None,
        }
    }
}
