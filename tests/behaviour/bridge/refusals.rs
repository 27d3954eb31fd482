//! Loads that cannot be done, and what they say.

use super::{load_java, mismatch, parse_java};
use ag_runtime::bridge::{FromSyntax, SyntaxError};

#[derive(FromSyntax, Debug, PartialEq)]
#[syntax(kind = "program")]
struct Program(Vec<Expr>);

#[derive(FromSyntax, Debug, PartialEq)]
enum Expr {
    #[syntax(kind = "identifier")]
    Name,
    #[syntax(kind = "unary_expression")]
    Unary {
        #[syntax(field)]
        operand: Box<Expr>,
    },
}

#[test]
fn several_nodes_for_one_field() {
    assert_eq!(
        mismatch(load_java::<Program>("-(a + b);")),
        "`Expr::Unary.operand` holds one node, but there are more for it in `unary_expression` at \
         bytes 0..8, \"-(a + b)\"\n  \
         one is `identifier` at bytes 2..3, \"a\"\n  \
         another is `identifier` at bytes 6..7, \"b\"\n\
         make it a list, or say which it is for with `field`, `in`, `after` or `kind`; or, if they \
         lie in a node of an undeclared kind, give `Expr` a variant for that kind or one with \
         `#[syntax(other)]`"
    );
}

#[test]
fn no_node_for_a_field_that_needs_one() {
    assert_eq!(
        mismatch(load_java::<Program>("-1;")),
        "`Expr::Unary.operand` needs a node, but there is none for it in `unary_expression` at \
         bytes 0..2, \"-1\"\n\
         make it an `Option`, or give `Expr` a case with `#[syntax(missing)]` for a child that is \
         absent, or with `#[syntax(other)]` for one of an undeclared kind"
    );
}

#[test]
fn a_root_of_another_kind() {
    assert_eq!(
        mismatch(load_java::<Expr>("a;")),
        "`Expr` does not stand for the kind of the root: `program` at bytes 0..2, \"a;\""
    );
}

#[test]
fn another_text_than_was_parsed() {
    assert_eq!(
        mismatch(Program::from_tree_sitter(
            parse_java("a = b;").root_node(),
            "a;"
        )),
        "the tree covers bytes 0..6, which the text does not; give the text that was parsed"
    );
}

#[test]
fn a_missing_node_that_needs_a_child() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "program", missing)]
    struct Endless(Option<Expr>, Box<Endless>);

    assert_eq!(
        mismatch(load_java::<Endless>("")),
        "`Endless.1` needs a node, but a missing node has no children; make it an `Option`"
    );
}

#[test]
fn declarations_that_fit_no_grammar() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Shapes {
        Text(String),
        Many(Vec<Expr>),
        #[syntax(kind = "program")]
        Leaves(
            bool,
            Vec<String>,
            #[syntax(field = "body")] Vec<SyntaxError>,
        ),
    }

    let no_kind = "stands for no kind; give it `#[syntax(kind = ...)]`, or exactly one field of a \
                   type with `FromSyntax`, whose kinds it then stands for";
    let no_children = "does not say which children it is for; give it `field`, `kind` or `token`";
    assert_eq!(
        mismatch(load_java::<Shapes>("")),
        format!(
            "the declarations have 5 faults\n\n`Shapes::Text` {no_kind}\n\n\
             `Shapes::Many` {no_kind}\n\n`Shapes::Leaves.0` {no_children}\n\n\
             `Shapes::Leaves.1` {no_children}\n\n\
             `Shapes::Leaves.2` gets the errors of its own node; remove its options"
        )
    );
}

#[test]
fn variants_that_would_never_be_loaded() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Circular {
        Expr(Expr),
        Group(Box<Circular>),
    }

    #[derive(FromSyntax, Debug, PartialEq)]
    enum Hidden {
        First(Expr),
        Second(Expr),
    }

    assert_eq!(
        mismatch(load_java::<Circular>("")),
        "`Circular::Group` has no kind, so it stands for the kinds of `Circular`, which lead back \
         to it; give it `#[syntax(kind = ...)]`"
    );
    assert_eq!(
        mismatch(load_java::<Hidden>("")),
        "`Hidden::Second` is never loaded, since other variants stand for all its kinds"
    );
}
