//! An optimizer that folds constants and removes dead code, function by function, in parallel.
//! Shows `Rules` and `Tree::transform`.
//!
//! The rules are safe on old values, since applying one only ever adds knowledge: a constant
//! stays that constant, and a variable without readers never gets one.
use ag_runtime::prelude::*;
use ag_runtime::{Error, Rules};

#[derive(Node, Debug, PartialEq)]
struct Program {
    functions: Vec<Function>,
}

#[derive(Node, Debug, PartialEq)]
struct Function {
    body: Vec<Stmt>,
    result: Expr,
}

#[derive(Node, Debug, PartialEq)]
enum Stmt {
    /// Variables are never assigned again.
    Let(char, Expr),
    Print(Expr),
    If(Expr, Box<Stmt>),
}

#[derive(Node, Debug, PartialEq)]
enum Expr {
    Num(i64),
    Input,
    Var(char),
    Add(Box<Expr>, Box<Expr>),
    /// The result of an earlier function, by its number, without its printing.
    ResultOf(usize),
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[syn_attr]
    fn declaration(self, wanted: char) -> Option<StmtRef<'t>> {
        let declares =
            |stmt: &StmtRef<'t>| matches!(stmt.view(), StmtView::Let(name, _) if name == wanted);
        self.body().iter().find(declares)
    }
}

#[aspect]
impl StmtRef<'_> {
    #[coll(op = |count, more| *count += more, item = usize, root = Function)]
    fn readers(self) -> usize;
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    fn declaration(self) -> Option<StmtRef<'t>> {
        match self.view() {
            ExprView::Var(name) => self.enclosing::<Function>()?.declaration(name),
            _ => None,
        }
    }

    #[contributes(StmtRef::readers, to = self.declaration())]
    fn as_reader(self) -> usize {
        1
    }

    #[syn_attr]
    fn constant(self) -> Option<i64> {
        match self.view() {
            ExprView::Num(number) => Some(number),
            ExprView::Input => None,
            ExprView::Var(_) => match self.declaration()?.view() {
                StmtView::Let(_, value) => value.constant(),
                _ => None,
            },
            ExprView::Add(left, right) => left.constant()?.checked_add(right.constant()?),
            // This reads another region.
            ExprView::ResultOf(number) => {
                let functions = self.enclosing::<Program>()?.functions();
                functions.get(number)?.result().constant()
            }
        }
    }
}

fn fold_constant(expr: ExprRef<'_>, edit: &mut Edit) {
    if let Some(number) = expr.constant()
        && !matches!(expr.view(), ExprView::Num(_))
    {
        edit.replace(expr.id(), Expr::Num(number));
    }
}

fn remove_dead_code(stmt: StmtRef<'_>, edit: &mut Edit) {
    match stmt.view() {
        StmtView::Let(..) if stmt.readers() == 0 => edit.remove(stmt.id()),
        StmtView::If(condition, then) => match condition.constant() {
            Some(0) if stmt.list_index().is_some() => edit.remove(stmt.id()),
            Some(0) | None => edit,
            Some(_) => edit.move_over(then.id(), stmt.id()),
        },
        _ => edit,
    };
}

/// The classical way: one transformation, then consistent values, then the next.
fn optimize_sequentially(tree: &mut Tree<Program>) -> Result<(), Error> {
    loop {
        let mut edits = tree.root().descendants().map(|node| {
            let mut edit = Edit::new();
            if let Some(expr) = node.cast::<Expr>() {
                fold_constant(expr, &mut edit);
            } else if let Some(stmt) = node.cast::<Stmt>() {
                remove_dead_code(stmt, &mut edit);
            }
            edit
        });
        let Some(edit) = edits.find(|edit| !edit.is_empty()) else {
            return Ok(());
        };
        drop(edits);
        tree.apply(edit)?;
    }
}

/// ```text
/// let a = (result of the function before) + 1
/// let b = input + a
/// let c = b + b
/// if a + -2 { print c }
/// return a
/// ```
fn function(number: usize) -> Function {
    use Expr::{Input, Num, ResultOf, Var};
    let add = |left: Expr, right: Expr| Expr::Add(Box::new(left), Box::new(right));
    Function {
        body: vec![
            Stmt::Let(
                'a',
                add(number.checked_sub(1).map_or(Num(0), ResultOf), Num(1)),
            ),
            Stmt::Let('b', add(Input, Var('a'))),
            Stmt::Let('c', add(Var('b'), Var('b'))),
            Stmt::If(add(Var('a'), Num(-2)), Box::new(Stmt::Print(Var('c')))),
        ],
        result: Var('a'),
    }
}

fn program() -> Tree<Program> {
    Tree::incremental(Program {
        functions: (0..20).map(function).collect(),
    })
}

fn main() -> Result<(), Error> {
    let rules = Rules::new()
        .rule::<Expr>("fold constant", fold_constant)
        .rule::<Stmt>("remove dead code", remove_dead_code);

    let mut parallel = program();
    let done = parallel.transform::<Function>(&rules)?;
    println!(
        "{} transformations in {} rounds",
        done.applications, done.rounds
    );

    // In the second function the condition is 0, so all but its result is dead.
    let second = parallel.root().functions().get(1).unwrap().to_node();
    assert_eq!(
        second,
        Function {
            body: vec![],
            result: Expr::Num(2)
        }
    );

    let mut sequential = program();
    optimize_sequentially(&mut sequential)?;
    assert_eq!(parallel.root().to_node(), sequential.root().to_node());

    // The checking mode tests each condition again, on consistent values.
    assert_eq!(program().transform::<Function>(&rules.checked(true))?, done);
    Ok(())
}
