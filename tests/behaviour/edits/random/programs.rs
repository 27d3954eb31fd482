//! Random edits to programs, read in part, against a fresh tree.

use super::language::*;
use super::on_some_threads;
use crate::support::cases;
use ag_runtime::catch;
use ag_runtime::prelude::*;
use fastrand::Rng;
use std::collections::BTreeSet;

const QUESTIONS: u8 = 22;

fn answer(stmt: StmtRef<'_>, question: u8) -> String {
    let function = stmt.enclosing::<Function>().unwrap();
    let program = function.enclosing::<Program>().unwrap();
    let tags = |stmts: Vec<StmtRef<'_>>| Vec::from_iter(stmts.into_iter().map(StmtRef::tag));
    let user = |expr: ExprRef<'_>| expr.enclosing::<Stmt>().unwrap().tag();
    let signed = |note: Id<Note>| stmt.at(note).signed();
    match question {
        0 => format!("{:?}", stmt.lookup('a').map(StmtRef::tag)),
        1 => stmt.path(),
        2 => format!("{:?}", tags(stmt.successors())),
        3 => format!("{:?}", stmt.live()),
        4 => format!("{:?}", stmt.live_after()),
        5 => format!("{:?}", stmt.live_around()),
        6 => format!(
            "{:?}",
            BTreeSet::from_iter(stmt.notes().into_iter().map(signed))
        ),
        7 => format!("{:?}", stmt.value().map(ExprRef::constant)),
        8 => format!("{:?}", stmt.value().map(NodeRef::to_node)),
        9 => format!(
            "{:?}",
            stmt.scaled(0).map(|it| (it.constant(), it.to_node()))
        ),
        10 => format!("{:?}", Vec::from_iter(stmt.uses().into_iter().map(user))),
        11 => format!("{:?}", stmt.behind_opaque()),
        12 => format!("{:?}", stmt.weight()),
        13 => format!("{:?}", function.reaches()),
        14 => format!("{:?}", function.callers()),
        15 => format!("{:?}", function.numbers()),
        16 => format!("{:?}", function.lines()),
        17 => format!(
            "{:?}",
            Vec::from_iter(function.summary().iter().map(NoteRef::signed))
        ),
        18 => format!(
            "{:?}",
            catch(|| function.call_depth()).map_err(|error| error.kind())
        ),
        19 => format!("{:?}", function.guarded_depth()),
        20 => format!("{:?}", program.problems()),
        _ => format!("{:?}", program.parallel_weight()),
    }
}

fn variable(rng: &mut Rng) -> char {
    rng.char('a'..='c')
}

fn function_name(rng: &mut Rng) -> char {
    rng.char('f'..='i')
}

fn expr(rng: &mut Rng, depth: u32) -> Expr {
    match rng.u8(..if depth == 0 { 3 } else { 6 }) {
        0 => Expr::Num(rng.i64(0..3)),
        1 => Expr::Var(variable(rng)),
        2 => Expr::Inline(variable(rng)),
        3 => Expr::Twice(Box::new(expr(rng, depth - 1))),
        _ => Expr::Add(
            Box::new(expr(rng, depth - 1)),
            Box::new(expr(rng, depth - 1)),
        ),
    }
}

fn stmt(rng: &mut Rng, depth: u32) -> Stmt {
    Stmt {
        tag: rng.u32(..),
        defines: rng.bool().then(|| variable(rng)),
        jumps_to: (rng.u8(..3) == 0).then(|| variable(rng)),
        calls: (rng.u8(..5) == 0).then(|| function_name(rng)),
        value: (rng.u8(..4) > 0).then(|| expr(rng, 2)),
        block: (0..rng.u32(..=depth))
            .map(|_| stmt(rng, depth - 1))
            .collect(),
        line: rng.u32(..100),
    }
}

fn function(rng: &mut Rng) -> Function {
    Function {
        name: function_name(rng),
        body: (0..rng.usize(1..5)).map(|_| stmt(rng, 2)).collect(),
    }
}

/// A random list of statements in the plain function, with its twin in the tree and its owner.
fn some_list<'m, 't>(
    rng: &mut Rng,
    model: &'m mut Function,
    function: FunctionRef<'t>,
) -> (&'m mut Vec<Stmt>, List<'t, Stmt>, Option<StmtRef<'t>>) {
    let (mut plain, mut list, mut owner) = (&mut model.body, function.body(), None);
    while !plain.is_empty() && rng.u8(..3) == 0 {
        let index = rng.usize(..plain.len());
        let stmt = list.get(index).unwrap();
        (plain, list, owner) = (&mut plain[index].block, stmt.block(), Some(stmt));
    }
    (plain, list, owner)
}

