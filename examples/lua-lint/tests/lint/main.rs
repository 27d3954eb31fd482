//! lua-lint's tests. None needs Lua or luacheck installed.

mod command;
mod edits;
mod generate;
mod grammar;
mod server;
mod syntax;

use ag_runtime::prelude::*;
use lua_lint::{Diagnostic, parse, tree::Project};

/// `count`, times `$AG_TEST_SCALE`.
fn cases(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("AG_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn project(texts: &[impl AsRef<str>]) -> Project {
    let file =
        |text: &str| parse("test.lua", text.into()).unwrap_or_else(|e| panic!("{e:?}\n{text}"));
    Project { files: texts.iter().map(|text| file(text.as_ref())).collect() }
}

fn diagnostics(tree: &Tree<Project>) -> Vec<Vec<Diagnostic>> {
    tree.root().files().iter().map(|file| file.diagnostics()).collect()
}

/// Each finding in `text`, as its code and the text that it points at.
fn findings(text: &str) -> Vec<String> {
    let show = |Diagnostic { code, span, .. }: &Diagnostic| {
        format!("{code} {}", &text[span.start as usize..span.end as usize])
    };
    diagnostics(&Tree::new(project(&[text])))[0].iter().map(show).collect()
}
