//! Keeps the tree in step with the editor's documents.

use super::positions::Encoding;
use crate::{SyntaxError, parse, tree::*};
use ag_runtime::{Error, prelude::*};
use serde_json::Value;
use std::{
    collections::HashSet,
    sync::{Arc, mpsc::Sender},
};

/// A document as it was at some moment.
pub struct Version {
    pub uri: String,
    pub number: Value,
    pub encoding: Encoding,
    pub text: Arc<str>,
    pub state: State,
}

pub enum State {
    InTree,
    Malformed(SyntaxError),
    Closed,
}

/// Each document is the file whose path is its URI.
pub struct Documents<'a> {
    /// What the client's columns count.
    pub encoding: Encoding,
    tree: &'a SharedTree<Project>,
    /// These keep their last good text in the tree, since the next will be much like it.
    malformed: HashSet<String>,
    versions: Sender<Version>,
}

impl<'a> Documents<'a> {
    /// Every new version is sent to `versions`, once the tree has it.
    pub fn new(tree: &'a SharedTree<Project>, versions: Sender<Version>) -> Self {
        Self { encoding: Encoding::Utf16, tree, malformed: HashSet::new(), versions }
    }

    pub fn set(&mut self, uri: String, number: Value, text: Arc<str>) -> Result<(), Error> {
        let state = match parse(&uri, text.clone()) {
            Ok(file) => {
                self.replace(&uri, Some(file))?;
                State::InTree
            }
            Err(error) => {
                self.malformed.insert(uri.clone());
                State::Malformed(error)
            }
        };
        self.announce(uri, number, text, state);
        Ok(())
    }

    pub fn close(&mut self, uri: String) -> Result<(), Error> {
        self.replace(&uri, None)?;
        self.announce(uri, Value::Null, "".into(), State::Closed);
        Ok(())
    }

    /// Asks about a document. There is no answer while the tree lacks its present text.
    pub fn read<T>(
        &self,
        uri: &str,
        query: impl FnOnce(FileRef<'_>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        if self.malformed.contains(uri) {
            return Ok(None);
        }
        self.tree.read(|tree| query(tree.root().file(uri)?))
    }

    fn replace(&mut self, uri: &str, new: Option<File>) -> Result<(), Error> {
        self.malformed.remove(uri);
        self.tree.write(|tree| {
            let (project, mut edit) = (tree.root(), Edit::new());
            match (project.file(uri), new) {
                (Some(old), Some(new)) => edit.update(old.id(), new),
                (Some(old), None) => edit.remove(old.id()),
                (None, Some(new)) => edit.insert(project.id(), ProjectRef::FILES, 0, new),
                (None, None) => return Ok(()),
            };
            tree.apply(edit)
        })
    }

    fn announce(&self, uri: String, number: Value, text: Arc<str>, state: State) {
        // The receiver only stops when the client has gone.
        self.versions.send(Version { uri, number, encoding: self.encoding, text, state }).ok();
    }
}

impl Drop for Documents<'_> {
    /// Leaves the background thread nothing to finish.
    fn drop(&mut self) {
        self.tree.write(|tree| tree.update(Project { files: Vec::new() }));
    }
}

impl<'t> ProjectRef<'t> {
    pub(super) fn file(self, path: &str) -> Option<FileRef<'t>> {
        self.files().iter().find(|file| file.path() == path)
    }
}
