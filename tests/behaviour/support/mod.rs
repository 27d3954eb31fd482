//! What the tests share.
#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "each suite uses a part"
)]

pub mod system;

use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};
use fastrand::Rng;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::Command;
use std::sync::{Barrier, Condvar, Mutex};
use std::thread;
use std::time::Duration;

pub fn scale() -> u64 {
    std::env::var("AG_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// Runs `case` with `count` seeds, times the scale, and names the seed that fails.
pub fn cases(count: u64, mut case: impl FnMut(&mut Rng)) {
    for seed in 0..count * scale() {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| case(&mut Rng::with_seed(seed)))) {
            eprintln!("failed with seed {seed}");
            resume_unwind(panic);
        }
    }
}

/// Starts the running test program again, through the emulator that `AG_TEST_RUNNER` names, if any.
pub fn this_suite() -> Command {
    let program = std::env::current_exe().unwrap();
    let Some(runner) = std::env::var_os("AG_TEST_RUNNER") else {
        return Command::new(program);
    };
    let mut command = Command::new(runner);
    command.arg(program);
    command
}

/// The same nodes in each kind of tree, which take different paths through the evaluator.
pub fn both<R: Node>(make: impl Fn() -> R) -> impl Iterator<Item = Tree<R>> {
    let kinds = [Tree::new, Tree::incremental];
    kinds.into_iter().map(move |load| load(make()))
}

/// The text of the error that `query` must fail with. Places in the source read `PLACE`.
#[track_caller]
pub fn failure<T: Debug>(kind: ErrorKind, query: impl FnOnce() -> T) -> String {
    let error = catch(query).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    without_places(&error.to_string())
}

pub fn without_places(text: &str) -> String {
    let words = text.split_inclusive([' ', '\n', ')']).map(|word| {
        let place = word.trim_end_matches([' ', '\n', ')']);
        match place.contains(".rs:") {
            true => word.replace(place, "PLACE"),
            false => word.to_owned(),
        }
    });
    words.collect()
}

/// The message of the panic that `query` must end in.
#[track_caller]
pub fn panic_of<T: Debug>(query: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(query)).unwrap_err();
    let literal = payload.downcast_ref::<&str>().map(|text| text.to_string());
    literal.or(payload.downcast_ref().cloned()).unwrap()
}

pub fn on_small_stack(test: impl FnOnce() + Send) {
    let builder = thread::Builder::new().stack_size(2 << 20);
    let result = thread::scope(|scope| builder.spawn_scoped(scope, test).unwrap().join());
    result.unwrap_or_else(|panic| resume_unwind(panic));
}

/// Starts `threads` threads at one moment, and gives their results in order.
pub fn race<T: Send>(threads: usize, run: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (start, run) = (&Barrier::new(threads), &run);
    thread::scope(|scope| {
        let spawn = |number| {
            scope.spawn(move || {
                start.wait();
                run(number)
            })
        };
        let threads: Vec<_> = (0..threads).map(spawn).collect();
        let join = |thread: thread::ScopedJoinHandle<'_, T>| thread.join();
        let results = threads.into_iter().map(join);
        (results.map(|result| result.unwrap_or_else(|panic| resume_unwind(panic)))).collect()
    })
}

/// A place in an equation where the first thread to come stops. All later ones pass.
#[derive(Default)]
pub struct Trap {
    state: Mutex<TrapState>,
    changed: Condvar,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum TrapState {
    #[default]
    Set,
    Holding,
    Open,
}

impl Trap {
    pub fn pass(&self) {
        if self.advance(TrapState::Set, TrapState::Holding) {
            self.wait_while(TrapState::Holding);
        }
    }

    /// Runs `victim` on a thread of its own, and all of `meanwhile` while that is stopped here.
    pub fn hold<V: Send, M>(
        &self,
        victim: impl FnOnce() -> V + Send,
        meanwhile: impl FnOnce() -> M,
    ) -> (V, M) {
        thread::scope(|scope| {
            let victim = scope.spawn(victim);
            self.wait_while(TrapState::Set);
            let meanwhile = catch_unwind(AssertUnwindSafe(meanwhile));
            self.advance(TrapState::Holding, TrapState::Open);
            let meanwhile = meanwhile.unwrap_or_else(|panic| resume_unwind(panic));
            (victim.join().unwrap(), meanwhile)
        })
    }

    fn advance(&self, from: TrapState, to: TrapState) -> bool {
        let mut state = self.state.lock().unwrap();
        let advances = *state == from;
        if advances {
            *state = to;
            self.changed.notify_all();
        }
        advances
    }

    /// The time limit only turns a hang into a failure.
    fn wait_while(&self, old: TrapState) {
        let (state, limit) = (self.state.lock().unwrap(), Duration::from_secs(120));
        let waited = (self.changed).wait_timeout_while(state, limit, |state| *state == old);
        let timed_out = waited.unwrap().1.timed_out();
        assert!(!timed_out, "a thread waited for one that was stopped");
    }
}

/// Which equations ran. A grammar keeps one in a token of its root.
#[derive(Default)]
pub struct Runs(Mutex<Vec<String>>);

impl Runs {
    pub fn note(&self, equation: impl Into<String>) {
        self.0.lock().unwrap().push(equation.into());
    }

    /// Those since the last call.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}
