//! The explorer's server, on a port of its own. `tests/explorer` tests the page.

use super::sheet::*;
use ag_runtime::inspect::{Explorable, Explorer};
use ag_runtime::prelude::*;
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

struct Client<'e> {
    explorer: &'e Explorer,
    host: String,
}

impl Drop for Client<'_> {
    fn drop(&mut self) {
        self.explorer.stop();
    }
}

impl Client<'_> {
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let length = body.len();
        let request =
            format!("{head}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}");
        // A refusal may close the connection before all is sent, or read.
        let _ = stream.write_all(request.as_bytes());
        let mut reply = Vec::new();
        let _ = stream.read_to_end(&mut reply);
        let reply = String::from_utf8_lossy(&reply);
        (
            reply[9..12].parse().unwrap(),
            reply.split_once("\r\n\r\n").unwrap().1.into(),
        )
    }

    fn post(&self, name: &str, body: &str) -> (u16, String) {
        self.send(
            &format!("POST /api/{name} HTTP/1.1\r\nHost: {}", self.host),
            body,
        )
    }

    fn reply(&self, name: &str, request: Value) -> Value {
        serde_json::from_str(&self.post(name, &request.to_string()).1).unwrap()
    }

    fn ask(&self, name: &str, request: Value) -> Value {
        let reply = self.reply(name, request);
        assert_eq!(reply["error"], Value::Null);
        reply["answer"].clone()
    }

    fn root(&self) -> Value {
        self.ask("overview", json!({}))["root"].clone()
    }

    fn child(&self, parent: &Value, place: usize) -> Value {
        self.ask(
            "children",
            json!({"node": parent, "from": place, "count": 1}),
        )["rows"][0]["id"]
            .clone()
    }

    fn evaluate(&self, node: &Value, name: &str, arguments: &[&str]) -> Value {
        let details = self.ask("node", json!({"node": node}));
        let mut attributes = details["attributes"].as_array().unwrap().iter();
        let attribute = attributes.position(|it| it["name"] == name).unwrap();
        self.reply(
            "evaluate",
            json!({"node": node, "attribute": attribute, "arguments": arguments}),
        )
    }
}

fn serve(tree: &impl Explorable, visit: impl FnOnce(&Client<'_>)) {
    let explorer = &Explorer::bind(0).unwrap().source("the source");
    let host = explorer.url().replace("http://", "").replace('/', "");
    std::thread::scope(|scope| {
        scope.spawn(|| explorer.serve(tree).unwrap());
        visit(&Client { explorer, host });
    });
}

#[test]
fn only_its_own_host_and_origin_are_served() {
    serve(&Tree::new(parse("a = 1")), |client| {
        let port = client.host.strip_prefix("127.0.0.1:").unwrap();
        let status = |headers: &str| {
            let head = format!("GET / HTTP/1.1{}", headers.replace("PORT", port));
            client.send(&head, "").0
        };
        assert_eq!(status("\r\nHost: 127.0.0.1:PORT"), 200);
        assert_eq!(
            status("\r\nHost: localhost:PORT\r\nOrigin: http://localhost:PORT"),
            200
        );
        for headers in [
            "",
            "\r\nHost: other.test:PORT",
            "\r\nHost: localhost.other.test:PORT",
            "\r\nHost: 127.0.0.1",
            "\r\nHost: 127.0.0.1:PORT\r\nHost: other.test",
            "\r\nHost: 127.0.0.1:PORT\r\nOrigin: http://other.test",
            "\r\nHost: 127.0.0.1:PORT\r\nOrigin: null",
        ] {
            assert_eq!(status(headers), 403, "{headers}");
        }
    });
}

#[test]
fn bad_requests_are_refused_and_the_server_goes_on() {
    serve(&Tree::new(parse("a = 1")), |client| {
        let padded = |length: usize| format!("{{}}{}", " ".repeat(length - 2));
        assert_eq!(client.post("overview", &padded(64 << 10)).0, 200);
        assert_eq!(
            client.post("overview", &padded((64 << 10) + 1)),
            (413, "a request's body may have 64 KiB".into())
        );
        let get = |path: &str| {
            client
                .send(&format!("GET {path} HTTP/1.1\r\nHost: {}", client.host), "")
                .0
        };
        assert_eq!(get(&format!("/?{}", "x".repeat(15 << 10))), 200);
        assert_eq!(get(&format!("/?{}", "x".repeat(17 << 10))), 431);
        assert_eq!((get("/Cargo.toml"), get("/api/overview")), (404, 405));
        assert_eq!(
            (client.post("nothing", "{}").0, client.post("node", "{").0),
            (404, 400)
        );

        let root = client.root();
        let [kind, _, stamp] = Vec::from_iter(root.as_str().unwrap().split('.'))[..] else {
            panic!("{root}");
        };
        for id in [
            format!("{kind}.1.{stamp}"),
            format!("{kind}.4294967295.0"),
            format!("65535.0.{stamp}"),
            format!("{kind}.0.0"),
            "root".into(),
        ] {
            let reply = client.reply("node", json!({"node": id}));
            assert_eq!(reply["error"], "this node is not in the tree any more");
        }
        let far = json!({"node": root, "from": u64::MAX, "count": u64::MAX});
        assert_eq!(client.ask("children", far)["from"], 0);
        assert_eq!(
            client.reply("locate", json!([]))["error"],
            "the query needs a number `byte`"
        );
        assert_eq!(client.post("source", "").1, "the source");
    });
}

#[test]
fn a_taken_port_is_named_and_a_stopped_explorer_returns() {
    let explorer = Explorer::bind(0).unwrap();
    let port = explorer.url().rsplit(':').next().unwrap().replace('/', "");
    let error = Explorer::bind(port.parse().unwrap()).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with(&format!("cannot listen on 127.0.0.1:{port}: "))
    );
    explorer.stop();
    explorer.serve(&Tree::new(parse("a = 1"))).unwrap();
}