/// Changes the plain function, and adds the same change to the edit.
fn change_function(
    rng: &mut Rng,
    model: &mut Function,
    function: FunctionRef<'_>,
    edit: &mut Edit,
) {
    let (plain, list, owner) = some_list(rng, model, function);
    let index = rng.usize(..=plain.len());
    let (Some(old), Some(handle)) = (plain.get_mut(index), list.get(index)) else {
        let (at, new) = (rng.usize(..=plain.len()), stmt(rng, 1));
        plain.insert(at, new.clone());
        match owner {
            Some(owner) => edit.insert(owner.id(), StmtRef::BLOCK, at, new),
            None => edit.insert(function.id(), FunctionRef::BODY, at, new),
        };
        return;
    };
    let (id, new) = (handle.id(), stmt(rng, 1));
    match rng.u8(..10) {
        0 => edit.replace(id, assign(old, new)),
        1 => edit.set(id, StmtRef::DEFINES, assign(&mut old.defines, new.defines)),
        2 => edit.set(
            id,
            StmtRef::JUMPS_TO,
            assign(&mut old.jumps_to, new.jumps_to),
        ),
        3 => edit.set(id, StmtRef::CALLS, assign(&mut old.calls, new.calls)),
        4 => edit.set(id, StmtRef::LINE, assign(&mut old.line, new.line)),
        5 => edit.set(id, StmtRef::VALUE, assign(&mut old.value, new.value)),
        6 | 7 if old.value.is_some() => change_expr(
            rng,
            old.value.as_mut().unwrap(),
            handle.value().unwrap(),
            edit,
        ),
        8 => {
            let (moved, anchor) = (plain.remove(index), rng.usize(..list.len()));
            plain.insert(anchor - usize::from(anchor > index), moved);
            edit.move_before(id, list.get(anchor).unwrap().id())
        }
        _ => {
            plain.remove(index);
            edit.remove(id)
        }
    };
}

fn change_expr<'e>(
    rng: &mut Rng,
    plain: &mut Expr,
    handle: ExprRef<'_>,
    edit: &'e mut Edit,
) -> &'e mut Edit {
    let id = handle.original().id();
    match (plain, handle.original().view()) {
        (Expr::Num(number), _) if rng.bool() => {
            edit.set(id, ExprRef::NUM_0, assign(number, rng.i64(0..3)))
        }
        (Expr::Add(left, _), ExprView::Add(handle, _)) if rng.bool() => {
            change_expr(rng, left, handle, edit)
        }
        (Expr::Twice(operand), ExprView::Twice(handle)) => change_expr(rng, operand, handle, edit),
        (plain, _) => edit.replace(id, assign(plain, expr(rng, 1))),
    }
}

fn assign<T: Clone>(place: &mut T, value: T) -> T {
    *place = value.clone();
    value
}

fn change(rng: &mut Rng, model: &mut Program, tree: &mut Tree<Program>) {
    let (mut edit, program) = (Edit::new(), tree.root());
    for (plain, handle) in model.functions.iter_mut().zip(program.functions()) {
        match rng.u8(..16) {
            0 => {
                _ = edit.set(
                    handle.id(),
                    FunctionRef::NAME,
                    assign(&mut plain.name, function_name(rng)),
                )
            }
            1 => _ = edit.update(handle.id(), assign(plain, function(rng))),
            2 | 3 => {
                change_function(rng, plain, handle, &mut Edit::new());
                edit.update(handle.id(), plain.clone());
            }
            4..8 => change_function(rng, plain, handle, &mut edit),
            _ => {}
        }
    }
    if rng.u8(..4) > 0 {
        return tree.apply(edit).unwrap();
    }
    let (from, to) = (rng.usize(..3), rng.usize(..3));
    match rng.u8(..4) {
        0 => model.functions.swap(from, to),
        1 => {
            let moved = model.functions[from].body.pop();
            model.functions[to].body.extend(moved);
        }
        _ => {}
    }
    tree.update(model.clone());
}

fn run(rng: &mut Rng, load: fn(Program) -> Tree<Program>, threads: bool) {
    let mut model = Program {
        functions: (0..3).map(|_| function(rng)).collect(),
    };
    let mut tree = load(model.clone());
    for step in 0..30 {
        let fresh = Tree::new(model.clone());
        let stmts: Vec<_> = tree.all::<Stmt>().zip(fresh.all::<Stmt>()).collect();
        assert_eq!(stmts.len(), fresh.all::<Stmt>().len());
        on_some_threads(rng, threads, |rng| {
            for _ in 0..[0, 2, 20, 100][rng.usize(..4)] {
                let question = rng.u8(..QUESTIONS);
                if let Some(&(stmt, twin)) = rng.choice(&stmts) {
                    let (found, expected) = (answer(stmt, question), answer(twin, question));
                    assert_eq!(found, expected, "question {question} at step {step}");
                }
            }
        });
        change(rng, &mut model, &mut tree);
    }
}

#[test]
fn every_kind_of_attribute_follows_edits() {
    cases(40, |rng| run(rng, Tree::incremental, false));
}

#[test]
fn every_kind_of_attribute_follows_edits_under_several_readers() {
    cases(10, |rng| run(rng, Tree::incremental, true));
}

#[test]
fn every_kind_of_attribute_follows_edits_in_a_tree_that_does_not_track() {
    cases(5, |rng| run(rng, Tree::new, false));
}
