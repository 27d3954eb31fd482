//! Files that Bison accepts, and the ways that editors save them.

use crate::{SAMPLES, sets};

#[test]
fn samples_give_the_sets_of_bisons_report() {
    for (grammar, expected) in SAMPLES {
        assert_eq!(sets(grammar), expected);
    }
}

#[test]
fn line_ends_and_encodings_change_nothing() {
    for (grammar, expected) in SAMPLES {
        let marked = format!("\u{FEFF}{grammar}");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
        let files: [Vec<u8>; 6] = [
            marked.clone().into(),
            grammar.replace('\n', "\r\n").into(),
            grammar.replace('\n', "\r").into(),
            [b"/* caf\xE9 */ // \xFF\n", grammar.as_bytes()].concat(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for file in files {
            assert_eq!(sets(file), expected);
        }
    }
}

#[test]
fn terminals_are_spelled_as_bison_reports_them() {
    let cases = [
        (r#"%token A "x" B "x" %% a: "x" | B;"#, "A B"),
        (r#"%token A "x" A "y" %% a: "x" | "y";"#, r#""y" A"#),
        (r#"%token A "\x41" %% a: "A" | "\x41";"#, r#""A" A"#),
        (r#"%left A "x" %% a: "x" | A;"#, r#""x" A"#),
        (r#"%% a: "x"; %token A "x";"#, "A"),
        (r#"%token a.b "x" %% a: a.b | "x";"#, r#""x""#),
        (r#"%token a-b 65 "x" %% a: a-b;"#, "'A'"),
        (r#"%token error "x" %% a: error | "x";"#, r#""x" error"#),
        (r#"%% a: "é" | "";"#, r#""" "é""#),
        (
            r"%% a: '\101' | '\u00e9' | '\?' | '\1';",
            r"'?' 'A' '\001' '\351'",
        ),
        ("%% a: YYEOF | YYUNDEF | YYerror;", "$undefined YYEOF error"),
        ("%% a: b | 'x' %prec b;", "'x' b"),
    ];
    for (grammar, first) in cases {
        assert_eq!(sets(grammar), format!("a\t-\t{first}\t$end\n"), "{grammar}");
    }
}

#[test]
fn an_alias_may_be_in_latin1() {
    let file = b"%token E \"\xE9\" %% a: \"\xE9\";";
    assert_eq!(sets(file), "a\t-\tE\t$end\n");
}

#[test]
fn a_nonterminal_without_rules_is_listed_if_it_is_used() {
    let file = "%nterm used unused %% a: used | 'x';";
    assert_eq!(sets(file), "a\t-\t'x'\t$end\nused\t-\t\t$end\n");
}

#[test]
fn deep_nesting_needs_no_stack() {
    let nest = |open: &str, close: &str| open.repeat(100_000) + &close.repeat(100_000);
    let file = format!("%token {} A %% a: A {};", nest("<", ">"), nest("{", "}"));
    assert_eq!(sets(file), "a\t-\tA\t$end\n");
}
