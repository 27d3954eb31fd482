//! Which node goes to which field.

use super::load_java;
use ag_runtime::bridge::{FromSyntax, Piece, SyntaxError};
use std::ops::Range;
use std::sync::Arc;

#[derive(FromSyntax)]
#[syntax(kind = "program")]
struct All<T>(Vec<T>);

/// The outermost `T`s in `text`.
fn all<T: FromSyntax>(text: &str) -> Vec<T> {
    load_java::<All<T>>(text).unwrap().0
}

#[derive(FromSyntax, Debug, PartialEq)]
#[syntax(kind = ["identifier", "type_identifier"])]
struct Name(String);

fn name(text: &str) -> Name {
    Name(text.into())
}

#[test]
fn a_token_is_found_among_children_only() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Modifier {
        #[syntax(token = "static")]
        Static,
        #[syntax(token = "final")]
        Final,
    }

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "class_declaration")]
    struct Class(
        #[syntax(in = "modifiers")] Vec<Modifier>,
        #[syntax(in = "modifiers", token = "final")] bool,
        Vec<Modifier>,
    );

    let classes = all::<Class>("static final class A {} class B { final int x; }");
    let first = Class(vec![Modifier::Static, Modifier::Final], true, vec![]);
    assert_eq!(classes, [first, Class(vec![], false, vec![])]);
}

#[test]
fn a_kind_and_a_token_may_share_a_name() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "throws")]
    struct Throws(
        #[syntax(token = "throws")] Range<usize>,
        #[syntax(kind = "throws")] bool,
        Vec<Name>,
    );

    assert_eq!(
        all::<Throws>("void f() throws A, B {}"),
        [Throws(9..15, false, vec![name("A"), name("B")])]
    );
}

#[test]
fn a_claimed_child_goes_to_no_other_field() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "method_declaration")]
    struct Method {
        rest: Vec<Name>,
        #[syntax(field)]
        name: Box<str>,
        #[syntax(field = "name")]
        shared: Arc<str>,
        #[syntax(in = "throws")]
        throws: Box<[Name]>,
        #[syntax(field = "body")]
        body_bytes: Option<Range<usize>>,
    }

    let expected = Method {
        rest: vec![name("R"), name("x")],
        name: "f".into(),
        shared: "f".into(),
        throws: [name("E")].into(),
        body_bytes: Some(15..23),
    };
    assert_eq!(all::<Method>("R f() throws E { x++; }"), [expected]);
}

#[test]
fn an_option_does_not_search_the_fields_of_its_node() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "modifiers")]
    struct Modifiers(String);

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "class_declaration")]
    struct Class(Option<Modifiers>);

    let classes = all::<Class>("class A { final int x; } public class B { final int x; }");
    assert_eq!(
        classes,
        [Class(None), Class(Some(Modifiers("public".into())))]
    );
}

#[test]
fn a_child_comes_before_what_lies_deeper() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "class_declaration")]
    struct Class(Name);

    assert_eq!(
        all::<Class>("@Before class A { After x; }"),
        [Class(name("A"))]
    );
}

#[test]
fn a_repeated_field_is_shared_out_by_kind() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "local_variable_declaration")]
    struct Locals(#[syntax(field = "declarator")] Vec<String>);

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "for_statement")]
    struct For(
        #[syntax(field = "init")] Option<Locals>,
        #[syntax(field = "init")] Vec<Name>,
    );

    let locals = Locals(vec!["i".into(), "j = 1".into()]);
    assert_eq!(
        all::<For>("for (int i, j = 1;;); for (a++, b++;;c++);"),
        [
            For(Some(locals), vec![]),
            For(None, vec![name("a"), name("b")])
        ]
    );
}

#[test]
fn after_tells_children_of_one_kind_apart() {
    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "wildcard")]
    struct Wildcard(
        #[syntax(after = "extends")] Option<Name>,
        #[syntax(after = "super")] Option<Name>,
    );

    assert_eq!(
        all::<Wildcard>("T<?, ? extends A, ? super B> x;"),
        [
            Wildcard(None, None),
            Wildcard(Some(name("A")), None),
            Wildcard(None, Some(name("B")))
        ]
    );
}

