//! Seeded sequences of edits. After each, the tree must answer as a fresh one does.

mod failures;
mod language;
mod networks;
mod programs;
mod projects;
mod shapes;
mod surveys;

use crate::support::race;
use fastrand::Rng;

/// Runs `read` on this thread, or on three at once.
fn on_some_threads(rng: &mut Rng, threads: bool, read: impl Fn(&mut Rng) + Sync) {
    if threads {
        let seeds = [(); 3].map(|()| rng.u64(..));
        race(3, |thread| read(&mut Rng::with_seed(seeds[thread])));
    } else {
        read(rng);
    }
}
