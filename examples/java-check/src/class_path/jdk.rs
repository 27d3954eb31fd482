//! The classes of an installed JDK, which lie in its runtime image.

use ristretto_jimage::Image;
use rustc_hash::FxHashMap;
use std::{
    env,
    path::{Path, PathBuf},
};

pub(super) struct Jdk {
    path: PathBuf,
    image: Image,
    modules_by_folder: FxHashMap<String, String>,
}

impl Jdk {
    pub fn installed() -> Result<Self, String> {
        let (home, found_by) = match env::var_os("JAVA_HOME").filter(|it| !it.is_empty()) {
            Some(home) => (PathBuf::from(home), "JAVA_HOME"),
            None => (
                home_of_java()
                    .ok_or("no JDK: JAVA_HOME is not set, and there is no `java` on the path")?,
                "the `java` on the path",
            ),
        };
        let path = home.join("lib").join("modules");
        if !path.is_file() {
            return Err(format!(
                "no JDK: {found_by} leads to {}, which has no lib/modules; set JAVA_HOME to a JDK of version 9 or later",
                home.display()
            ));
        }
        let damaged = |cause| format!("the JDK's {} is damaged: {cause}", path.display());
        let image = Image::from_file(&path).map_err(damaged)?;
        let mut modules_by_folder = FxHashMap::default();
        for resource in image.iter() {
            let resource = resource.map_err(damaged)?;
            if resource.extension() == "class"
                && !resource.parent().is_empty()
                && !modules_by_folder.contains_key(resource.parent())
            {
                modules_by_folder.insert(resource.parent().into(), resource.module().into());
            }
        }
        Ok(Self { path, image, modules_by_folder })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn folders(&self) -> impl Iterator<Item = &str> {
        self.modules_by_folder.keys().map(String::as_str)
    }

    pub fn read(&self, file: &str) -> Option<Result<Vec<u8>, String>> {
        let module = self.modules_by_folder.get(file.rsplit_once('/')?.0)?;
        // The index was read whole when the image was opened, so an error means that there is no such file.
        let resource = self.image.get_resource(&format!("/{module}/{file}")).ok()?;
        Some(Ok(resource.data().to_vec()))
    }
}

fn home_of_java() -> Option<PathBuf> {
    let program = format!("java{}", env::consts::EXE_SUFFIX);
    let java = env::split_paths(&env::var_os("PATH")?)
        .map(|it| it.join(&program))
        .find(|it| it.is_file())?;
    Some(java.canonicalize().ok()?.parent()?.parent()?.into())
}
