//! The attributes, asked directly.

use crate::{diagnostics, findings, generate, project};
use ag_runtime::prelude::*;
use lua_lint::tree::*;

#[test]
fn the_grammar_is_complete() {
    ag_runtime::check_grammar::<Project>().unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn a_name_leads_to_its_local_and_back() {
    let text = "local a; local a = a; repeat local b until a or b";
    let tree = Tree::new(project(&[text]));
    let file = tree.root().files().first().unwrap();
    let mentions = |offset| -> Vec<u32> {
        let local = file.name_at(offset).unwrap().local().unwrap();
        local.mentions().iter().map(|name| name.span().start).collect()
    };
    assert_eq!(mentions(19), [6, 19]);
    assert_eq!(mentions(43), [15, 43]);
    assert_eq!(mentions(49), [35, 48]);
    assert!(file.name_at(2).is_none());
}

#[test]
fn threads_that_share_a_file_find_what_one_thread_does() {
    let texts: Vec<_> = (0..4).map(generate::program).collect();
    let expected = diagnostics(&Tree::new(project(&texts)));
    let tree = Tree::new(project(&texts));
    std::thread::scope(|threads| {
        for _ in 0..3 {
            threads.spawn(|| assert_eq!(diagnostics(&tree), expected));
        }
        // This one enters every cycle from the other end.
        for statement in tree.all::<Stmt>().collect::<Vec<_>>().into_iter().rev() {
            statement.is_reachable();
        }
    });
}

/// The data flow asks few enough questions that these take a moment, not minutes.
#[test]
fn long_functions_that_keep_writing_one_variable_are_analysed() {
    for (line, each) in [
        ("function print.f() x = x + 1 end", 0),
        ("if print then x = 1 end print(x)", 0),
        ("do local y = 1; print(y); y = 2; x = x or 1 end", 1),
    ] {
        let text = format!(
            "local x; print(function() x = 0 end) {} print(x)",
            format!("{line}\n").repeat(2000)
        );
        assert_eq!(findings(&text).len(), 2000 * each, "{line}");
    }
}
