//! All errors after a seeded change to one file, against all errors afresh. Parsing is left out.

use crate::{Corpus, errors, median, on_threads, parse, quantile, timed};
use java_check::Project;
use std::time::Duration;

const CHANGES: usize = 100;

/// What a kind of change makes of a line, if it fits there.
type Rewrite = fn(&str) -> Option<String>;

/// A new statement with an error, on a line of its own.
fn in_method(line: &str) -> Option<String> {
    line.starts_with("        return ")
        .then(|| format!("        int added = \"\".length() + missing;\n{line}"))
}

/// One more parameter, which breaks the callers.
fn in_signature(line: &str) -> Option<String> {
    (line.starts_with("    public ") && line.ends_with(") {") && !line.contains("()"))
        .then(|| line.replacen('(', "(long added, ", 1))
}

pub fn run(corpus: &Corpus) {
    on_threads(1, || {
        let afresh = median((0..3).map(|_| {
            let project = corpus.load(false);
            timed(|| errors(&project)).1
        }));
        let mut project = corpus.load(true);
        println!("afresh {afresh:.2?}, and {:.2?} with tracking", timed(|| errors(&project)).1);
        for (name, rewrite) in [("method", in_method as Rewrite), ("signature", in_signature)] {
            let times = change(&mut project, corpus, rewrite);
            let [typical, high] = [0.5, 0.9].map(|share| quantile(times.iter().copied(), share));
            let mean = times.iter().sum::<Duration>() / times.len() as u32;
            println!(
                "{name}: median {typical:.1?}, {:.0} times as fast; mean {mean:.1?}; 90th percentile {high:.1?}",
                afresh.div_duration_f64(typical)
            );
        }
    });
}

/// Each fitting line of the corpus is as likely as any other. Each change is taken back.
fn change(project: &mut Project, corpus: &Corpus, rewrite: Rewrite) -> Vec<Duration> {
    let lines = corpus.files.iter().enumerate().flat_map(|(file, (_, text))| {
        text.lines().enumerate().map(move |(number, line)| (file, number, line))
    });
    let places: Vec<_> =
        lines.filter_map(|(file, number, line)| Some((file, number, rewrite(line)?))).collect();
    let mut dice = fastrand::Rng::with_seed(1);
    let mut one = |round: usize| {
        let (file, number, new) = &places[dice.usize(..places.len())];
        let (path, text) = &corpus.files[*file];
        let changed: String = text
            .lines()
            .enumerate()
            .flat_map(|(it, line)| [if it == *number { new } else { line }, "\n"])
            .collect();
        let source = parse(path, &changed);
        let (found, time) = timed(|| {
            project.write(source);
            errors(project)
        });
        if round.is_multiple_of(CHANGES / 2) {
            let mut fresh = corpus.load(false);
            fresh.write(parse(path, &changed));
            assert_eq!(found, errors(&fresh));
        }
        project.write(parse(path, text));
        assert_eq!(errors(project), [""; 0]);
        time
    };
    (0..CHANGES).map(&mut one).collect()
}
