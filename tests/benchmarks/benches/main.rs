//! `cargo bench`: the library beside hand-written passes and salsa. See `README.md`.

mod harness;
mod liveness;
mod names;
mod repmin;

use std::process::ExitCode;

use harness::Settings;

struct Benchmark {
    name: &'static str,
    run: fn(&Settings),
}

const BENCHMARKS: &[Benchmark] = &[
    Benchmark {
        name: "repmin",
        run: repmin::compare,
    },
    Benchmark {
        name: "names",
        run: names::compare,
    },
    Benchmark {
        name: "liveness",
        run: liveness::compare,
    },
    Benchmark {
        name: "loading",
        run: repmin::loading::compare,
    },
    Benchmark {
        name: "growth",
        run: growth,
    },
    Benchmark {
        name: "collections",
        run: names::strategies::compare,
    },
    Benchmark {
        name: "decorators",
        run: repmin::decorated::compare,
    },
    Benchmark {
        name: "tracking",
        run: repmin::incremental::first_evaluation,
    },
    Benchmark {
        name: "edits",
        run: repmin::incremental::edits,
    },
];

fn growth(settings: &Settings) {
    let series = [
        repmin::growth(settings),
        names::growth(settings),
        liveness::growth(settings),
    ];
    harness::report_growth(settings, series.into_iter().flatten());
}

fn main() -> ExitCode {
    let known: Vec<_> = BENCHMARKS.iter().map(|benchmark| benchmark.name).collect();
    let settings = match Settings::parse(std::env::args().skip(1), &known) {
        Ok(settings) => settings,
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::from(2);
        }
    };
    if settings.cpu_time {
        harness::use_cpu_time();
    }
    harness::start_threads();
    for benchmark in BENCHMARKS {
        if settings.selects(benchmark.name) {
            (benchmark.run)(&settings);
        }
    }
    ExitCode::SUCCESS
}