#[test]
fn in_opens_each_kind_that_it_lists() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Type {
        Named(Name),
        #[syntax(other)]
        Other(String),
    }

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "interface_declaration")]
    struct Interface(#[syntax(in = ["extends_interfaces", "type_list"])] Vec<Type>);

    let types = vec![Type::Named(name("A")), Type::Other("B<C>".into())];
    assert_eq!(
        all::<Interface>("interface I extends A, /* c */ B<C> {}"),
        [Interface(types)]
    );
}

#[test]
fn a_wrapper_stands_for_the_node_that_it_wraps() {
    #[derive(FromSyntax, Debug, PartialEq)]
    struct Spanned<T> {
        node: T,
        #[syntax(with = |piece| piece.range().start as u32)]
        start: u32,
        #[syntax(default)]
        file: u32,
    }

    let at = |start, text| Spanned {
        node: name(text),
        start,
        file: 0,
    };
    assert_eq!(all::<Spanned<Name>>("a = b;"), [at(0, "a"), at(4, "b")]);
}

#[test]
fn a_function_makes_a_value_or_each_item() {
    fn number(piece: Piece<'_>) -> Option<u8> {
        piece.text().parse().ok()
    }

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "array_initializer")]
    struct Numbers(#[syntax(kind = "decimal_integer_literal", with = number)] Vec<Option<u8>>);

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "decimal_integer_literal")]
    struct Number(#[syntax(with = number)] Option<u8>);

    let text = "int[] a = {1, 300};";
    assert_eq!(all::<Numbers>(text), [Numbers(vec![Some(1), None])]);
    assert_eq!(all::<Number>(text), [Number(Some(1)), Number(None)]);
}

#[test]
fn missing_nodes_and_errors_have_cases_of_their_own() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Operand {
        Name(Name),
        #[syntax(missing)]
        Missing(Range<usize>),
    }

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "ERROR")]
    struct Skipped(String);

    #[derive(FromSyntax, Debug, PartialEq)]
    #[syntax(kind = "binary_expression")]
    struct Binary(Operand, Operand, Vec<Skipped>, Vec<SyntaxError>);

    let found = all::<Binary>("x = (a + ); x = a # + b; x = a + 1;");
    let [made_up, skipped, absent] = &found[..] else {
        panic!("{found:?}")
    };
    assert_eq!(made_up.1, Operand::Missing(8..8));
    assert_eq!(made_up.3[0].to_string(), "missing `identifier`");
    assert_eq!(
        (&skipped.1, &skipped.2[..]),
        (&Operand::Name(name("b")), &[Skipped("#".into())][..])
    );
    assert_eq!(
        (skipped.3[0].to_string(), skipped.3[0].range.clone()),
        ("syntax error".into(), 18..19)
    );
    assert_eq!((&absent.1, absent.3.len()), (&Operand::Missing(34..34), 0));
}

#[test]
fn generic_nodes_derived_tokens_and_marked_lists_load() {
    use ag_runtime::prelude::*;

    #[derive(Node, FromSyntax)]
    struct Spanned<T> {
        node: T,
        #[position]
        bytes: Range<usize>,
    }

    #[derive(Token, FromSyntax, Clone, Debug, PartialEq)]
    #[syntax(token = "++")]
    struct Increment;

    #[derive(Node, FromSyntax)]
    #[syntax(kind = "update_expression")]
    struct Update(Option<Increment>, #[syntax(kind = "identifier")] Box<str>);

    #[derive(Node, FromSyntax)]
    #[syntax(kind = "program")]
    struct Updates(#[list] std::collections::VecDeque<Spanned<Update>>);

    let tree = Tree::new(load_java::<Updates>("a++; --b;").unwrap());
    let updates = tree.root()._0().iter();
    let updates = updates.map(|it| (it.node()._0().is_some(), it.node()._1(), it.bytes().clone()));
    assert_eq!(
        Vec::from_iter(updates),
        [(true, "a", 0..3), (false, "b", 5..8)]
    );
}

#[test]
fn a_skipped_variant_is_never_loaded() {
    #[derive(FromSyntax, Debug, PartialEq)]
    enum Atom {
        /// Without `skip`, it would stand for names.
        #[syntax(skip)]
        #[expect(dead_code, reason = "no load makes one")]
        BuiltIn(Name, std::time::Duration),
        #[syntax(kind = "decimal_integer_literal")]
        Number(String),
    }

    assert_eq!(all::<Atom>("int x = y + 1;"), [Atom::Number("1".into())]);
    ag_runtime::bridge::check_node_types::<Atom>(tree_sitter_java::NODE_TYPES).unwrap();
}
