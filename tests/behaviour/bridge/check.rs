//! Declarations beside the `node-types.json` of Java.

use super::mismatch;
use ag_runtime::bridge::{FromSyntax, check_node_types};

fn faults<T: FromSyntax>() -> Vec<String> {
    let message = mismatch(check_node_types::<T>(tree_sitter_java::NODE_TYPES));
    let faults = message
        .split("\n\n")
        .filter(|it| !it.starts_with("the declarations have"));
    faults.map(str::to_owned).collect()
}

#[derive(FromSyntax, PartialEq)]
#[syntax(kind = "identifier")]
struct Name;

#[test]
fn names_that_the_grammar_lacks() {
    #[derive(FromSyntax, PartialEq)]
    enum Wrong {
        #[syntax(kind = "if_statment")]
        Kind(#[syntax(field = "condition")] String),
        #[syntax(kind = "expression")]
        Supertype,
        #[syntax(kind = "static", token = ["identifier", "fnal"])]
        Tokens,
        #[syntax(kind = "while_statement")]
        Fields {
            #[syntax(field)]
            conditon: String,
            #[syntax(field)]
            name: String,
            #[syntax(in = "blok", after = "whille")]
            names: Vec<Name>,
        },
        #[syntax(kind = "block")]
        Fieldless(#[syntax(field = "body")] String),
    }

    assert_eq!(
        faults::<Wrong>(),
        [
            "`Wrong::Kind`: the grammar has no kind `if_statment`; did you mean `if_statement`?",
            "`Wrong::Supertype`: `expression` is a supertype, which no node has as its kind; \
             declare an enum with variants for its subtypes, and `#[syntax(other)]` for the rest",
            "`Wrong::Tokens`: `static` is a token; write `token = \"static\"`",
            "`Wrong::Tokens`: `identifier` is a named node; write `kind = \"identifier\"`",
            "`Wrong::Tokens`: the grammar has no token `fnal`; did you mean `final`?",
            "`Wrong::Fields.conditon`: `while_statement` has no field `conditon`; did you mean \
             `condition`?",
            "`Wrong::Fields.name`: `while_statement` has no field `name`, only `body`, `condition`",
            "`Wrong::Fields.names`: the grammar has no kind `blok`; did you mean `block`?",
            "`Wrong::Fields.names`: the grammar has no token or kind `whille`; did you mean `while`?",
            "`Wrong::Fieldless.0`: `block` has no field `body`, nor any other; remove `field`",
        ]
    );
}

#[test]
fn a_fault_names_the_place_of_its_declaration() {
    #[derive(FromSyntax)]
    #[syntax(kind = "progam")]
    struct Program;
    let place = format!("`Program` ({}:{}:12)", file!(), line!() - 1);

    let error = check_node_types::<Program>(tree_sitter_java::NODE_TYPES).unwrap_err();
    assert!(error.to_string().starts_with(&place), "{error}");
}

#[test]
fn fields_that_hold_too_few_or_too_many() {
    #[derive(FromSyntax, PartialEq)]
    enum Wrong {
        #[syntax(kind = "method_invocation")]
        Optional(#[syntax(field = "object")] String),
        #[syntax(kind = "field_declaration")]
        Repeated(#[syntax(field = "declarator")] String),
        #[syntax(kind = "scoped_identifier")]
        Undeclared(#[syntax(field = "scope")] Option<Name>),
        #[syntax(kind = "catch_formal_parameter")]
        Empty(#[syntax(field = "name")] Name),
    }

    assert_eq!(
        faults::<Wrong>(),
        [
            "`Wrong::Optional.0` needs a node, but a `method_invocation` may have no `object`; \
             make it an `Option`",
            "`Wrong::Repeated.0` holds one node, but a `field_declaration` may have several as its \
             `declarator`; make it a list",
            "`Wrong::Undeclared.0` holds one node, but the `scope` of a `scoped_identifier` may be \
             `scoped_identifier`, where there need not be exactly one `Name`; give `Name` variants \
             for these, or one with `#[syntax(other)]`",
            "`Wrong::Empty.0` holds one node, but the `name` of a `catch_formal_parameter` may be \
             `underscore_pattern`, where there need not be exactly one `Name`; give `Name` \
             variants for these, or one with `#[syntax(other)]`",
        ]
    );
}

#[test]
fn fields_that_nothing_fills() {
    #[derive(FromSyntax, PartialEq)]
    #[syntax(other)]
    struct Anything;

    #[derive(FromSyntax, PartialEq)]
    enum Wrong {
        #[syntax(kind = "identifier")]
        Leaf(Name),
        #[syntax(kind = "binary_expression")]
        Token(#[syntax(field = "operator", token = "!")] bool),
        #[syntax(kind = "lambda_expression")]
        Rival(Vec<Anything>, Vec<Label>),
        #[syntax(kind = "enhanced_for_statement")]
        Unclaimed(#[syntax(in = "modifiers")] Vec<Name>, Vec<Label>),
        #[syntax(kind = "switch_block")]
        Claimed(
            #[syntax(in = ["switch_rule", "switch_block_statement_group"])] Vec<Name>,
            Vec<Label>,
        ),
    }

    #[derive(FromSyntax, PartialEq)]
    #[syntax(kind = "switch_label")]
    struct Label;

    assert_eq!(
        faults::<Wrong>(),
        [
            "`Wrong::Leaf.0` is never filled: nothing in `identifier` is for it",
            "`Wrong::Token.0` is never filled: nothing in `binary_expression` is for it; it is \
             offered `!=`, `%`, `&`, `&&` or one of 15 more",
            "`Wrong::Rival.1` is never filled: nothing in `lambda_expression` is for it, unless \
             below what `0` takes; say where each is, with `field` or `in`",
            "`Wrong::Claimed.1` is never filled: nothing in `switch_block` is for it; `0` keeps \
             the `switch_rule` to itself, so to look there, give this field `in = \"switch_rule\"` too",
        ]
    );
}

#[test]
fn a_text_that_is_no_grammar_is_refused() {
    for text in [
        "",
        "{}",
        "[1]",
        r#"[{"type": "a", "named": true, "children": 1}]"#,
    ] {
        let message = mismatch(check_node_types::<Name>(text));
        assert!(
            message.starts_with("this is not the text of a `node-types.json`"),
            "{message}"
        );
    }
}
