//! What is Lua and what is not. `luac5.4 -p` gives the same verdicts, limits apart.

use crate::findings;
use lua_lint::{MAX_NESTING, decode, parse};

/// The text at fault, and the message.
fn error(text: &str) -> (&str, String) {
    let error = parse("test.lua", text.into()).err().expect(text);
    (&text[error.span.start as usize..error.span.end as usize], error.message)
}

#[test]
fn odd_but_valid_text_is_analysed() {
    for text in [
        "print('\0') --\0\nx()",
        "print('\\z \x0c\n\x0b', '\\u{7FFFFFFF}\\255\\\\q') x()",
        "\u{feff}#!/bin/lua\nx()",
        "# any first line\nx()",
        "---@param ((( not a doc comment\n--[==[ ]] ]==] x()",
        "print(1 - -1, 1 .. 2, 1 ~ ~1, print[ [[s]] ], 0xA.8p-1, 1e+1, 0xe-1) x()",
        "local global, continue, const <const> = 1, 2, 3; x(global, continue, const)",
        "print 'a' 'b' {} [[c]] x()",
        "::a:: ::b:: ; if print then goto a elseif print then goto b end x()",
    ] {
        assert_eq!(findings(text), ["W113 x"], "{text:?}");
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("x = 'abc\ny = 1", "'abc", "unfinished string"),
        ("x = 1 --[[ open", "--[[ open", "unfinished long"),
        ("x = '\\q'", "'\\q'", "escape"),
        ("x = '\\256'", "'\\256'", "escape"),
        ("x = '\\xg0'", "'\\xg0'", "escape"),
        ("x = '\\u{80000000}'", "'\\u{80000000}'", "escape"),
        ("x = 0x", "0x", "malformed number"),
        ("x = 1e+", "1e+", "malformed number"),
        ("local é", "é", "unexpected character 'é'"),
        ("x = 1 \0 y = 2", "\0", "unexpected character"),
        ("x = 1\nif x then", "if", "expected 'end'"),
        ("return 1 x = 2", "x", "after return"),
        ("x += 1", "+", "expected '='"),
        (" #x", "#", "unexpected token '#'"),
    ] {
        let (at, message) = error(text);
        assert!(at == place && message.contains(cause), "{text:?}: {at:?}, {message}");
    }
}

#[test]
fn other_formats_are_named() {
    assert!(error(&decode(b"\xff\xfex\0=\x001\0".to_vec())).1.contains("UTF-16"));
    assert!(error(&decode(b"\x1bLuaT\0\x19\x93".to_vec())).1.contains("compiled"));
}

#[test]
fn jumps_and_dots_need_something_to_refer_to() {
    assert_eq!(findings("while print do print(function() break end) end"), ["E011 break"]);
    assert_eq!(findings("do ::a:: end goto a"), ["W521 ::a::", "E011 goto a"]);
    assert_eq!(findings("print(..., function() return ... end)"), ["E011 ..."]);
}

#[test]
fn nesting_is_limited() {
    for (open, close) in [("(", ")"), ("{", "}"), ("function() return ", " end")] {
        let nested = |depth| format!("return {}x{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(findings(&nested(MAX_NESTING - 1)), ["W113 x"]);
        assert!(error(&nested(20 * MAX_NESTING)).1.contains("nest more than 500"));
    }
}

#[test]
fn chains_are_not_limited() {
    for link in [" + a", " .. a", ".b", "(a)", " + - - a"] {
        let text = format!("local a = 1; return x{}", link.repeat(4 * MAX_NESTING));
        assert_eq!(findings(&text).last().unwrap(), "W113 x");
    }
    let branches = "elseif a then a = 2 ".repeat(MAX_NESTING + 100);
    assert_eq!(findings(&format!("local a = 1; if a then {branches} end x(a)")), ["W113 x"]);
}

/// In quadratic time, these would take many minutes.
#[test]
fn long_chains_take_linear_time() {
    const LINKS: usize = 20_000;
    let sum = format!("local a = 1; return x{}", " + a".repeat(LINKS));
    assert_eq!(findings(&sum), ["W113 x"]);
    let branches = "elseif a == b then a = 2 ".repeat(LINKS / 4);
    let text = format!("local a, b = ...; if a then {branches} end x(a)");
    assert_eq!(findings(&text), ["W113 x"]);
}

/// The parser's recovery skips each `end`, and so goes deeper than the text nests.
#[test]
fn recovering_from_errors_does_not_overflow_the_stack() {
    assert_eq!(error(&"do + end ".repeat(10_000)).0, "+");
}

#[test]
fn damaged_programs_are_refused_or_analysed() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for seed in 0..300 {
        let mut bytes = crate::generate::program(seed % 10).into_bytes();
        let at = rng.usize(..bytes.len() - 4);
        bytes.splice(at..at + rng.usize(..4), [rng.u8(..)].repeat(rng.usize(..2)));
        let text = decode(bytes);
        match parse("test.lua", text.as_str().into()) {
            Ok(_) => assert!(!findings(&text).is_empty()),
            Err(error) => {
                assert!(text.get(error.span.start as usize..error.span.end as usize).is_some());
                refused += 1;
            }
        }
    }
    assert!((100..290).contains(&refused), "{refused}");
}
