use super::sheet::*;
use ag_runtime::ErrorKind;
use ag_runtime::inspect::{AttributeKind, FieldKind, attribute, attributes, fields};
use ag_runtime::prelude::*;
use std::fmt;

fn value<'t>(node: impl NodeRef<'t>, name: &str, arguments: &[&str]) -> String {
    let value = attribute(node, name).unwrap().evaluate(arguments);
    value.unwrap().to_string()
}

fn cached<'t>(node: impl NodeRef<'t>, name: &str, arguments: &[&str]) -> Option<String> {
    let value = attribute(node, name).unwrap().cached(arguments);
    value.unwrap().map(|value| value.to_string())
}

#[test]
fn fields_have_kinds_docs_and_values() {
    let tree = Tree::new(parse("a = 1 + (b)"));
    let found = fields(cell(&tree, "a"));
    let summary = found
        .iter()
        .map(|it| (it.name(), it.kind(), it.value().to_string()));
    assert_eq!(
        Vec::from_iter(summary),
        [
            ("name", FieldKind::Scalars, r#""a""#.into()),
            (
                "terms",
                FieldKind::Nodes,
                r#"[Term::Number#0, Term::Name#h0 "b"]"#.into()
            ),
            ("secret", FieldKind::Token, "<Opaque>".into()),
            ("bytes", FieldKind::Position, "0..11".into()),
        ]
    );
    assert_eq!(found[0].doc().trim(), "What stands before the `=`.");
    assert_eq!(found[1].type_name(), "Vec<Term>");
    assert!(found[0].place().file.ends_with("sheet.rs"));

    let number = fields(cell(&tree, "a").terms().first().unwrap());
    assert_eq!(
        Vec::from_iter(number.iter().map(|it| it.name())),
        ["0", "1"]
    );
}

#[test]
fn attributes_have_kinds_docs_and_places() {
    let tree = Tree::new(parse("a = 1"));
    let a = cell(&tree, "a");
    let names = Vec::from_iter(attributes(a).iter().map(|it| it.name()));
    assert_eq!(
        names[..5],
        ["total", "mentioned", "needs", "users", "folded"]
    );
    assert!(names.contains(&"line_number") && !names.contains(&"amount"));

    let named = |name| attribute(a, name).unwrap();
    assert_eq!(named("total").kind(), AttributeKind::Synthesized);
    assert_eq!(named("users").kind(), AttributeKind::Collection);
    assert_eq!(named("cell_named").kind(), AttributeKind::Inherited);
    assert_eq!(named("total").doc().trim(), "The sum of the terms.");
    assert_eq!(named("needs").type_name(), "BTreeSet<String>");
    assert_eq!(
        named("share").parameters(),
        [("parts", "i64"), ("negated", "bool")]
    );
    let traits = |name| {
        let it = named(name);
        (it.is_circular(), it.is_higher_order(), it.is_uncached())
    };
    assert_eq!(traits("total"), (false, false, false));
    assert_eq!(traits("needs"), (true, false, false));
    assert_eq!(traits("folded"), (false, true, false));
    assert_eq!(traits("mentioned"), (false, false, true));

    let line = named("total").place().line as usize;
    assert!(
        include_str!("sheet.rs")
            .lines()
            .nth(line - 1)
            .unwrap()
            .contains("fn total")
    );
}

#[test]
fn every_kind_is_evaluated_by_name() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = 2*b + 1\nb = 4"));
        let (a, b) = (cell(&tree, "a"), cell(&tree, "b"));
        assert_eq!(value(a, "total", &[]), "9");
        assert_eq!(value(a, "mentioned", &[]), r#"[Cell#1 "b"]"#);
        assert_eq!(value(a, "needs", &[]), r#"{"b"}"#);
        assert_eq!(value(b, "users", &[]), r#"[Cell#0 "a"]"#);
        assert_eq!(value(b, "line_number", &[]), "2");
        assert_eq!(value(a, "folded", &[]), format!("{:?}", a.folded()));
        assert_eq!(value(a, "sealed", &[]), "<Option<Opaque>>");
        assert_eq!(value(a, "share", &["3", "true"]), "-3");
        assert_eq!(value(a, "cell_named", &["b"]), r#"Some(Cell#1 "b")"#);
        assert_eq!(value(a, "lead_over", &["Cell#1"]), "5");
        assert_eq!(value(a, "lead_over", &[&format!("{b:?}")]), "5");
        assert_eq!(value(a.terms().first().unwrap(), "amount", &[]), "8");
    }
}

#[test]
fn looking_at_the_cache_computes_nothing() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = b\nb = 4"));
        let (a, b) = (cell(&tree, "a"), cell(&tree, "b"));
        for _ in 0..2 {
            assert_eq!(cached(b, "total", &[]), None);
            assert_eq!(cached(b, "cell_named", &["b"]), None);
        }
        a.share(2, false);
        a.mentioned();
        assert_eq!(cached(b, "total", &[]).unwrap(), "4");
        assert_eq!(
            cached(b, "cell_named", &["b"]).unwrap(),
            r#"Some(Cell#1 "b")"#
        );
        assert_eq!(cached(a, "share", &["2", "false"]).unwrap(), "2");
        assert_eq!(cached(a, "share", &["2", "true"]), None);
        assert_eq!(cached(a, "mentioned", &[]), None);
        assert_eq!(cached(tree.root(), "line_number", &[]), None);
    }
}

#[test]
fn an_outdated_value_is_not_shown_as_cached() {
    let mut tree = Tree::incremental(parse("a = b\nb = 4\nc = 7"));
    assert_eq!(tree.all::<Cell>().map(CellRef::total).sum::<i64>(), 15);
    tree.update(parse("a = b\nb = 5\nc = 7"));
    assert_eq!(cached(cell(&tree, "a"), "total", &[]), None);
    assert_eq!(cached(cell(&tree, "c"), "total", &[]).unwrap(), "7");
    cell(&tree, "a").total();
    assert_eq!(cached(cell(&tree, "a"), "total", &[]).unwrap(), "5");
}

#[test]
fn what_does_not_fit_is_named() {
    let tree = Tree::new(parse("a = a"));
    let a = cell(&tree, "a");
    let error = |name, arguments: &[&str]| {
        let error = attribute(a, name)
            .and_then(|it| it.evaluate(arguments))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Reflection);
        error.to_string()
    };
    assert!(
        error("totl", &[])
            .starts_with("Cell#0 \"a\" has no attribute `totl`\nhelp: it has: total,")
    );
    assert_eq!(
        error("share", &["1"]),
        "Cell::share takes (parts: i64, negated: bool); arguments given: 1"
    );
    assert!(
        error("share", &["x", "true"])
            .starts_with(r#"cannot read "x" as `parts: i64` of Cell::share"#)
    );
    assert!(error("hidden", &["[]"]).ends_with("have a text form"));
    for (node, cause) in [
        ("a", "a node is written as `Type#3`"),
        ("Cell#4294967295", "a node is written as `Type#3`"),
        ("Cell#1", "this tree has no such node"),
        ("Cell#h2147483647", "a node is written as `Type#3`"),
        ("Cell#h500000000", "this tree has no such node"),
        ("Term#0", "that node is of another type"),
    ] {
        assert!(error("lead_over", &[node]).ends_with(cause), "{node}");
    }
    let cycle = attribute(a, "total").unwrap().evaluate(&[]).unwrap_err();
    assert_eq!(cycle.kind(), ErrorKind::Cycle);
}

#[derive(Node)]
struct Holder {
    #[token]
    foreign: Id<Cell>,
    numbers: Vec<Option<u8>>,
}

#[derive(Clone)]
struct Roundabout(AnyId);

impl fmt::Debug for Roundabout {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("via {:?}!", self.0))
    }
}

