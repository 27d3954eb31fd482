//! The command line.

pub struct Settings {
    /// Small inputs and one round, to check the results.
    quick: bool,
    pub cpu_time: bool,
    pub rounds: usize,
    benchmarks: Vec<String>,
    rows: Vec<String>,
}

impl Settings {
    pub fn parse(
        mut arguments: impl Iterator<Item = String>,
        known: &[&str],
    ) -> Result<Self, String> {
        let usage = |problem: &str| {
            let known = known.join(" | ");
            format!(
                "{problem}\nusage: [--quick] [--cpu-time] [--rounds N] [--row LABEL]... [{known}]..."
            )
        };
        // `cargo test --all-targets` runs benchmarks too, unoptimized.
        let mut quick = cfg!(debug_assertions);
        let mut cpu_time = false;
        let (mut rounds, mut benchmarks, mut rows) = (None, Vec::new(), Vec::new());
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--bench" => {}
                "--quick" => quick = true,
                "--cpu-time" => cpu_time = true,
                "--rounds" => {
                    let count = arguments.next().and_then(|count| count.parse().ok());
                    let count = count.filter(|&count| count > 0);
                    rounds = Some(count.ok_or_else(|| usage("--rounds needs a positive number"))?);
                }
                "--row" => rows.push(
                    arguments
                        .next()
                        .ok_or_else(|| usage("--row needs a label"))?,
                ),
                name if known.contains(&name) => benchmarks.push(argument),
                other => return Err(usage(&format!("unknown argument `{other}`"))),
            }
        }
        let rounds = rounds.unwrap_or(if quick { 1 } else { 11 });
        Ok(Self {
            quick,
            cpu_time,
            rounds,
            benchmarks,
            rows,
        })
    }

    pub fn selects(&self, benchmark: &str) -> bool {
        self.benchmarks.is_empty() || self.benchmarks.iter().any(|name| name == benchmark)
    }

    pub fn selects_row(&self, label: &str) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|row| row == label)
    }

    /// The size of an input.
    pub fn size<T>(&self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}
