//! Rust does not link a crate that nothing names, so its aspects have no effect.
//!
//! That takes a test binary of its own. `src/main.rs` has the cure, which is all that tells it
//! from lua-lint's command.

use ag_runtime::prelude::*;
use std::{fs, path::Path, process::Command};

const TEXT: &str = "local _a; return { a = 1, a = 2 }";

#[test]
fn without_its_name_the_crate_adds_and_refines_nothing() {
    let tree = Tree::new(lua_lint::parse("test.lua", TEXT.into()).unwrap());
    let codes = tree.root().findings().iter().map(|found| found.code.0);
    assert_eq!(Vec::from_iter(codes), [211]);
}

#[test]
fn importing_it_as_underscore_is_enough() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("unnamed.lua");
    fs::write(&path, TEXT).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lua-lint-extra"));
    let output = String::from_utf8(command.arg(&path).output().unwrap().stdout).unwrap();
    let expected = ":1:20: (W314) the table sets 'a' again\n";
    assert_eq!(output, format!("{}{expected}", path.display()));
}
