//! Each mistake is reported with its place and its cause.

use crate::mistake;

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (file, expected) in cases {
        let message = mistake(file);
        assert!(message.starts_with(expected), "{file:?} gave {message:?}");
    }
}

#[test]
fn what_is_never_closed_is_reported_where_it_opens() {
    check(&[
        ("%%\na: { {\n};", "2:4: this `{` is never closed"),
        ("%{\nint x;\n%%", "1:1: this `%{` is never closed"),
        ("%%\na: /* b;", "2:4: this comment is never closed"),
        ("%%\na: { /* };", "2:6: this comment is never closed"),
        (
            "%%\na: { \"}\n};",
            "2:6: this `\"` is not closed on its line",
        ),
        ("%%\na: 'x\n';", "2:4: this `'` is not closed on its line"),
        ("%token <int A\n%%", "1:8: this `<` is never closed"),
        ("%%\na[b: ;", "2:2: expected one name and `]`"),
    ]);
}

#[test]
fn bad_tokens() {
    check(&[
        ("%tokn A", "1:1: unknown directive `%tokn`"),
        ("%token 1A", "1:8: `1A` is not a valid number or name"),
        ("%expect 9999999999", "1:9: `9999999999` is not a valid"),
        ("%% a: '';", "1:7: empty character literal"),
        ("%% a: 'ab';", "1:7: a character literal holds one byte"),
        (r"%% a: '\e';", "1:8: unknown escape sequence"),
        (r"%% a: '\u41';", "1:8: this escape sequence lacks digits"),
        (r"%% a: '\400';", "1:8: an escape sequence must give a byte"),
        ("%% a: $;", "1:7: unexpected character '$'"),
        ("%% a:\u{A0};", r"1:6: unexpected character '\u{a0}'"),
        ("%\0%\0", "1:1: unexpected character '%'"),
    ]);
}

#[test]
fn bad_syntax() {
    check(&[
        ("", "1:1: expected a declaration, or `%%` before the rules"),
        ("%token A\na: A;", "2:1: expected a declaration, or `%%`"),
        ("%%\n%%", "2:1: expected a rule"),
        ("%%\na 'x'; $", "2:3: expected `:` after the name of a rule"),
        ("%token <int>\n%%", "2:1: expected a token name, found `%%`"),
        (
            "%%\n%token A\na: A;",
            "3:1: expected `;` after a declaration",
        ),
        (
            "%% a: = {};",
            "1:7: expected a symbol, an action, `|` or `;`",
        ),
        ("%% a: 'x' %prec;", "1:16: expected a token, found `;`"),
        ("%% a: 'x' %empty;", "1:11: `%empty` in an alternative that"),
    ]);
}

#[test]
fn bad_symbols() {
    check(&[
        ("%%\na: 'x'\n | a trem;", "3:6: trem is not defined"),
        ("%type <int> b\n%% a: b;", "2:7: b is not defined"),
        ("%start b %% a: ;", "1:8: b is not defined"),
        ("%token END 0 %% a: YYEOF;", "1:20: YYEOF is not defined"),
        (
            "%token A %% A: ;",
            "1:13: A is a token, so it cannot be a non",
        ),
        (
            "%% a: %prec a;",
            "1:13: a is a nonterminal, so it cannot be",
        ),
        (
            "%start error %% a: ;",
            "1:8: error is a token, so it cannot be",
        ),
        (
            "%token A 65 %% a: 'A';",
            "1:19: 'A' has the number 65, as A",
        ),
        ("%token A 1 A 2 %% a: ;", "1:12: A already has the number 1"),
        ("%% a: 'x' b; b: a;", "1:4: the start symbol a derives no"),
    ]);
}

#[test]
fn places_count_characters_and_ignore_the_mark() {
    check(&[
        ("\u{FEFF}%% a: /* é */ b;", "1:15: b is not defined"),
        ("%%\r\n\r\na: b;\r\n", "3:4: b is not defined"),
        ("%%\r\ra: b;\r", "3:4: b is not defined"),
    ]);
}

#[test]
fn a_terminal_is_not_printed_in_a_guessed_encoding() {
    let message = mistake(b"%% a: \"\xE9\";");
    assert!(message.starts_with("1:7: ") && message.contains("UTF-8"));
}
