//! Successor lists, then backward sweeps until nothing changes.

use rayon::prelude::*;

use super::input::{Function, Program, successors};
use crate::harness::on_two_threads;

pub fn evaluate(program: &Program) -> u64 {
    program.functions.iter().map(live_count).sum()
}

pub fn evaluate_on_two(program: &Program) -> u64 {
    on_two_threads(|| program.functions.par_iter().map(live_count).sum())
}

fn live_count(function: &Function) -> u64 {
    let live = live_in(function).into_iter();
    live.map(|live| u64::from(live.count_ones())).sum()
}

pub fn live_in(function: &Function) -> Vec<u64> {
    let count = function.statements.len();
    let successors: Vec<Vec<_>> = (0..count).map(|i| successors(i, count).collect()).collect();
    let mut live_in = vec![0_u64; count];
    let mut changed = true;
    while changed {
        changed = false;
        for (i, statement) in function.statements.iter().enumerate().rev() {
            let out = successors[i]
                .iter()
                .fold(0, |out, &next| out | live_in[next]);
            let live = out & !(1 << statement.defined) | 1 << statement.left | 1 << statement.right;
            changed |= live != live_in[i];
            live_in[i] = live;
        }
    }
    live_in
}