#[test]
fn failures_are_messages() {
    serve(&Tree::new(parse("a = a\nb = 6")), |client| {
        let [a, b] = [0, 1].map(|place| client.child(&client.root(), place));
        let cycle = client.evaluate(&a, "total", &[]);
        assert!(
            cycle["error"]
                .as_str()
                .unwrap()
                .starts_with("attributes depend on themselves")
        );
        let share = |parts| client.evaluate(&b, "share", &[parts, "false"]);
        assert_eq!(share("0")["error"], "panicked: attempt to divide by zero");
        assert_eq!(share("2")["answer"], json!([{"text": "3"}]));
    });
}

#[test]
fn a_byte_leads_to_its_innermost_node_after_rewrites() {
    serve(&Tree::new(parse("a = 2*7 + (b)")), |client| {
        let variant = |byte: usize| {
            let node = client.ask("locate", json!({"byte": byte}));
            let path = client.ask("path", json!({"node": node}));
            assert_eq!(path["top"]["id"], client.root());
            client.ask("node", json!({"node": node}))["row"]["variant"].clone()
        };
        assert_eq!(
            json!([0, 4, 6, 11].map(variant)),
            json!([null, "Twice", "Number", "Name"])
        );
        assert_eq!(client.ask("locate", json!({"byte": 13})), Value::Null);
    });
}

#[derive(Node)]
struct Job {
    size: u32,
}

static STARTED: Barrier = Barrier::new(2);
static HAS_STARTED: AtomicBool = AtomicBool::new(false);

#[aspect]
impl JobRef<'_> {
    #[syn_attr]
    fn quick(self) -> u32 {
        self.size()
    }

    /// Ends only after an edit.
    #[syn_attr]
    fn endless(self) -> u32 {
        if !HAS_STARTED.swap(true, Relaxed) {
            STARTED.wait();
        }
        while self.quick() == 1 {
            std::thread::yield_now();
        }
        self.size()
    }
}

#[test]
fn a_long_evaluation_holds_up_neither_queries_nor_edits() {
    let shared = SharedTree::new(Tree::incremental(Job { size: 1 }));
    serve(&shared, |client| {
        let root = client.root();
        std::thread::scope(|scope| {
            let long = scope.spawn(|| client.evaluate(&root, "endless", &[]));
            STARTED.wait();
            let quick = client.evaluate(&root, "quick", &[]);
            shared.write(|tree| tree.update(Job { size: 2 }));
            let long = long.join().unwrap();
            assert_eq!(quick["answer"], json!([{"text": "1"}]));
            assert_eq!(long["answer"], json!([{"text": "2"}]));
            assert_ne!(long["revision"], quick["revision"]);
        });
    });
}

#[derive(Node)]
struct Library;

#[derive(Node)]
struct Book(String);

#[aspect]
impl LibraryRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn book(self, title: &str) -> Option<Book> {
        (!title.is_empty()).then(|| Book(title.into()))
    }
}

#[test]
fn the_trees_that_were_loaded_on_demand_are_listed() {
    let tree = Tree::incremental(Library);
    ["b", "", "a"]
        .iter()
        .for_each(|title| _ = tree.root().book(title));
    serve(&tree, |client| {
        let request = json!({"node": client.root(), "from": 0, "count": 9});
        let rows = client.ask("children", request)["rows"].clone();
        let holders = Vec::from_iter(rows.as_array().unwrap().iter().map(|it| &it["holder"]));
        assert_eq!(holders, [r#"book("a")"#, r#"book("b")"#]);
    });
}

#[test]
fn a_range_is_found_where_parsers_keep_it() {
    use std::ops::Range;

    #[derive(Debug, Token)]
    #[token(position)]
    struct Span {
        file: u8,
        start: u32,
        end: u32,
    }

    #[derive(Debug, Token)]
    #[token(position)]
    struct LineAndColumn(u32, u32);

    /// Like the spans of chumsky and rowan.
    struct Foreign;

    impl std::fmt::Debug for Foreign {
        fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str("6..8")
        }
    }

    #[derive(Node)]
    enum Word {
        Bare,
        Own(Option<Span>),
        Foreign(#[position] Foreign),
        Unknown(LineAndColumn),
    }

    #[derive(Node)]
    #[node(position = Range<usize>)]
    struct Text(Vec<(Word, Range<usize>)>, Vec<Word>);

    let (file, start, end) = (9, 3, 5);
    let words = vec![
        Word::Own(Some(Span { file, start, end })),
        Word::Foreign(Foreign),
        Word::Unknown(LineAndColumn(1, 2)),
    ];
    serve(
        &Tree::new(Text(vec![(Word::Bare, 0..2)], words)),
        |client| {
            let request = json!({"node": client.root(), "from": 0, "count": 4});
            let children = client.ask("children", request);
            let rows = children["rows"].as_array().unwrap();
            let ranges = Value::from_iter(rows.iter().map(|row| row["range"].clone()));
            assert_eq!(ranges, json!([[0, 2], [3, 5], [6, 8], null]));
        },
    );
}
