//! A cached list of successors, and circular `live_in`.

use ag_runtime::prelude::*;
use rayon::prelude::*;

use super::input::*;
use crate::harness::on_two_threads;

#[aspect]
impl StatementRef<'_> {
    #[syn_attr(by_ref)]
    fn successors(self) -> Vec<Id<Statement>> {
        let function = self.enclosing::<Function>().expect("it is in a function");
        let index = self.list_index().expect("it is in a list");
        let statements = function.statements();
        let id = |index| statements.get(index).expect("jumps stay inside").id();
        successors(index, statements.len()).map(id).collect()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn live_in(self) -> u64 {
        let successors = self.successors().iter();
        let out = successors.fold(0, |out, &next| out | self.at(next).live_in());
        out & !(1 << self.defined()) | 1 << self.left() | 1 << self.right()
    }
}

pub fn evaluate(tree: &Tree<Program>) -> u64 {
    tree.all::<Function>().map(live_count).sum()
}

pub fn evaluate_on_two(tree: &Tree<Program>) -> u64 {
    on_two_threads(|| tree.par_all::<Function>().map(live_count).sum())
}

fn live_count(function: FunctionRef<'_>) -> u64 {
    let live = function.statements().iter().map(StatementRef::live_in);
    live.map(|live| u64::from(live.count_ones())).sum()
}

/// Makes the last statement read variable 0 alone, and gives what is then live before it.
pub fn edit_last_statement(tree: &mut Tree<Program>) -> u64 {
    let function = tree.root().functions().last().expect("there is one");
    let last = function.statements().last().expect("there is one").id();
    let mut edit = Edit::new();
    edit.set(last, StatementRef::LEFT, 0)
        .set(last, StatementRef::RIGHT, 0);
    tree.apply(edit).expect("the statement is in the tree");
    tree.get(last).expect("it stays").live_in()
}
