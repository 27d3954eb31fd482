//! Trees for the checks that need a browser or `dot`.
//!
//! `small`, `large` and `deep` print an explorer's address, and obey lines on stdin until it
//! closes: `release` ends the attribute `slow`, and any other is a new source, with `|` between
//! its lines. `graph` and `explanation` print Graphviz.
#![allow(
    dead_code,
    reason = "some attributes are reached only through the explorer"
)]

#[path = "../behaviour/inspect/sheet.rs"]
mod sheet;

use ag_runtime::inspect::{Explorer, Graph, explain};
use ag_runtime::prelude::*;
use sheet::{Cell, CellRef, Sheet, Term, cell, parse};
use std::error::Error;
use std::sync::{Arc, Mutex, OnceLock};

const SMALL: &str = r#"größe = 2*price + (tax)
price = 40
tax = 7
ping = pong
pong = ping + tax
</script><img src=x onerror="document.title='broken'">\N&lt;'\ = price
"#;

static RELEASED: OnceLock<()> = OnceLock::new();

#[aspect]
impl CellRef<'_> {
    #[syn_attr]
    fn slow(self) -> bool {
        RELEASED.wait();
        true
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let small = Tree::new(parse(SMALL));
    match std::env::args().nth(1).as_deref() {
        Some("small") => serve(parse(SMALL), SMALL.into())?,
        Some("large") => {
            let source = String::from_iter((0..500_000).map(|line| format!("c{line} = {line}\n")));
            serve(parse(&source), source)?;
        }
        Some("deep") => {
            let mut sheet = parse("a = 1");
            let innermost = sheet.cells[0].terms.remove(0);
            let wrap = |inner, _| Term::Twice(Box::new(inner), 0..5);
            sheet.cells[0]
                .terms
                .push((0..100_000).fold(innermost, wrap));
            serve(sheet, "a = 1".into())?;
        }
        Some("graph") => {
            let graph = Graph::new(small.root()).title("name").label("needs");
            print!("{}", graph.edges("target").to_dot()?);
        }
        Some("explanation") => {
            let last = small.all::<Cell>().next_back().unwrap().id();
            let query = |ping: CellRef<'_>| (ping.needs(), ping.at(last).total());
            print!("{}", explain(cell(&small, "ping"), query).to_dot());
        }
        _ => return Err("give small, large, deep, graph or explanation".into()),
    }
    Ok(())
}

fn serve(sheet: Sheet, source: String) -> Result<(), Box<dyn Error>> {
    let tree = SharedTree::new(Tree::incremental(sheet));
    let source = Arc::new(Mutex::new(source));
    let shown = source.clone();
    let explorer = Explorer::bind(0)?
        .title("</title><b>sheet</b>")
        .source_with(move |_| shown.lock().unwrap().clone().into());
    println!("{}", explorer.url());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for line in std::io::stdin().lines().map_while(Result::ok) {
                if line == "release" {
                    RELEASED.get_or_init(|| ());
                    continue;
                }
                let text = line.replace('|', "\n");
                tree.write(|tree| {
                    tree.update(parse(&text));
                    *source.lock().unwrap() = text;
                });
            }
            RELEASED.get_or_init(|| ());
            explorer.stop();
        });
        Ok(explorer.serve(&tree)?)
    })
}
