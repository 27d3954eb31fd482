//! Times java-check on the folder `JAVA_CORPUS`. The arguments choose among `phases`, `latency`,
//! `edits` and `command`. The method is in `docs/benchmarks.md`.

mod command;
mod edits;
mod latency;
mod phases;

use java_check::{ClassPath, Project, Report, SourceFile};
use rayon::prelude::*;
use std::{
    env, fs,
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

type Benchmark = fn(&Corpus);

struct Corpus {
    folder: PathBuf,
    /// Paths and texts, sorted.
    files: Vec<(String, String)>,
}

impl Corpus {
    fn read(folder: PathBuf) -> Self {
        let paths = walkdir::WalkDir::new(&folder)
            .into_iter()
            .map(|it| it.expect("a readable corpus").into_path());
        let sources = paths.filter(|it| it.extension().is_some_and(|it| it == "java"));
        let mut files: Vec<_> = sources
            .map(|it| (it.display().to_string(), fs::read_to_string(it).expect("UTF-8")))
            .collect();
        files.sort();
        Self { folder, files }
    }

    fn parse(&self) -> Vec<SourceFile> {
        self.files.par_iter().with_max_len(1).map(|(path, text)| parse(path, text)).collect()
    }

    fn load(&self, incremental: bool) -> Project {
        Project::new(jdk(), self.parse(), incremental)
    }
}

fn jdk() -> Arc<ClassPath> {
    Arc::new(ClassPath::with_jdk(&[]).expect("a JDK"))
}

fn parse(path: &str, text: &str) -> SourceFile {
    SourceFile::parse(path.into(), Ok(text.as_bytes()))
}

fn errors(project: &Project) -> Vec<String> {
    project.findings(Report::Errors, || ()).iter().map(ToString::to_string).collect()
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(Project::STACK);
    pool.build().expect("a pool").install(work)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn quantile(samples: impl IntoIterator<Item = Duration>, share: f64) -> Duration {
    let mut samples = Vec::from_iter(samples);
    samples.sort();
    samples[((samples.len() - 1) as f64 * share).round() as usize]
}

fn median(samples: impl IntoIterator<Item = Duration>) -> Duration {
    quantile(samples, 0.5)
}

// The command's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let Some(folder) = env::var_os("JAVA_CORPUS") else {
        return println!("Set JAVA_CORPUS to a folder of Java sources without errors.");
    };
    let corpus = Corpus::read(folder.into());
    if let Ok(threads) = env::var(phases::SAMPLE) {
        return phases::sample(&corpus, threads.parse().expect("a number"));
    }
    let wanted: Vec<String> = env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let benchmarks: [(&str, Benchmark); 4] = [
        ("phases", phases::run),
        ("latency", latency::run),
        ("edits", edits::run),
        ("command", command::run),
    ];
    for (name, run) in benchmarks
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name))
    {
        println!("== {name}");
        run(&corpus);
    }
}
