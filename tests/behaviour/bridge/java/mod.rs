//! tree-sitter, with the grammar of Java.

mod by_hand;
mod generate;
mod syntax;

use super::{load_java, parse_java};
use crate::support::{cases, on_small_stack, race};
use ag_runtime::bridge::{FromSyntax, check_node_types};
use ag_runtime::check_grammar;
use ag_runtime::prelude::*;
use by_hand::ByHand;
use fastrand::Rng;
use std::cell::Cell;
use syntax::*;

thread_local!(static LISTINGS: Cell<u32> = const { Cell::new(0) });

#[aspect]
impl MethodRef<'_> {
    #[syn_attr]
    fn callees(self) -> Vec<String> {
        LISTINGS.set(LISTINGS.get() + 1);
        let calls = self.descendants().filter_map(|it| it.cast::<Call>());
        calls.map(|call| call.name().text().to_owned()).collect()
    }
}

fn callees(tree: &Tree<Program>) -> Vec<Vec<String>> {
    tree.all::<Method>().map(MethodRef::callees).collect()
}

fn random_text(rng: &mut Rng) -> String {
    let mut words = generate::class(rng);
    (0..rng.usize(..4)).for_each(|_| generate::damage(&mut words, rng));
    words.join(" ")
}

#[test]
fn the_declarations_fit_both_grammars() {
    check_node_types::<Program>(tree_sitter_java::NODE_TYPES).unwrap();
    check_grammar::<Program>().unwrap();
}

#[test]
fn whole_and_broken_programs_load_as_by_hand() {
    let (mut whole, mut missing, mut without_root) = (0, 0, 0);
    cases(600, |rng| {
        let text = random_text(rng);
        let parsed = parse_java(&text);
        let root = parsed.root_node();
        let program = Program::from_tree_sitter(root, &text).unwrap();
        assert_eq!(program.code, ByHand(&text).statements(root), "{text}");
        let errors = program
            .errors
            .iter()
            .map(|it| (it.range.clone(), it.missing.clone()));
        assert_eq!(Vec::from_iter(errors), by_hand::errors(root), "{text}");
        assert_eq!(program.errors.is_empty(), !root.has_error(), "{text}");
        whole += u32::from(program.errors.is_empty());
        missing += u32::from(program.errors.iter().any(|it| it.missing.is_some()));
        without_root += u32::from(root.is_error());
    });
    assert!(
        whole > 100 && missing > 20 && without_root > 0,
        "{whole} {missing} {without_root}"
    );
}

#[test]
fn nothing_is_lost_below_undeclared_kinds() {
    #[derive(Node, FromSyntax)]
    #[syntax(kind = ["program", "method_invocation"])]
    struct Outer {
        #[position]
        bytes: std::ops::Range<usize>,
        inner: Vec<Outer>,
    }

    /// Each call's start, and how many calls are around it.
    fn calls(node: tree_sitter::Node<'_>, depth: usize) -> Vec<(usize, usize)> {
        let own = (node.kind() == "method_invocation").then(|| (node.start_byte(), depth));
        let below = by_hand::children(node).into_iter();
        let below = below.flat_map(|it| calls(it, depth + usize::from(own.is_some())));
        own.into_iter().chain(below).collect()
    }

    cases(200, |rng| {
        let text = random_text(rng);
        let tree = Tree::new(load_java::<Outer>(&text).unwrap());
        let found = tree.all::<Outer>().skip(1);
        let found = found.map(|it| (it.bytes().start, it.ancestors().count() - 1));
        assert_eq!(
            Vec::from_iter(found),
            calls(parse_java(&text).root_node(), 0),
            "{text}"
        );
    });
}

#[test]
fn an_updated_tree_equals_a_fresh_one() {
    cases(40, |rng| {
        let mut words = generate::class(rng);
        let mut tree = Tree::incremental(load_java::<Program>("").unwrap());
        for _ in 0..5 {
            let text = words.join(" ");
            tree.update(load_java(&text).unwrap());
            assert_eq!(tree.root().to_node(), load_java(&text).unwrap(), "{text}");
            assert_eq!(
                callees(&tree),
                callees(&Tree::new(load_java(&text).unwrap())),
                "{text}"
            );
            generate::damage(&mut words, rng);
        }
    });
}

