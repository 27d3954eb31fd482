//! The background thread: diagnostics for each version of each document.

use super::{
    documents::{State, Version},
    positions::Positions,
    protocol::{Failure, Location},
};
use crate::{Diagnostic, tree::Project};
use ag_runtime::{ErrorKind, prelude::*};
use lsp_types::DiagnosticSeverity;
use serde_json::{Value, json};
use std::sync::mpsc::{Receiver, Sender};

pub fn each(versions: Receiver<Version>, tree: &SharedTree<Project>, client: &Sender<Value>) {
    for version in versions {
        let found = match Failure::contain(|| check(&version, tree)) {
            Ok(Some(found)) => found,
            Ok(None) => continue,
            Err(failure) => {
                failure.log(&format!("cannot check {}", version.uri));
                Vec::new()
            }
        };
        let positions = Positions::new(&version.text, version.encoding);
        let translated = found.into_iter().map(|it| translate(it, &version.uri, &positions));
        let mut message = json!({ "method": "textDocument/publishDiagnostics" });
        let parameters = &mut message["params"];
        parameters["diagnostics"] = translated.collect();
        parameters["uri"] = version.uri.into();
        if !version.number.is_null() {
            parameters["version"] = version.number;
        }
        if client.send(message).is_err() {
            return;
        }
    }
}

/// `None` if the tree already has a later version, whose turn will come.
fn check(
    version: &Version,
    tree: &SharedTree<Project>,
) -> Result<Option<Vec<Diagnostic>>, Failure> {
    let query = |tree: &Tree<Project>| {
        let file = tree.root().file(&version.uri)?;
        (*file.text() == version.text).then(|| file.diagnostics())
    };
    match &version.state {
        State::Closed => Ok(Some(Vec::new())),
        State::Malformed(error) => Ok(Some(vec![error.clone().into()])),
        State::InTree => loop {
            match tree.read(query) {
                // An edit came first. What was finished is kept, so little is done twice.
                Err(error) if error.kind() == ErrorKind::Cancelled => {}
                result => break Ok(result?),
            }
        },
    }
}

fn translate(found: Diagnostic, uri: &str, positions: &Positions<'_>) -> Value {
    let severity = match found.code.is_error() {
        true => DiagnosticSeverity::ERROR,
        false => DiagnosticSeverity::WARNING,
    };
    let mut diagnostic = json!({
        "range": positions.range(&found.span),
        "severity": severity,
        "code": found.code.to_string(),
        "source": env!("CARGO_PKG_NAME"),
        "message": found.message,
    });
    if let Some((span, label)) = found.related {
        let location = Location { uri: uri.into(), range: positions.range(&span) };
        diagnostic["relatedInformation"] = json!([{ "location": location, "message": label }]);
    }
    diagnostic
}
