//! A set of source files as one tree, and what can be asked of it.

mod file;
mod probe;

pub use file::{Finding, SourceFile};
pub use probe::Probe;

use crate::{class_path::ClassPath, language::types::Known, reports, syntax::*};
use ag_runtime::prelude::*;
use file::File;
use rayon::prelude::*;
use std::sync::Arc;

/// What to find out about each file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Report {
    /// Its compile-time errors.
    Errors,
    /// What each name means.
    Names,
    /// The metrics of Chidamber and Kemerer, for each class.
    Metrics,
    /// The virtual calls that can reach only one method.
    Calls,
}

/// Source files that are checked together. Its work runs on the current rayon pool, whose threads
/// need [`STACK`](Self::STACK) bytes of stack for the deepest syntax that is allowed.
pub struct Project {
    tree: Tree<Program>,
    /// Sorted by path. Each has the unit at its place.
    files: Vec<File>,
}

impl Project {
    /// Enough stack for a thread. Only what is used takes memory.
    pub const STACK: usize = 256 << 20;

    /// The files must come sorted by path. An `incremental` project keeps what a change leaves valid.
    pub fn new(
        class_path: Arc<ClassPath>,
        sources: impl IntoIterator<Item = SourceFile>,
        incremental: bool,
    ) -> Self {
        let mut files = Vec::new();
        let units = sources.into_iter().map(|it| {
            files.push(it.file);
            it.unit
        });
        let program = Program { class_path, units: Vec::new() };
        let tree = if incremental {
            Tree::incremental_with_items(program, ProgramRef::UNITS, units)
        } else {
            Tree::new_with_items(program, ProgramRef::UNITS, units)
        };
        Self { tree, files }
    }

    /// Whether `java.lang.Object` is found, without which nothing can be checked.
    pub fn has_object(&self) -> bool {
        self.tree.root().known_class(Known::Object).is_some()
    }

    /// Adds a file, or gives a new text to the one that has its path.
    pub fn write(&mut self, source: SourceFile) {
        let mut edit = Edit::new();
        match self.place_of(&source.file.path) {
            Ok(place) => {
                edit.update(self.unit_at(place), source.unit);
                self.files[place] = source.file;
            }
            Err(place) => {
                edit.insert(self.tree.root().id(), ProgramRef::UNITS, place, source.unit);
                self.files.insert(place, source.file);
            }
        }
        self.tree.apply(edit).expect("the place is in the list of units");
    }

    /// Removes the file with this path, if there is one.
    pub fn remove(&mut self, path: &str) {
        if let Ok(place) = self.place_of(path) {
            let unit = self.unit_at(place);
            self.tree.apply(Edit::new().remove(unit)).expect("a unit can be removed");
            self.files.remove(place);
        }
    }

    fn place_of(&self, path: &str) -> Result<usize, usize> {
        self.files.binary_search_by(|it| it.path.as_str().cmp(path))
    }

    fn unit_at(&self, place: usize) -> Id<Unit> {
        self.tree.root().units().get(place).expect("each file has a unit").id()
    }

    /// Has the library classes read again, from this class path.
    pub fn set_class_path(&mut self, class_path: Arc<ClassPath>) {
        let program = self.tree.root().id();
        self.tree
            .apply(Edit::new().set(program, ProgramRef::CLASS_PATH, class_path))
            .expect("the root is in its tree");
    }

    /// Sorted by path and place. `on_file` is called as each file is done.
    pub fn findings(&self, report: Report, on_file: impl Fn() + Sync) -> Vec<Finding<'_>> {
        let of_file = |(unit, file): (UnitRef<'_>, _)| {
            let file: &File = file;
            let found = ag_runtime::catch(|| match report {
                _ if *unit.origin() == Origin::MalformedSource => Vec::new(),
                Report::Errors => {
                    unit.problems().into_iter().map(|it| (it.span(), it.message)).collect()
                }
                Report::Names => reports::meanings(unit, &file.text),
                Report::Metrics => reports::metrics(unit),
                Report::Calls => reports::devirtualized(unit),
            });
            on_file();
            file.findings(report == Report::Errors, found)
        };
        self.tree
            .root()
            .units()
            .par_iter()
            .zip(&self.files)
            .with_max_len(1)
            .flat_map_iter(of_file)
            .collect()
    }

    /// The number of files.
    pub fn len(&self) -> usize {
        self.files.len()
    }

    /// Whether there are no files.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// Each expression that is a name, in order, to ask about one at a time.
    pub fn probes(&self) -> Vec<Probe<'_>> {
        let units = self.tree.root().units().iter().zip(&self.files);
        units.flat_map(|(unit, file)| Probe::all_in(unit, &file.text)).collect()
    }

    /// Checks each file, and gives its path with the number of equations that had to run for it.
    #[cfg(feature = "explorer")]
    pub fn equations_run(&self) -> Vec<(&str, u64)> {
        let runs = |unit: UnitRef<'_>| {
            let (_, profile) = ag_runtime::inspect::profile(unit, |unit| unit.problems().len());
            profile.rows().iter().map(|it| it.runs).sum()
        };
        let paths = self.files.iter().map(|it| it.path.as_str());
        paths.zip(self.tree.root().units().iter().map(runs)).collect()
    }

    /// Serves the tree to a browser, until the process ends. The text is shown if there is one file.
    ///
    /// # Errors
    /// If no port can be opened.
    #[cfg(feature = "explorer")]
    pub fn explore(&self, on_listening: impl FnOnce(&str)) -> std::io::Result<()> {
        let mut explorer = ag_runtime::inspect::Explorer::bind(0)?.title("java-check");
        if let [only] = &self.files[..] {
            explorer = explorer.title(&only.path).source(only.text.translated());
        }
        on_listening(&explorer.url());
        explorer.serve(&self.tree)
    }
}
