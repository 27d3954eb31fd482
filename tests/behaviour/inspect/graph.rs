use super::sheet::*;
use ag_runtime::ErrorKind;
use ag_runtime::inspect::{Graph, explain};
use ag_runtime::prelude::*;

/// The vertices and the edges, each with its label alone.
fn statements(dot: &str) -> Vec<String> {
    let statement = |line: &str| {
        let (name, rest) = line.trim().split_once(" [label=\"")?;
        let label = rest
            .rsplit_once("\"]")
            .filter(|(it, _)| !it.contains("\", "));
        let label = label.map_or_else(|| rest.split("\", ").next().unwrap(), |(it, _)| it);
        Some(format!("{name} {label}").trim().to_owned())
    };
    dot.lines().filter_map(statement).collect()
}

fn is_cell(node: AnyRef<'_>) -> bool {
    node.cast::<Cell>().is_some()
}

#[test]
fn the_tree_gets_labels_and_edges() {
    let tree = Tree::new(parse("a = b\nb = 4"));
    let graph = Graph::new(tree.root()).label("total").edges("target");
    assert_eq!(
        statements(&graph.to_dot().unwrap()),
        [
            "n0 Sheet#0",
            r#"n1 Cell#0 \"a\"\ntotal = 4"#,
            "n0 -> n1",
            r#"n2 Term::Name#0 \"b\""#,
            "n1 -> n2",
            r#"n3 Cell#1 \"b\"\ntotal = 4"#,
            "n0 -> n3",
            "n4 Term::Number#1",
            "n3 -> n4",
            "n2 -> n3 target",
        ]
    );
}

#[test]
fn nodes_can_be_left_out() {
    let tree = Tree::new(parse("a = 2*b\nb = 4"));
    let cells = Graph::new(tree.root()).only(is_cell).title("name");
    assert_eq!(
        statements(&cells.edges("users").to_dot().unwrap()),
        ["n0 a", "n1 b", "n1 -> n0 users"]
    );

    let a = cell(&tree, "a");
    let ends = Graph::new(a).only(|it| is_cell(it) || it.children().len() == 0);
    assert_eq!(
        statements(&ends.title("name").edges("target").to_dot().unwrap()),
        [
            "n0 a",
            r#"n1 Term::Name#1 \"b\""#,
            "n0 -> n1",
            "n2 b",
            "n1 -> n2 target"
        ]
    );
}

#[test]
fn mistakes_are_errors_or_in_sight() {
    let tree = Tree::new(parse("a = a"));
    let labelled = |name| Graph::new(tree.root()).label(name).to_dot();
    let misspelt = labelled("totl").unwrap_err();
    assert_eq!(
        misspelt.to_string(),
        "no node has a field or an attribute `totl`"
    );
    assert_eq!(labelled("share").unwrap_err().kind(), ErrorKind::Reflection);
    assert_eq!(labelled("total").unwrap_err().kind(), ErrorKind::Cycle);
    assert_eq!(
        statements(&labelled("line_number").unwrap())[0],
        r"n0 Sheet#0\nline_number = no equation"
    );
}

#[test]
fn text_stays_text() {
    let tree = Tree::new(parse("</script>\"];\\N&lt;\t\\ = 1"));
    let dot = Graph::new(tree.root()).only(is_cell).title("name").to_dot();
    assert_eq!(
        statements(&dot.unwrap()),
        [r#"n0 </script>\"];\\N&amp;lt;\\t\\"#]
    );
}

#[test]
fn an_explanation_has_each_value_once() {
    let tree = Tree::new(parse("a = 4"));
    let explanation = explain(cell(&tree, "a"), |a| (a.share(2, true), a.total()));
    let statements = statements(&explanation.limit(0, 0).to_dot());
    assert_eq!(statements.len(), 2);

    let dot = explain(cell(&tree, "a"), |a| (a.share(2, true), a.total())).to_dot();
    assert_eq!(dot.matches("total of").count(), 1);
    assert_eq!(dot.matches(" -> ").count(), 3);
    assert!(dot.contains(r#"share(2, true) of Cell#0 \"a\"\n= -2\ndeclared at "#));
}
