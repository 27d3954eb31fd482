//! Parsing, loading and attributes apart, on one thread and on two, each sample in a fresh process.

use crate::{Corpus, errors, jdk, median, on_threads, timed};
use java_check::Project;
use std::{env, process::Command, time::Duration};

/// Makes a process take one sample, with so many threads.
pub const SAMPLE: &str = "JAVA_SAMPLE_THREADS";

const ROUNDS: usize = 5;

pub fn sample(corpus: &Corpus, threads: usize) {
    on_threads(threads, || {
        let (sources, parsing) = timed(|| corpus.parse());
        let (project, loading) = timed(|| Project::new(jdk(), sources, false));
        let (found, attributes) = timed(|| errors(&project));
        assert_eq!(found, [""; 0]);
        println!("{} {} {}", parsing.as_nanos(), loading.as_nanos(), attributes.as_nanos());
    });
}

pub fn run(_: &Corpus) {
    let sample = |threads: &str| -> Vec<Duration> {
        let output = Command::new(env::current_exe().expect("this program"))
            .env(SAMPLE, threads)
            .output()
            .expect("a sample");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout)
            .split_whitespace()
            .map(|it| Duration::from_nanos(it.parse().expect("a time")))
            .collect()
    };
    let rounds: Vec<_> = (0..ROUNDS).map(|_| ["1", "2"].map(sample)).collect();
    for (phase, name) in ["parsing", "loading", "attributes"].into_iter().enumerate() {
        let [one, two] = [0, 1].map(|threads| median(rounds.iter().map(|it| it[threads][phase])));
        println!(
            "{name}: {one:.2?} on one thread, {two:.2?} on two, {:.2} times as fast",
            one.div_duration_f64(two)
        );
    }
}
