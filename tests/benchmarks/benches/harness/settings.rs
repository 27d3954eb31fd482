//! The command line.

#[derive(Default)]
pub struct Settings {
    /// Small inputs and one round, to check the results.
    quick: bool,
    pub(super) cpu_time: bool,
    /// One sample of each selected row, in this process.
    pub(super) here: bool,
    pub(super) count_bytes: bool,
    pub(super) rounds: usize,
    benchmarks: Vec<String>,
    tables: Vec<String>,
    rows: Vec<String>,
}

impl Settings {
    pub(super) fn parse(
        mut arguments: impl Iterator<Item = String>,
        known: &[&str],
    ) -> Result<Self, String> {
        let usage = |problem: &str| {
            let known = known.join(" | ");
            format!(
                "{problem}\nusage: [--quick] [--cpu-time] [--rounds N] [--table TITLE]... \
                 [--row LABEL]... [--here [--count-bytes]] [{known}]..."
            )
        };
        let mut settings = Self {
            // `cargo test --all-targets` runs benchmarks too, unoptimized.
            quick: cfg!(debug_assertions),
            ..Self::default()
        };
        let mut rounds = None;
        while let Some(argument) = arguments.next() {
            let mut value =
                || (arguments.next()).ok_or_else(|| usage(&format!("{argument} needs a value")));
            match argument.as_str() {
                "--bench" => {}
                "--quick" => settings.quick = true,
                "--cpu-time" => settings.cpu_time = true,
                "--here" => settings.here = true,
                "--count-bytes" => settings.count_bytes = true,
                "--rounds" => {
                    let count = value()?.parse().ok().filter(|&count| count > 0);
                    rounds = Some(count.ok_or_else(|| usage("--rounds needs a positive number"))?);
                }
                "--table" => settings.tables.push(value()?),
                "--row" => settings.rows.push(value()?),
                name if known.contains(&name) => settings.benchmarks.push(argument),
                other => return Err(usage(&format!("unknown argument `{other}`"))),
            }
        }
        settings.rounds = rounds.unwrap_or(settings.size(11, 1));
        Ok(settings)
    }

    /// What the process of a sample must be told.
    pub(super) fn flags(&self) -> impl Iterator<Item = &'static str> {
        let quick = self.quick.then_some("--quick");
        quick
            .into_iter()
            .chain(self.cpu_time.then_some("--cpu-time"))
    }

    pub(super) fn selects(&self, benchmark: &str) -> bool {
        is_among(benchmark, &self.benchmarks)
    }

    pub(super) fn selects_table(&self, title: &str) -> bool {
        is_among(title, &self.tables)
    }

    pub(super) fn selects_row(&self, label: &str) -> bool {
        is_among(label, &self.rows)
    }

    /// The size of an input.
    pub fn size<T>(&self, full: T, quick: T) -> T {
        if self.quick { quick } else { full }
    }
}

/// To choose none is to choose all.
fn is_among(name: &str, chosen: &[String]) -> bool {
    chosen.is_empty() || chosen.iter().any(|it| it == name)
}
