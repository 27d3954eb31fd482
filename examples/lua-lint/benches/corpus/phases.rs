//! Parsing, loading, attributes and the first edit, each sample in a fresh process.
//!
//! `--against EXECUTABLE` adds the samples of another build of this benchmark.

use crate::{Corpus, RUNS, count_findings, edits, median, option, timed};
use ag_runtime::prelude::*;
use lua_lint::tree::Project;
use rayon::{ThreadPoolBuilder, prelude::*};
use std::{env, path::PathBuf, process::Command, time::Duration};

const PARSING: usize = 0;
const LOADING: usize = 1;
const ATTRIBUTES: usize = 2;
const FIRST_EDIT: usize = 3;

/// A kind of sample, and the build that takes it.
struct Side {
    program: PathBuf,
    kind: &'static str,
    samples: Vec<Vec<Duration>>,
}

impl Side {
    fn new(program: impl Into<PathBuf>, kind: &'static str) -> Self {
        Self { program: program.into(), kind, samples: Vec::new() }
    }

    /// Gives the number of findings.
    fn run(&mut self) -> u64 {
        let mut command = Command::new(&self.program);
        command.args(["--sample", self.kind]).args(env::args().filter(|it| it == "--cpu-time"));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let line = String::from_utf8(output.stdout).unwrap();
        let mut numbers = line.split_whitespace().map(|number| number.parse().unwrap());
        let findings = numbers.next().unwrap();
        self.samples.push(numbers.map(Duration::from_nanos).collect());
        findings
    }

    fn median(&self, phases: &[usize]) -> Duration {
        let total = |sample: &Vec<Duration>| phases.iter().map(|&phase| sample[phase]).sum();
        median(self.samples.iter().map(total).collect())
    }
}

pub fn run(_: &Corpus) {
    let own = env::current_exe().unwrap();
    let mut sides = ["untracked", "two-threads", "tracked"].map(|kind| Side::new(&own, kind));
    let mut other = option("--against").map(|program| Side::new(program, "untracked"));
    for _ in 0..RUNS {
        let findings = sides.each_mut().map(Side::run);
        assert_eq!(findings, [findings[0]; 3]);
        other.as_mut().map(Side::run);
    }

    let [untracked, two, tracked] = &sides;
    let show = |title: &str, side: &Side, phases: &[usize]| {
        println!("  {title:34} {:.1?}", side.median(phases));
    };
    let evaluation = untracked.median(&[ATTRIBUTES]);
    let compare = |title: &str, side: &Side, phases: &[usize]| {
        let time = side.median(phases);
        println!(
            "  {title:34} {time:.1?}, {:.2} times one thread's",
            time.div_duration_f64(evaluation)
        );
    };
    show("parsing", untracked, &[PARSING]);
    show("Tree::new", untracked, &[LOADING]);
    show("attributes, one thread", untracked, &[ATTRIBUTES]);
    compare("attributes, two threads", two, &[ATTRIBUTES]);
    compare("attributes, tracked", tracked, &[ATTRIBUTES]);
    compare("the first edit, and all findings", tracked, &[FIRST_EDIT]);
    compare("those two together", tracked, &[ATTRIBUTES, FIRST_EDIT]);
    show("loading and attributes", untracked, &[LOADING, ATTRIBUTES]);
    if let Some(other) = &other {
        show("the other build's Tree::new", other, &[LOADING]);
        show("the other build's attributes", other, &[ATTRIBUTES]);
        let [ours, theirs] = [untracked, other].map(|side| side.median(&[LOADING, ATTRIBUTES]));
        println!(
            "  {:34} {:.2} times the other build's",
            "loading and attributes",
            ours.div_duration_f64(theirs)
        );
    }
}

/// The median time of `Tree::new` and all findings.
pub fn afresh() -> Duration {
    let mut side = Side::new(env::current_exe().unwrap(), "untracked");
    (0..RUNS).for_each(|_| _ = side.run());
    side.median(&[LOADING, ATTRIBUTES])
}

/// Prints the number of findings, and then the nanoseconds of each phase.
pub fn sample(corpus: &Corpus, kind: &str) {
    let pool = || ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let pool = (kind == "two-threads").then(pool);
    let (project, parsing) = timed(|| corpus.parse());
    let load = if kind == "tracked" { Tree::incremental } else { Tree::new };
    let (mut tree, loading) = timed(|| load(project));
    let (findings, attributes) = timed(|| match &pool {
        Some(pool) => pool.install(|| count_in_parallel(&tree)),
        None => count_findings(&tree),
    });
    let first_edit = if kind == "tracked" { edits::first(&mut tree) } else { Duration::ZERO };
    let times = [parsing, loading, attributes, first_edit].map(|it| it.as_nanos().to_string());
    println!("{findings} {}", times.join(" "));
    std::mem::forget(tree);
}

fn count_in_parallel(tree: &Tree<Project>) -> usize {
    tree.root().files().par_iter().map(|file| file.findings().len()).sum()
}
