//! A language server. All open documents are files of one incremental tree: this thread edits it
//! and answers questions, while another computes findings.

mod documents;
mod navigate;
mod positions;
mod publish;

use crate::tree::Project;
use ag_runtime::prelude::*;
use documents::Documents;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    InitializeParams, InitializeResult, OneOf, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind,
    notification::{
        DidChangeTextDocument as Change, DidCloseTextDocument as Close,
        DidOpenTextDocument as Open, Exit, Notification as LspNotification,
    },
    request::{GotoDefinition, References, Request as LspRequest},
};
use positions::Encoding;
use std::{error::Error, sync::mpsc, thread};

/// Serves one client on standard input and output, until it says goodbye.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let (connection, transport) = Connection::stdio();
    let encoding = initialize(&connection)?;
    let tree = SharedTree::new(Tree::incremental(Project { files: Vec::new() }));
    let (versions, unchecked) = mpsc::channel();
    thread::scope(|threads| {
        threads.spawn(|| publish::each(unchecked, &tree, encoding, &connection));
        listen(&connection, Documents::new(&tree, versions), encoding)
    })?;
    drop(connection);
    Ok(transport.join()?)
}

fn initialize(connection: &Connection) -> Result<Encoding, Box<dyn Error>> {
    let (id, parameters) = connection.initialize_start()?;
    let client = serde_json::from_value::<InitializeParams>(parameters)?.capabilities;
    let offered = client.general.and_then(|general| general.position_encodings);
    let encoding = Encoding::choose(&offered.unwrap_or_default());
    let result = InitializeResult {
        capabilities: ServerCapabilities {
            position_encoding: Some(encoding.name()),
            text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            ..ServerCapabilities::default()
        },
        server_info: Some(ServerInfo {
            name: env!("CARGO_PKG_NAME").into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
    };
    connection.initialize_finish(id, serde_json::to_value(result)?)?;
    Ok(encoding)
}

fn listen(
    connection: &Connection,
    mut documents: Documents<'_>,
    encoding: Encoding,
) -> Result<(), Box<dyn Error>> {
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
            Message::Request(request) => {
                let response = answer(request, &documents, encoding);
                connection.sender.send(response.into())?;
            }
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => {
                // A notification has no reply to carry an error. Editors log this stream.
                if let Err(error) = take_note(notification, &mut documents) {
                    eprintln!("lua-lint: {error}");
                }
            }
            Message::Response(_) => {}
        }
    }
    Err("the client left without asking the server to shut down".into())
}

fn answer(request: Request, documents: &Documents<'_>, encoding: Encoding) -> Response {
    match request.method.as_str() {
        GotoDefinition::METHOD => reply::<GotoDefinition>(request, |question| {
            navigate::definition(documents, encoding, question)
        }),
        References::METHOD => reply::<References>(request, |question| {
            navigate::references(documents, encoding, question)
        }),
        other => {
            let message = format!("lua-lint does not answer `{other}`");
            Response::new_err(request.id, ErrorCode::MethodNotFound as i32, message)
        }
    }
}

fn reply<R: LspRequest>(
    Request { id, params, .. }: Request,
    handler: impl FnOnce(R::Params) -> Result<R::Result, ag_runtime::Error>,
) -> Response {
    let (code, message) = match serde_json::from_value(params).map(handler) {
        Ok(Ok(result)) => return Response::new_ok(id, result),
        Ok(Err(error)) => (ErrorCode::InternalError, error.to_string()),
        Err(error) => (ErrorCode::InvalidParams, error.to_string()),
    };
    Response::new_err(id, code as i32, message)
}

fn take_note(note: Notification, documents: &mut Documents<'_>) -> Result<(), Box<dyn Error>> {
    match note.method.as_str() {
        Open::METHOD => {
            let document = parameters::<Open>(note)?.text_document;
            documents.set(document.uri, document.version, document.text.into())?;
        }
        Change::METHOD => {
            let mut change = parameters::<Change>(note)?;
            let whole = change.content_changes.pop().filter(|it| it.range.is_none());
            let text = whole.ok_or("a change must give the whole text")?.text;
            let document = change.text_document;
            documents.set(document.uri, document.version, text.into())?;
        }
        Close::METHOD => documents.close(parameters::<Close>(note)?.text_document.uri)?,
        _ => {}
    }
    Ok(())
}

fn parameters<N: LspNotification>(note: Notification) -> Result<N::Params, Box<dyn Error>> {
    Ok(note.extract(N::METHOD)?)
}
