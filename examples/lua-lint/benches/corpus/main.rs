//! lua-lint's figures, on the Lua files under `$LUA_CORPUS` as one tree.
//!
//! `cargo bench -p lua-lint -- NAME...` runs only the named parts. On a busy machine,
//! `--cpu-time` steadies the figures of `phases` and `edits` for one thread, and spoils the others.

mod command;
mod edits;
mod latency;
mod phases;

use ag_runtime::prelude::*;
use lua_lint::{cli::lua_files, decode, parse, tree::Project};
use std::{
    env, fs,
    path::PathBuf,
    sync::{Arc, LazyLock},
    time::{Duration, Instant},
};

// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const RUNS: usize = 7;

struct Corpus {
    paths: Vec<PathBuf>,
    texts: Vec<Arc<str>>,
}

impl Corpus {
    fn read(folder: PathBuf) -> Self {
        let (paths, failures) = lua_files(&[folder]);
        assert!(failures.is_empty(), "{failures:?}");
        let read = |path| Arc::from(decode(fs::read(path).unwrap()));
        let texts = paths.iter().map(read).collect();
        Self { paths, texts }
    }

    /// Leaves out the files that do not parse.
    fn parse(&self) -> Project {
        let file =
            |(path, text): (&PathBuf, &Arc<str>)| parse(&path.to_string_lossy(), text.clone()).ok();
        Project { files: self.paths.iter().zip(&self.texts).filter_map(file).collect() }
    }
}

/// The argument after `name`.
fn option(name: &str) -> Option<String> {
    env::args().skip_while(|word| word != name).nth(1)
}

/// A frame of its own, by which a profiler can tell evaluation from parsing and loading.
#[inline(never)]
fn count_findings(tree: &Tree<Project>) -> usize {
    tree.root().files().iter().map(|file| file.findings().len()).sum()
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    static COUNTS_CPU_TIME: LazyLock<bool> =
        LazyLock::new(|| env::args().any(|it| it == "--cpu-time"));
    if *COUNTS_CPU_TIME {
        let start = cpu_time::ProcessTime::now();
        return (work(), start.elapsed());
    }
    let start = Instant::now();
    (work(), start.elapsed())
}

fn percentile(mut times: Vec<Duration>, percent: usize) -> Duration {
    times.sort();
    times[(times.len() * percent).div_ceil(100) - 1]
}

fn median(times: Vec<Duration>) -> Duration {
    percentile(times, 50)
}

/// Runs `sample` several times, and gives the median of each of its times.
fn medians<const N: usize>(mut sample: impl FnMut() -> [Duration; N]) -> [Duration; N] {
    let samples: Vec<_> = (0..RUNS).map(|_| sample()).collect();
    std::array::from_fn(|column| median(samples.iter().map(|times| times[column]).collect()))
}

fn main() {
    let Some(folder) = env::var_os("LUA_CORPUS") else {
        return println!("lua-lint: set LUA_CORPUS to the absolute path of a folder of Lua files");
    };
    let corpus = Corpus::read(folder.into());
    if let Some(kind) = option("--sample") {
        return phases::sample(&corpus, &kind);
    }
    let lines: usize = corpus.texts.iter().map(|text| text.lines().count()).sum();
    println!("{} files, {lines} lines; medians of {RUNS} runs", corpus.paths.len());

    let against = option("--against");
    let wanted: Vec<_> = env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-') && Some(word) != against.as_ref())
        .collect();
    for (name, part) in [
        ("command", command::run as fn(&Corpus)),
        ("phases", phases::run),
        ("latency", latency::run),
        ("edits", edits::run),
    ] {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            part(&corpus);
        }
    }
}
