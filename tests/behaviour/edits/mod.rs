//! Edits, and what is computed again after them.

mod cycles;
mod deep;
mod failures;
mod inputs;
mod memory;
mod panics;
mod random;
mod refusals;
mod regions;
mod reuse;
mod sameness;
mod shared;
mod tables;
mod update;

use ag_runtime::prelude::*;
use std::cell::RefCell;

/// Applies the changes that `build` asks for.
#[track_caller]
fn change<R: Node>(tree: &mut Tree<R>, build: impl FnOnce(&mut Edit) -> &mut Edit) {
    let mut edit = Edit::new();
    build(&mut edit);
    tree.apply(edit).unwrap();
}

thread_local! {
    static RUNS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// An equation calls this to say that it ran.
fn ran(equation: impl Into<String>) {
    RUNS.with_borrow_mut(|runs| runs.push(equation.into()));
}

/// The equations that ran on this thread since the last call, sorted.
fn runs() -> Vec<String> {
    let mut runs = RUNS.take();
    runs.sort();
    runs
}

const NOTHING: [&str; 0] = [];
