//! One walk with a stack of hash maps.

use std::collections::HashMap;

use rayon::prelude::*;

use super::input::{Block, Outcome, Program, Use};
use crate::harness::on_two_threads;

#[derive(Clone, Default)]
struct Walk<'p> {
    /// For each open block, the uses of each name that it declares.
    scopes: Vec<HashMap<&'p str, Vec<&'p Use>>>,
    problems: Vec<&'p Use>,
    squares: usize,
}

impl<'p> Walk<'p> {
    fn visit(&mut self, block: &'p Block) {
        self.open(block);
        self.bind(block);
        block.blocks.iter().for_each(|inner| self.visit(inner));
        self.close();
    }

    fn open(&mut self, block: &'p Block) {
        let scope = block.decls.iter().map(|decl| (&*decl.name, Vec::new()));
        self.scopes.push(scope.collect());
    }

    fn bind(&mut self, block: &'p Block) {
        for site in &block.uses {
            let mut scopes = self.scopes.iter_mut().rev();
            let uses = scopes.find_map(|scope| scope.get_mut(&*site.name));
            uses.unwrap_or(&mut self.problems).push(site);
        }
    }

    fn close(&mut self) {
        let scope = self.scopes.pop().expect("a block is open");
        self.squares += scope.values().map(|uses| uses.len().pow(2)).sum::<usize>();
    }

    /// Takes over what another walk has found under the same open blocks.
    fn absorb(&mut self, other: Self) {
        for (scope, other) in self.scopes.iter_mut().zip(other.scopes) {
            for (name, uses) in other {
                scope.entry(name).or_default().extend(uses);
            }
        }
        self.problems.extend(other.problems);
        self.squares += other.squares;
    }

    fn outcome(self) -> Outcome {
        Outcome {
            problems: self.problems.len(),
            squares: self.squares,
        }
    }
}

pub fn evaluate(program: &Program) -> Outcome {
    let mut walk = Walk::default();
    walk.visit(&program.block);
    walk.outcome()
}

pub fn evaluate_on_two(program: &Program) -> Outcome {
    let mut walk = Walk::default();
    walk.open(&program.block);
    let parts = program.block.blocks.par_iter().map(|block| {
        let mut part = walk.clone();
        part.visit(block);
        part
    });
    let parts: Vec<_> = on_two_threads(|| parts.collect());
    walk.bind(&program.block);
    parts.into_iter().for_each(|part| walk.absorb(part));
    walk.close();
    walk.outcome()
}