#[test]
fn a_shift_in_the_text_outdates_no_value() {
    let load = |text| load_java::<Program>(text).unwrap();
    let mut tree = Tree::incremental(load("class A { void f() { x(); } void g() { y(); } }"));
    assert_eq!(callees(&tree), [["x"], ["y"]]);
    LISTINGS.set(0);
    tree.update(load("class A { void f() { longer(); } void g() { y(); } }"));
    assert_eq!(callees(&tree), [["longer"], ["y"]]);
    assert_eq!(LISTINGS.get(), 1);
    assert_eq!(tree.all::<Name>().last().unwrap().bytes(), &(44..45));
}

#[test]
fn threads_load_one_tree_at_once() {
    let text = generate::class(&mut Rng::with_seed(3)).join(" ");
    let parsed = parse_java(&text);
    let expected = ByHand(&text).statements(parsed.root_node());
    for program in race(4, |_| {
        Program::from_tree_sitter(parsed.root_node(), &text).unwrap()
    }) {
        assert_eq!(program.code, expected);
    }
}

#[test]
fn any_node_can_be_the_root() {
    let text = "class A { static void f() { g(1) } }";
    let parsed = parse_java(text);
    let method = parsed
        .root_node()
        .named_descendant_for_byte_range(10, 34)
        .unwrap();
    let method = Method::from_tree_sitter(method, text).unwrap();
    assert_eq!(method.modifiers, [Modifier::Static]);
    assert_eq!(
        method.name,
        Name {
            text: "f".into(),
            bytes: 22..23
        }
    );
}

#[test]
fn text_that_is_not_utf8_is_replaced() {
    let text = b"/* caf\xe9 */";
    let program = Program::from_tree_sitter(parse_java(text).root_node(), text).unwrap();
    assert_eq!(program.code, [Stmt::Comment("/* caf\u{fffd} */".into())]);
}

#[test]
fn a_deep_tree_is_loaded_updated_and_dropped() {
    const DEPTH: usize = 50_000;
    let text = format!("x = {}a;", "a + ".repeat(DEPTH));
    let parsed = parse_java(&text);
    on_small_stack(|| {
        let load = || Program::from_tree_sitter(parsed.root_node(), &text).unwrap();
        let mut tree = Tree::incremental(load());
        tree.update(load());
        assert_eq!(tree.all::<Name>().len(), DEPTH + 2);
    });
}

#[test]
#[expect(dead_code, reason = "the load fails")]
fn a_deep_load_that_fails_leaves_nothing_deep_to_drop() {
    #[derive(FromSyntax)]
    #[syntax(kind = "program")]
    struct Sums(Vec<Sum>);

    #[derive(FromSyntax)]
    enum Sum {
        #[syntax(kind = "identifier")]
        Name,
        #[syntax(kind = "binary_expression")]
        Add(Box<Sum>, Box<Sum>),
    }

    let text = format!("{}a; a + 1;", "a + ".repeat(50_000));
    let parsed = parse_java(&text);
    on_small_stack(|| {
        let message = super::mismatch(Sums::from_tree_sitter(parsed.root_node(), &text));
        assert!(
            message.starts_with("`Sum::Add.1` needs a node"),
            "{message}"
        );
    });
}

#[cfg(feature = "inspect")]
#[test]
fn inspection_sees_ordinary_nodes() {
    let tree = Tree::new(load_java::<Program>("class A { void f() { x(); } }").unwrap());
    let method = tree.all::<Method>().next().unwrap().any();
    let callees = ag_runtime::inspect::attribute(method, "callees").unwrap();
    assert_eq!(callees.evaluate(&[]).unwrap().to_string(), r#"["x"]"#);
    let fields = ag_runtime::inspect::fields(method);
    assert!(
        fields
            .iter()
            .map(|it| it.name())
            .eq(["modifiers", "name", "body"])
    );
}
