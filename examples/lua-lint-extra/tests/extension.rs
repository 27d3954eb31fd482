//! The additions take effect in lua-lint's own attributes, and in its command.

use ag_runtime::prelude::*;
use lua_lint::{parse, tree::*};
use lua_lint_extra::Complexity;
use std::{fs, path::Path, process::Command};

fn tree(text: &str) -> Tree<Project> {
    Tree::new(Project {
        files: vec![parse("test.lua", text.into()).unwrap()],
    })
}

/// The code and the offset of each finding.
fn findings(text: &str) -> Vec<(u16, u32)> {
    let diagnostics = tree(text).root().files().first().unwrap().diagnostics();
    diagnostics
        .iter()
        .map(|found| (found.code.0, found.span.start))
        .collect()
}

#[test]
fn the_extended_grammar_is_complete() {
    ag_runtime::check_grammar::<Project>().unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn the_new_check_joins_the_old_ones() {
    assert_eq!(
        findings("return { a = x, b = { a = 1 }, a = 3 }"),
        [(314, 9), (113, 13)]
    );
}

#[test]
fn the_refined_rule_keeps_what_the_old_one_allowed() {
    // The main function's `...` and `_b` are unused too.
    assert_eq!(
        findings("local _a, a; return function(_b) end"),
        [(211, 10)]
    );
}

#[test]
fn complexity_counts_each_function_alone() {
    let tree = tree(
        "local function f(a) if a and f then f() elseif a then f() end end
         for _ in f do while true do f() end end",
    );
    let complexities: Vec<_> = tree
        .all::<Function>()
        .map(|function| function.complexity())
        .collect();
    assert_eq!(complexities, [2, 4]);
}

#[test]
fn the_command_has_the_additions() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("complex.lua");
    fs::write(
        &path,
        format!(
            "local _a; return function(a) return a{} end",
            " or a".repeat(20)
        ),
    )
    .unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_lua-lint-extra"))
        .arg(&path)
        .output()
        .unwrap();
    let expected = ":1:18: (W561) this function's complexity is 21, over 20\n";
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        format!("{}{expected}", path.display())
    );
}
