//! An input for each node, and tracked functions for the maps, the bindings and the collections.
//!
//! `lookup` is a plain loop, which is cheaper than a query with an interned name.

use std::collections::HashMap;

use rayon::prelude::*;
use salsa::{Database, DatabaseImpl};

use super::input::{self, Outcome};
use crate::harness::on_two_threads;

#[salsa::input(singleton)]
struct Program {
    #[returns(ref)]
    decls: Vec<Decl>,
    #[returns(ref)]
    uses: Vec<Use>,
}

#[salsa::input]
struct Block {
    #[returns(copy)]
    parent: Option<Block>,
    #[returns(ref)]
    decls: Vec<Decl>,
}

#[salsa::input]
struct Decl {
    #[returns(ref)]
    name: String,
}

#[salsa::input]
struct Use {
    #[returns(copy)]
    block: Block,
    #[returns(ref)]
    name: String,
}

#[salsa::tracked(returns(ref))]
fn locals(db: &dyn Database, block: Block) -> HashMap<String, Decl> {
    let decls = block.decls(db).iter();
    decls.map(|&decl| (decl.name(db).clone(), decl)).collect()
}

#[salsa::tracked(returns(copy))]
fn decl(db: &dyn Database, site: Use) -> Option<Decl> {
    let name = site.name(db);
    let mut blocks = std::iter::successors(Some(site.block(db)), |block| block.parent(db));
    blocks.find_map(|block| locals(db, block).get(name).copied())
}

/// Both collections at once: the problems are the uses of no declaration.
#[salsa::tracked(returns(ref))]
fn uses_by_decl(db: &dyn Database, program: Program) -> HashMap<Option<Decl>, Vec<Use>> {
    let mut uses = HashMap::<_, Vec<_>>::new();
    for &site in program.uses(db) {
        uses.entry(decl(db, site)).or_default().push(site);
    }
    uses
}

pub fn load(program: input::Program) -> DatabaseImpl {
    let db = DatabaseImpl::new();
    let (mut all_decls, mut all_uses) = (Vec::new(), Vec::new());
    let mut pending = vec![(None, program.block)];
    while let Some((
        parent,
        input::Block {
            decls,
            uses,
            blocks,
        },
    )) = pending.pop()
    {
        let decls = Vec::from_iter(decls.into_iter().map(|decl| Decl::new(&db, decl.name)));
        all_decls.extend(&decls);
        let block = Block::new(&db, parent, decls);
        all_uses.extend(uses.into_iter().map(|site| Use::new(&db, block, site.name)));
        pending.extend(blocks.into_iter().rev().map(|inner| (Some(block), inner)));
    }
    Program::new(&db, all_decls, all_uses);
    db
}

pub fn evaluate(db: &DatabaseImpl) -> Outcome {
    let program = Program::get(db);
    let uses = uses_by_decl(db, program);
    let count = |decl| uses.get(&decl).map_or(0, Vec::len);
    let decls = program.decls(db).iter();
    Outcome {
        problems: count(None),
        squares: decls.map(|&decl| count(Some(decl)).pow(2)).sum(),
    }
}

pub fn evaluate_on_two(db: &DatabaseImpl) -> Outcome {
    let sites = Program::get(db).uses(db).par_iter();
    let shared = db.clone();
    on_two_threads(|| sites.for_each_with(shared, |db, &site| _ = decl(db, site)));
    evaluate(db)
}
