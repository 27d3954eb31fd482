//! Seeded sequences of edits. After each, the tree must answer as a fresh one does.

mod language;
mod networks;
mod programs;
mod shapes;

use fastrand::Rng;

/// Runs `case` for each seed, and names the seed that fails.
fn for_seeds(count: u64, case: impl Fn(&mut Rng)) {
    struct Seed(u64);

    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }

    let scale = std::env::var("AG_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    for seed in (0..count * scale).map(Seed) {
        case(&mut Rng::with_seed(seed.0));
    }
}

/// Runs `read` on this thread, or on three at once.
fn on_some_threads(rng: &mut Rng, threads: bool, read: impl Fn(&mut Rng) + Sync) {
    if !threads {
        return read(rng);
    }
    let start = std::sync::Barrier::new(3);
    std::thread::scope(|scope| {
        for mut rng in [(); 3].map(|()| rng.fork()) {
            let (read, start) = (&read, &start);
            scope.spawn(move || {
                start.wait();
                read(&mut rng);
            });
        }
    });
}
