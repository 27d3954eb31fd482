//! How long one thread waits for a declaration or a type, while another computes all errors.

use crate::{Corpus, errors, on_threads, quantile, timed};
use java_check::{Probe, Project};
use std::{hint::black_box, thread, time::Duration};

/// An editor's pause between two questions, shortened.
const PAUSE: Duration = Duration::from_micros(500);

type Question = fn(Probe<'_>);

pub fn run(corpus: &Corpus) {
    let questions: [(&str, Question); 2] = [
        ("declaration", |it| drop(black_box(it.declaration()))),
        ("type", |it| drop(black_box(it.ty()))),
    ];
    for (name, ask) in questions {
        let project = on_threads(2, || corpus.load(false));
        let mut probes = project.probes();
        fastrand::Rng::with_seed(1).shuffle(&mut probes);
        thread::scope(|threads| {
            let all = threads.spawn(|| on_threads(1, || timed(|| errors(&project)).1));
            let asker = thread::Builder::new().stack_size(Project::STACK).spawn_scoped(threads, move || {
                let while_busy = probes.into_iter().take_while(|_| !all.is_finished());
                let waits: Vec<_> = while_busy.inspect(|_| thread::sleep(PAUSE)).map(|it| timed(|| ask(it)).1).collect();
                let [median, high, longest] = [0.5, 0.99, 1.0].map(|share| quantile(waits.iter().copied(), share));
                let all = all.join().expect("no panic");
                println!("{name}: median {median:.1?}, 99th percentile {high:.1?}, longest {longest:.1?}, of {}; all errors take {all:.2?}", waits.len());
            });
            asker.expect("a thread");
        });
    }
}
