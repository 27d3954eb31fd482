//! The arguments of the command.

use crate::{ClassPath, Report};
use lexopt::prelude::*;
use std::{env, num::NonZeroUsize, path::PathBuf, sync::Arc};

pub(super) const USAGE: &str = "usage: java-check [OPTION...] PATH...";

const HELP: &str = "\
Checks the names, types and flow of Java 17 sources. A folder stands for the .java files in it.

  --jobs N            use N threads
  --class-path JARS   jars and folders of classes, separated as in PATH
  --no-jdk            take java.lang from the sources or the class path
  --names             print what each name means
  --metrics           print the Chidamber and Kemerer metrics of each class
  --calls             print the virtual calls that can reach only one method
  --watch             check again when a file changes
  --explore           show the tree and its attributes in a browser

The JDK is that of JAVA_HOME, or else of the `java` on the path.
The exit status is 0 without errors, 1 with errors, and 2 if the check cannot run.";

pub(super) enum Command {
    Run(Options),
    Print(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Once,
    Watch,
    Explore,
}

pub(super) struct Options {
    pub mode: Mode,
    pub report: Report,
    /// 0 for one a core.
    pub jobs: usize,
    pub libraries: Vec<PathBuf>,
    uses_jdk: bool,
    pub paths: Vec<PathBuf>,
}

impl Command {
    pub fn from_env() -> Result<Self, lexopt::Error> {
        let mut options = Options {
            mode: Mode::Once,
            report: Report::Errors,
            jobs: 0,
            libraries: Vec::new(),
            uses_jdk: true,
            paths: Vec::new(),
        };
        let (mut modes, mut reports) = (Vec::new(), Vec::new());
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("jobs") | Short('j') => {
                    options.jobs = parser.value()?.parse::<NonZeroUsize>()?.get().min(MOST_JOBS)
                }
                Long("class-path") => options.libraries.extend(
                    env::split_paths(&parser.value()?).filter(|it| !it.as_os_str().is_empty()),
                ),
                Long("no-jdk") => options.uses_jdk = false,
                Long("names") => reports.push(Report::Names),
                Long("metrics") => reports.push(Report::Metrics),
                Long("calls") => reports.push(Report::Calls),
                Long("watch") => modes.push(Mode::Watch),
                Long("explore") => modes.push(Mode::Explore),
                Long("help") | Short('h') => return Ok(Self::Print(format!("{USAGE}\n\n{HELP}"))),
                Long("version") => {
                    return Ok(Self::Print(format!("java-check {}", env!("CARGO_PKG_VERSION"))));
                }
                Value(path) => options.paths.push(path.into()),
                _ => return Err(argument.unexpected()),
            }
        }
        if options.paths.is_empty() {
            return Err("no file or folder is given".into());
        }
        options.mode = only(modes, Mode::Once).ok_or("--watch and --explore exclude each other")?;
        options.report = only(reports, Report::Errors)
            .ok_or("--names, --metrics and --calls exclude each other")?;
        Ok(Self::Run(options))
    }
}

/// More threads than this only cost memory.
const MOST_JOBS: usize = 256;

fn only<T: Copy + PartialEq>(mut given: Vec<T>, default: T) -> Option<T> {
    given.dedup();
    (given.len() <= 1).then(|| given.pop().unwrap_or(default))
}

impl Options {
    pub fn class_path(&self) -> Result<Arc<ClassPath>, String> {
        if self.uses_jdk {
            ClassPath::with_jdk(&self.libraries)
        } else {
            ClassPath::without_jdk(&self.libraries)
        }
        .map(Arc::new)
    }
}
