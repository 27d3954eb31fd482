//! A jar, or a folder of class files.

use rustc_hash::FxHashSet;
use std::{
    fs::{self, File},
    io::{BufReader, Read},
    path::{Path, PathBuf},
    sync::Mutex,
};
use walkdir::WalkDir;
use zip::ZipArchive;

/// No class file comes near this, so a jar that claims more is damaged.
const LARGEST_CLASS_FILE: u64 = 64 << 20;

pub(super) struct Archive {
    path: PathBuf,
    jar: Option<Mutex<ZipArchive<BufReader<File>>>>,
    class_files: FxHashSet<String>,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self, String> {
        let unreadable =
            |cause: &dyn ToString| format!("cannot read {}: {}", path.display(), cause.to_string());
        let mut class_files = FxHashSet::default();
        let mut jar = None;
        if path.is_dir() {
            for entry in WalkDir::new(path) {
                let entry = entry.map_err(|it| unreadable(&it))?;
                let parts = entry.path().strip_prefix(path).into_iter().flatten();
                class_files
                    .insert(parts.map(|it| it.to_string_lossy()).collect::<Vec<_>>().join("/"));
            }
        } else {
            let file = File::open(path).map_err(|it| unreadable(&it))?;
            let damaged = |cause| format!("{} is damaged, or is no jar: {cause}", path.display());
            let archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
            for name in archive.file_names() {
                class_files.insert(name.map_err(damaged)?.into_owned());
            }
            jar = Some(Mutex::new(archive));
        }
        class_files.retain(|it| it.ends_with(".class"));
        Ok(Self { path: path.into(), jar, class_files })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn folders(&self) -> FxHashSet<&str> {
        self.class_files.iter().filter_map(|it| Some(it.rsplit_once('/')?.0)).collect()
    }

    pub fn read(&self, file: &str) -> Option<Result<Vec<u8>, String>> {
        self.class_files.contains(file).then(|| {
            let Some(jar) = &self.jar else {
                return fs::read(self.path.join(file)).map_err(|it| it.to_string());
            };
            let mut jar = jar.lock().unwrap_or_else(|it| it.into_inner());
            let mut bytes = Vec::new();
            let entry = jar.by_name(file).map_err(|it| it.to_string())?;
            entry.take(LARGEST_CLASS_FILE).read_to_end(&mut bytes).map_err(|it| it.to_string())?;
            Ok(bytes)
        })
    }
}
