//! Where compiled classes are found: a JDK, then jars and folders.

mod archive;
mod jdk;

use archive::Archive;
use jdk::Jdk;
use rustc_hash::FxHashSet;
use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Mutex,
};

/// The libraries that a program is checked against.
pub struct ClassPath {
    jdk: Option<Jdk>,
    archives: Vec<Archive>,
    /// Those with classes, and all that their names begin with, written with dots.
    packages: FxHashSet<String>,
    damage: Mutex<BTreeSet<String>>,
}

impl ClassPath {
    /// The JDK at `JAVA_HOME`, or else that of the `java` on the path, and then `entries`.
    ///
    /// # Errors
    /// If there is no JDK, or an entry cannot be read.
    pub fn with_jdk(entries: &[PathBuf]) -> Result<Self, String> {
        Self::new(Some(Jdk::installed()?), entries)
    }

    /// Only `entries`, which are jars and folders. They or the sources must have `java.lang`.
    ///
    /// # Errors
    /// If an entry cannot be read.
    pub fn without_jdk(entries: &[PathBuf]) -> Result<Self, String> {
        Self::new(None, entries)
    }

    fn new(jdk: Option<Jdk>, entries: &[PathBuf]) -> Result<Self, String> {
        let archives: Vec<Archive> =
            entries.iter().map(|it| Archive::open(it)).collect::<Result<_, _>>()?;
        let folders =
            jdk.iter().flat_map(Jdk::folders).chain(archives.iter().flat_map(Archive::folders));
        let mut packages = FxHashSet::default();
        for folder in folders {
            let prefixes = folder.match_indices('/').map(|(end, _)| &folder[..end]);
            packages.extend(prefixes.chain([folder]).map(|it| it.replace('/', ".")));
        }
        Ok(Self { jdk, archives, packages, damage: Mutex::default() })
    }

    pub(crate) fn has_package(&self, name: &str) -> bool {
        self.packages.contains(name)
    }

    /// Decodes the file of a class such as `java/util/Map$Entry`. One that is damaged is noted, and
    /// counts as absent.
    pub(crate) fn read<T>(
        &self,
        name: &str,
        decode: impl FnOnce(&[u8]) -> Result<Option<T>, String>,
    ) -> Option<T> {
        let file = format!("{name}.class");
        let in_jdk = self.jdk.iter().filter_map(|it| Some((it.path(), it.read(&file)?)));
        let in_archives = self.archives.iter().filter_map(|it| Some((it.path(), it.read(&file)?)));
        let (path, bytes): (&Path, _) = in_jdk.chain(in_archives).next()?;
        bytes.and_then(|bytes| decode(&bytes)).unwrap_or_else(|cause| {
            let message = format!("{file} in {} is damaged: {cause}", path.display());
            self.damage.lock().unwrap_or_else(|it| it.into_inner()).insert(message);
            None
        })
    }

    /// A message for each damaged class file that has been asked for.
    pub fn damage(&self) -> Vec<String> {
        self.damage.lock().unwrap_or_else(|it| it.into_inner()).iter().cloned().collect()
    }
}