#[aspect]
impl HolderRef<'_> {
    #[syn_attr]
    fn medley(self) -> (&'static str, Id<Holder>, Roundabout, Id<Cell>) {
        (
            "Holder#0",
            self.id(),
            Roundabout(self.id().any()),
            *self.foreign(),
        )
    }
}

#[test]
fn references_are_found_in_any_type_and_never_in_strings() {
    let sheet = Tree::new(parse("a = 1\nb = 2"));
    let index = attribute(sheet.root(), "index")
        .unwrap()
        .evaluate(&[])
        .unwrap();
    assert_eq!(index.to_string(), r#"{"a": Cell#0 "a", "b": Cell#1 "b"}"#);
    assert!(
        index
            .references()
            .eq(sheet.all::<Cell>().map(|it| it.id().any()))
    );

    let tree = Tree::new(Holder {
        foreign: cell(&sheet, "b").id(),
        numbers: vec![Some(1), None],
    });
    let medley = attribute(tree.root(), "medley")
        .unwrap()
        .evaluate(&[])
        .unwrap();
    assert_eq!(
        medley.to_string(),
        r#"("Holder#0", Holder#0, via Holder#0!, Cell#1)"#
    );
    assert!(medley.references().eq([tree.root().id().any(); 2]));
    assert_eq!(
        fields(tree.root())[1].value().to_string(),
        "[Some(1), None]"
    );
}
