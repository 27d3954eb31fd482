use super::sheet::*;
use ag_runtime::prelude::*;
use std::io::{Read, pipe};
use std::sync::Mutex;
use tracing::{Dispatch, Level, subscriber};

fn log(level: Level, work: impl FnOnce()) -> String {
    // With just one subscriber, `tracing` would let a thread that has none disable a call site.
    let _second = Dispatch::new(subscriber::NoSubscriber::new());
    let (mut reader, writer) = pipe().unwrap();
    let format = tracing_subscriber::fmt()
        .without_time()
        .with_max_level(level);
    std::thread::scope(|scope| {
        let text = scope.spawn(move || {
            let mut text = String::new();
            reader.read_to_string(&mut text).unwrap();
            text
        });
        subscriber::with_default(format.with_writer(Mutex::new(writer)).finish(), work);
        text.join().unwrap()
    })
}

#[test]
fn equations_are_nested_spans_and_values_are_events() {
    let tree = Tree::new(parse("a = 4\nb = b"));
    let share = |parts| assert_eq!(cell(&tree, "a").share(parts, false), 4 / parts);

    let text = log(Level::DEBUG, || share(2));
    let path = r#"equation{attribute="share" node=Cell#0 "a" arguments=2, false}:equation{attribute="total" node=Cell#0 "a"}"#;
    let event = "ag_runtime: computed value=4";
    assert!(text.contains(&format!("DEBUG {path}: {event}\n")), "{text}");
    assert!(!text.contains("cache hit"), "{text}");

    let text = log(Level::TRACE, || share(4));
    assert!(text.contains(r#"cache hit attribute="total""#), "{text}");
    assert_eq!(text.matches("computed").count(), 1, "{text}");

    let text = log(Level::DEBUG, || {
        assert_eq!(cell(&tree, "b").needs().len(), 1)
    });
    assert!(
        text.contains(r#"equation{attribute="needs" node=Cell#1 "b" round=2}"#),
        "{text}"
    );

    assert_eq!(log(Level::INFO, || share(1)), "");
}
