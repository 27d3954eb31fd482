//! The language server, over its pipes. `tests/neovim.lua` tries it with a real client.

use crate::{diagnostics, generate, project};
use ag_runtime::prelude::*;
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdout, Command, Stdio},
};

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// What was published, and not yet looked at.
    published: Vec<Value>,
}

impl Client {
    fn spawn() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lua-lint"));
        command.arg("--lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { server, output, published: Vec::new() }
    }

    fn start() -> Self {
        let mut client = Self::spawn();
        let parameters = json!({ "rootUri": "file:///[shop]", "capabilities": {} });
        let result = client.ask("initialize", parameters).unwrap();
        assert_eq!(result["capabilities"]["positionEncoding"], "utf-16");
        client.tell("initialized", json!({}));
        client
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes());
        self.send_bytes(body);
    }

    /// The next message, even one with an id that `Message` does not take.
    fn receive_json(&mut self) -> Value {
        let mut header = String::new();
        (0..2).for_each(|_| _ = self.output.read_line(&mut header).unwrap());
        let length = header.trim().rsplit(' ').next().unwrap().parse().expect(&header);
        serde_json::from_reader(self.output.by_ref().take(length)).unwrap()
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters));
    }

    fn receive(&mut self) -> Option<Response> {
        match Message::read(&mut self.output).unwrap().expect("the server has stopped") {
            Message::Response(response) => return Some(response),
            Message::Notification(notification) => self.published.push(notification.params),
            Message::Request(request) => panic!("{request:?}"),
        }
        None
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), parameters));
        loop {
            if let Some(response) = self.receive() {
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "lua", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, uri: &str, version: usize, text: &str) {
        let document = json!({ "uri": uri, "version": version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.tell("textDocument/didChange", change);
    }

    fn definition(&mut self, uri: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let question = json!({ "textDocument": { "uri": uri }, "position": position });
        self.ask("textDocument/definition", question).unwrap()[0]["range"]["start"].clone()
    }

    /// Waits for the diagnostics of this version, or with `null`, of the closed document.
    fn diagnostics(&mut self, uri: &str, version: Value) -> Vec<Value> {
        loop {
            let mut published = self.published.iter();
            if let Some(found) = published.find(|it| it["uri"] == uri && it["version"] == version) {
                return found["diagnostics"].as_array().unwrap().clone();
            }
            self.receive();
        }
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        std::io::copy(&mut self.output, &mut std::io::sink()).unwrap();
        self.server.wait().unwrap().code()
    }
}

const A: &str = "file:///a.lua";
const B: &str = "file:///b.lua";

#[test]
fn positions_count_utf16_units_and_the_protocols_lines() {
    let mut client = Client::start();
    // To Lua, LF CR is one line ending.
    client.open(A, "\n\r--[[😀]] local a\r\nlocal a = a\rreturn a");
    let found = client.diagnostics(A, json!(0));
    let hidden = json!({ "line": 2, "character": 15 });
    assert_eq!((&found[0]["code"], &found[0]["range"]["start"]), (&json!("W221"), &hidden));
    assert_eq!(found[1]["relatedInformation"][0]["location"]["range"]["start"], hidden);
    assert_eq!(client.definition(A, 3, 10), hidden);
    assert_eq!(client.definition(A, 4, 900), json!({ "line": 3, "character": 6 }));
    assert_eq!(client.definition(A, 900, 0), Value::Null);
    assert_eq!(client.ask("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn mistakes_do_not_stop_the_server() {
    let mut client = Client::start();
    assert_eq!(client.ask("textDocument/hover", json!({})), Err(-32601));
    assert_eq!(client.ask("textDocument/definition", json!({ "line": 1 })), Err(-32602));
    client.tell("textDocument/didOpen", json!({ "text": 1 }));
    assert_eq!(client.definition(A, 0, 0), Value::Null);

    client.open(A, "local a = = 1");
    assert_eq!(client.diagnostics(A, json!(0))[0]["code"], "E011");
    client.change(A, 1, "local a = 1");
    assert_eq!(client.diagnostics(A, json!(1))[0]["code"], "W211");
    client.tell("textDocument/didClose", json!({ "textDocument": { "uri": A } }));
    assert_eq!(client.diagnostics(A, Value::Null), [] as [Value; 0]);
    assert_eq!(client.definition(A, 0, 6), Value::Null);
    assert_eq!(client.exit(), Some(1), "there was no `shutdown`");
}

#[test]
fn a_uri_comes_back_as_it_was_spelt() {
    let mut client = Client::start();
    for uri in ["file:///%5Bshop%5D/a.lua", "file:///[shop]/a.lua", "C:\\é b|%.lua", ""] {
        client.open(uri, "local x");
        assert_eq!(client.diagnostics(uri, json!(0))[0]["code"], "W211");
        assert_eq!(client.definition(uri, 0, 6), json!({ "line": 0, "character": 6 }));
    }
    client.exit();
}

#[test]
fn text_that_is_not_unicode_is_checked_at_the_right_columns() {
    let mut client = Client::start();
    let comments: [(&[u8], u32); 5] = [
        (b"\xe9", 1),
        (b"\xe2\x82", 2),
        (br"\ud83d", 1),
        (br"\ude00\ud83d\ude00\ud83d", 4),
        (br"\\ud83d\ud83d", 7),
    ];
    for (version, (comment, width)) in comments.into_iter().enumerate() {
        let document = json!({ "uri": A, "version": version, "text": "--[[@]] local x" });
        let open =
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
        let parts: Vec<_> = open.to_string().split('@').map(Vec::from).collect();
        client.send_body(&parts.join(comment));
        let found = client.diagnostics(A, json!(version));
        assert_eq!(found[0]["range"]["start"]["character"], 13 + width);
    }
    client.exit();
}

#[test]
fn what_is_no_request_gets_an_error_and_the_next_is_served() {
    let mut client = Client::start();
    for (body, id, code) in [
        ("{", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&"[".repeat(100_000), Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id": 1, "method": 2}"#, json!(1), -32600),
        (r#"{"id": 9007199254740991, "method": "x"}"#, json!(9007199254740991_u64), -32601),
        (r#"{"id": "a", "method": "initialize", "params": 1}"#, json!("a"), -32600),
    ] {
        client.send_body(body.as_bytes());
        let response = client.receive_json();
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)));
    }
    client.send_body(br#"{"id": null, "error": {}}"#);
    client.send_bytes(b"\xff\n\r\nContent-Length: x\r\n\r\ncontent-length:1\nOther: 1\n\n{}");
    assert_eq!(client.receive_json()["error"]["code"], -32700);
    assert_eq!(client.ask("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn nothing_is_served_before_initialize_or_after_shutdown() {
    let mut client = Client::spawn();
    client.open(A, "local x");
    assert_eq!(client.ask("shutdown", Value::Null), Err(-32002));
    client.ask("initialize", Value::Null).unwrap();
    assert_eq!(client.definition(A, 0, 6), Value::Null);
    assert_eq!(client.ask("shutdown", Value::Null), Ok(Value::Null));
    client.tell("textDocument/didClose", json!({ "textDocument": { "uri": A } }));
    assert_eq!(client.ask("textDocument/definition", json!({})), Err(-32600));
    assert!(client.published.is_empty());
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::spawn().exit(), Some(1));
}

#[test]
fn whatever_is_published_during_a_burst_of_edits_is_right_for_its_version() {
    let mut client = Client::start();
    let first = format!("local a\nprint(a)\n{}", generate::program(1));
    let texts: Vec<_> = generate::versions(&first, 2, 1).take(30).collect();
    client.open(B, &texts[0]);
    client.open(A, &texts[0]);
    for (version, text) in texts.iter().enumerate().skip(1) {
        client.change(A, version, text);
        assert_eq!(client.definition(A, 1, 6), json!({ "line": 0, "character": 6 }));
    }
    client.diagnostics(B, json!(0));
    client.diagnostics(A, json!(texts.len() - 1));
    for published in &client.published {
        let text = &texts[published["version"].as_u64().unwrap() as usize];
        let fresh = diagnostics(&Tree::new(project(&[text]))).concat();
        let expected = fresh.iter().map(|it| {
            (json!(text[..it.span.start as usize].matches('\n').count()), json!(it.message))
        });
        let found = published["diagnostics"].as_array().unwrap().iter();
        let found = found.map(|it| (it["range"]["start"]["line"].clone(), it["message"].clone()));
        assert!(found.eq(expected), "version {}", published["version"]);
    }
    client.exit();
}
