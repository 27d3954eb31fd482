//! What each message does, at each stage of the server's life.

use super::{
    documents::Documents,
    navigate,
    positions::Encoding,
    protocol::{Event, Failure, Fault},
};
use lsp_types::{InitializeResult, OneOf, ServerCapabilities, ServerInfo, TextDocumentSyncKind};
use serde_json::{Value, from_value, json};
use std::{ops::ControlFlow, sync::mpsc::Sender};

/// How the client took its leave.
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

pub struct Session<'a> {
    stage: Stage,
    documents: Documents<'a>,
    client: Sender<Value>,
}

impl<'a> Session<'a> {
    pub fn new(documents: Documents<'a>, client: Sender<Value>) -> Self {
        Self { stage: Stage::Starting, documents, client }
    }

    /// Breaks at `exit`.
    pub fn take(&mut self, message: serde_json::Result<Value>) -> ControlFlow<()> {
        let mut message = match message {
            Ok(Value::Object(message)) => message,
            Ok(_) => {
                return self
                    .reply(Value::Null, Err(Fault::InvalidRequest.because("not an object")));
            }
            Err(error) => return self.reply(Value::Null, Err(Fault::NotJson.because(error))),
        };
        let id = message.remove("id").filter(|id| !id.is_null());
        let parameters = message.remove("params").unwrap_or_default();
        let is_response = message.contains_key("result") || message.contains_key("error");
        match (message.get("method").and_then(Value::as_str), id) {
            (Some("exit"), _) => return ControlFlow::Break(()),
            (Some(method), Some(id)) => {
                let answer = Failure::contain(|| self.answer(method, parameters));
                return self.reply(id, answer);
            }
            (Some(method), None) if self.stage == Stage::Serving => {
                let outcome = Failure::contain(|| self.take_note(method, parameters));
                outcome.unwrap_or_else(|failure| failure.log(method));
            }
            (None, id) if !is_response => {
                let failure = Fault::InvalidRequest.because("the message has no method");
                return self.reply(id.unwrap_or_default(), Err(failure));
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }

    pub fn ending(self) -> Ending {
        if self.stage == Stage::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt }
    }

    /// Breaks if the client has closed its end.
    fn reply(&self, id: Value, answer: Result<Value, Failure>) -> ControlFlow<()> {
        let response = match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err(error) => json!({ "id": id, "error": error }),
        };
        self.client.send(response).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Result<Value, Failure> {
        let documents = &self.documents;
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(json!(self.initialize(&parameters))),
            (Stage::Starting, _) => Err(Fault::NotInitialized.because("`initialize` comes first")),
            (Stage::ShutDown, _) => Err(Fault::InvalidRequest.because("the server is shut down")),
            (_, "initialize") => Err(Fault::InvalidRequest.because("the server is initialized")),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/definition") => {
                Ok(json!(navigate::definition(documents, &from_value(parameters)?)?))
            }
            (_, "textDocument/references") => {
                Ok(json!(navigate::references(documents, &from_value(parameters)?)?))
            }
            _ => Err(Fault::UnknownMethod.because(format!("lua-lint does not answer `{method}`"))),
        }
    }

    fn initialize(&mut self, parameters: &Value) -> InitializeResult {
        let offered = parameters["capabilities"]["general"]["positionEncodings"].as_array();
        let encoding = Encoding::choose(offered.into_iter().flatten().filter_map(Value::as_str));
        (self.stage, self.documents.encoding) = (Stage::Serving, encoding);
        InitializeResult {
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
        }
    }

    fn take_note(&mut self, method: &str, parameters: Value) -> Result<(), Failure> {
        match method {
            "textDocument/didOpen" | "textDocument/didChange" => {
                let Event { text_document: document, mut content_changes } =
                    from_value(parameters)?;
                let whole = content_changes.pop().filter(|change| change.range.is_none());
                let Some(text) = whole.map(|change| change.text).or(document.text) else {
                    return Err(Fault::InvalidParameters.because("it must give the whole text"));
                };
                self.documents.set(document.uri, document.version, text.into())?;
            }
            "textDocument/didClose" => {
                self.documents.close(from_value::<Event>(parameters)?.text_document.uri)?;
            }
            _ => {}
        }
        Ok(())
    }
}
