//! The background thread: diagnostics for each version of each document.

use super::{
    documents::{State, Version},
    positions::{Encoding, Positions},
};
use crate::{Diagnostic, tree::Project};
use ag_runtime::{ErrorKind, prelude::*};
use lsp_server::{Connection, Notification};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    PublishDiagnosticsParams, Uri,
    notification::{Notification as _, PublishDiagnostics},
};
use std::sync::mpsc::Receiver;

pub fn each(
    versions: Receiver<Version>,
    tree: &SharedTree<Project>,
    encoding: Encoding,
    client: &Connection,
) {
    for version in versions {
        let Some(found) = check(&version, tree) else {
            continue;
        };
        let positions = Positions::new(&version.text, encoding);
        let translated = found.into_iter().map(|it| translate(it, &version.uri, &positions));
        let diagnostics = translated.collect();
        let parameters = PublishDiagnosticsParams::new(version.uri, diagnostics, version.number);
        let notification = Notification::new(PublishDiagnostics::METHOD.into(), parameters);
        if client.sender.send(notification.into()).is_err() {
            return;
        }
    }
}

/// `None` if the tree already has a later version, whose turn will come.
fn check(version: &Version, tree: &SharedTree<Project>) -> Option<Vec<Diagnostic>> {
    let query = |tree: &Tree<Project>| {
        let file = tree.root().file(version.uri.as_str())?;
        (*file.text() == version.text).then(|| file.diagnostics())
    };
    match &version.state {
        State::Closed => Some(Vec::new()),
        State::Malformed(error) => Some(vec![error.clone().into()]),
        State::InTree => loop {
            match tree.read(query) {
                Ok(diagnostics) => break diagnostics,
                // An edit came first. What was finished is kept, so little is done twice.
                Err(error) if error.kind() == ErrorKind::Cancelled => {}
                Err(error) => {
                    eprintln!("lua-lint: cannot check {}: {error}", version.uri.as_str());
                    break Some(Vec::new());
                }
            }
        },
    }
}

fn translate(found: Diagnostic, uri: &Uri, positions: &Positions<'_>) -> lsp_types::Diagnostic {
    let related = found.related.map(|(span, label)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), positions.range(&span)),
        message: label.into(),
    });
    lsp_types::Diagnostic {
        range: positions.range(&found.span),
        severity: Some(match found.code.is_error() {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(found.code.to_string())),
        source: Some(env!("CARGO_PKG_NAME").into()),
        message: found.message,
        related_information: related.map(|it| vec![it]),
        ..lsp_types::Diagnostic::default()
    }
}
