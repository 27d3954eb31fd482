//! An input for each node, and `live_in` by salsa's fixed-point iteration.

use rayon::prelude::*;
use salsa::{Database, DatabaseImpl, Setter};

use super::input;
use crate::harness::on_two_threads;

#[salsa::input(singleton)]
struct Program {
    #[returns(ref)]
    functions: Vec<Function>,
}

#[salsa::input]
struct Function {
    #[returns(ref)]
    statements: Vec<Statement>,
}

#[salsa::input]
struct Statement {
    #[returns(copy)]
    place: (Function, usize),
    /// The one defined, and the two read. One field is one dependency.
    #[returns(copy)]
    variables: [u8; 3],
}

#[salsa::tracked(returns(ref))]
fn successors(db: &dyn Database, statement: Statement) -> Vec<Statement> {
    let (function, index) = statement.place(db);
    let statements = function.statements(db);
    let targets = input::successors(index, statements.len());
    targets.map(|index| statements[index]).collect()
}

#[salsa::tracked(returns(copy), cycle_initial = nothing_live)]
fn live_in(db: &dyn Database, statement: Statement) -> u64 {
    let successors = successors(db, statement).iter();
    let out = successors.fold(0, |out, &next| out | live_in(db, next));
    let [defined, left, right] = statement.variables(db);
    out & !(1 << defined) | 1 << left | 1 << right
}

fn nothing_live(_: &dyn Database, _: salsa::Id, _: Option<&u64>, _: Statement) -> u64 {
    0
}

pub fn load(program: input::Program) -> DatabaseImpl {
    let mut db = DatabaseImpl::new();
    let functions = program.functions.into_iter().map(|plain| {
        let function = Function::new(&db, Vec::new());
        let statements = plain
            .statements
            .into_iter()
            .enumerate()
            .map(|(index, plain)| {
                Statement::new(
                    &db,
                    (function, index),
                    [plain.defined, plain.left, plain.right],
                )
            });
        let statements = statements.collect();
        function.set_statements(&mut db).to(statements);
        function
    });
    let functions = functions.collect();
    Program::new(&db, functions);
    db
}

pub fn evaluate(db: &DatabaseImpl) -> u64 {
    let functions = Program::get(db).functions(db).iter();
    functions.map(|&function| live_count(db, function)).sum()
}

pub fn evaluate_on_two(db: &DatabaseImpl) -> u64 {
    let functions = Program::get(db).functions(db).par_iter();
    let counts = functions.map_with(db.clone(), |db, &function| live_count(db, function));
    on_two_threads(|| counts.sum())
}

fn live_count(db: &DatabaseImpl, function: Function) -> u64 {
    let statements = function.statements(db).iter();
    let live = statements.map(|&statement| live_in(db, statement));
    live.map(|live| u64::from(live.count_ones())).sum()
}
