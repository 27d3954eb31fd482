use super::sheet::*;
use ag_runtime::decorators::Decorated;
use ag_runtime::inspect::{Explanation, attribute, explain};
use ag_runtime::prelude::*;

/// The text without its notes on where the code is.
pub fn outline(explanation: &Explanation) -> String {
    let text = explanation.to_string();
    let lines = text.lines().map(|line| line.split("  [").next().unwrap());
    lines.flat_map(|line| ["\n", line]).collect()
}

/// For each place in the note on the line with `title`: its word, and the marker above it.
fn sources(explanation: &Explanation, title: &str) -> Vec<(String, &'static str)> {
    let text = explanation.to_string();
    let line = text.lines().find(|line| line.contains(title)).unwrap();
    let note = line.split_once("  [").unwrap().1;
    let source = |part: &str| {
        let line: usize = part.rsplit(':').nth(1).unwrap().parse().unwrap();
        let marker = include_str!("sheet.rs").lines().nth(line - 2).unwrap();
        (part.split(' ').next().unwrap().into(), marker.trim())
    };
    note.split(", ").map(source).collect()
}

#[test]
fn a_value_is_explained_the_same_whether_cached_or_not() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = b + b\nb = 4"));
        for _ in 0..2 {
            assert_eq!(
                outline(&explain(cell(&tree, "a"), |a| a.total())),
                r#"
total of Cell#0 "a" = 8
├─ amount of Term::Name#0 "b" = 4
│  ├─ field 0 of Term::Name#0 "b" = "b"
│  ├─ target of Term::Name#0 "b" = Some(Cell#1 "b")
│  │  ├─ field 0 of Term::Name#0 "b" = "b"
│  │  └─ cell_named("b") inherited from Sheet#0 = Some(Cell#1 "b")
│  │     └─ index of Sheet#0 = {"a": Cell#0 "a", "b": Cell#1 "b"}
│  │        ├─ field name of Cell#0 "a" = "a"
│  │        └─ field name of Cell#1 "b" = "b"
│  └─ total of Cell#1 "b" = 4
│     └─ amount of Term::Number#2 = 4
│        └─ field 0 of Term::Number#2 = 4
└─ amount of Term::Name#1 "b" = 4
   ├─ field 0 of Term::Name#1 "b" = "b"
   ├─ target of Term::Name#1 "b" = Some(Cell#1 "b")
   │  ├─ field 0 of Term::Name#1 "b" = "b"
   │  └─ cell_named("b") inherited from Sheet#0 = Some(Cell#1 "b")  (see above)
   └─ total of Cell#1 "b" = 4  (see above)"#
            );
        }
    }
}

#[test]
fn each_value_names_the_code_that_gave_it() {
    let tree = Tree::new(parse("a = (b)\nb = 4"));
    let explanation = explain(cell(&tree, "a"), |a| (a.total(), a.line_number()));
    let of = |title| sources(&explanation, title);
    assert_eq!(of("total of"), [("declared".into(), "#[syn_attr]")]);
    assert_eq!(
        of("amount of Term::Number"),
        [
            ("refinement".into(), "#[refine(on = TermView::Number(..))]"),
            ("equation".into(), "#[eq(on = TermView::Number(number, _))]"),
        ]
    );
    assert_eq!(
        of("cell_named"),
        [("equation".into(), "#[inh(child = cells)]")]
    );
    assert_eq!(
        of(r#"line_number of Cell#0 "a" inherited from Sheet#0 = 1"#),
        [("equation".into(), "#[inh(child = cells, index = place)]")]
    );
    assert_eq!(
        of(r#"rewrite of Term::Group#0 = Term::Name#h0 "b""#),
        [(
            "ungroup".into(),
            "#[rewrite(on = TermView::Group(term, _))]"
        )]
    );
}

#[test]
fn a_fixed_point_shows_its_rounds() {
    let tree = Tree::new(parse("a = b\nb = a"));
    cell(&tree, "b").needs();
    let explanation = attribute(cell(&tree, "a"), "needs").unwrap().explain(&[]);
    assert_eq!(
        outline(&explanation.unwrap().limit(2, 1))
            .lines()
            .take(5)
            .collect::<Vec<_>>(),
        [
            "",
            r#"needs of Cell#0 "a" = {"a", "b"}"#,
            "├─ bottom: {}",
            r#"├─ round 1: {"a", "b"}"#,
            r#"├─ round 2: {"a", "b"}"#
        ]
    );
    let text = outline(&explain(cell(&tree, "a"), |a| a.needs()));
    // The solver runs `b` again, but the query did not ask for it.
    assert_eq!(text.matches("\nneeds of").count(), 1, "{text}");
    assert!(
        text.contains("│  ├─ round 1: {\"a\"}\n│  ├─ round 2: {\"a\", \"b\"}\n"),
        "{text}"
    );
    assert!(
        text.contains(r#"needs of Cell#0 "a" = {"a", "b"}  (cycle)"#),
        "{text}"
    );
}

#[test]
fn a_collection_shows_its_survey_and_its_contributions() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = c\nb = c\nc = 1"));
        let explanation = explain(cell(&tree, "c"), |c| c.users().len());
        assert_eq!(
            outline(&explanation.limit(1, 8)),
            r#"
users of Cell#2 "c" = [Cell#0 "a", Cell#1 "b"]
├─ survey for users under Sheet#0
│  └─ … 3 more
├─ contribution as_user from Cell#0 "a"
└─ contribution as_user from Cell#1 "b""#
        );
    }
}

#[test]
fn higher_order_nodes_keep_their_identity() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = 2*3"));
        let a = cell(&tree, "a");
        let (folded, sum) = (a.folded(), a.terms().first().unwrap().as_sum().unwrap());
        let text = outline(&explain(a, |a| assert_eq!(a.folded().id(), folded.id())));
        assert!(
            text.starts_with(&format!("\nfolded of Cell#0 \"a\" = {folded:?}\n")),
            "{text}"
        );
        assert!(text.contains(&format!("amount of {sum:?} = 6")), "{text}");
        assert!(!text.contains("error"), "{text}");
    }
}

#[test]
fn a_failure_is_shown_with_the_way_to_it() {
    let tree = Tree::new(parse("a = 1 + a\nb = 2"));
    let cycle = explain(cell(&tree, "a"), |a| a.total());
    assert!(
        cycle
            .failure()
            .unwrap()
            .starts_with("attributes depend on themselves")
    );
    let text = outline(&cycle);
    assert!(text.contains("├─ amount of Term::Number#0 = 1"), "{text}");
    assert!(
        text.contains(r#"total of Cell#0 "a" failed  (cycle)"#),
        "{text}"
    );

    let panic = explain(cell(&tree, "b"), |b| b.share(0, false));
    assert_eq!(
        outline(&panic.limit(1, 1)),
        r#"
share(0, false) of Cell#1 "b" failed
└─ total of Cell#1 "b" = 2
   └─ … 1 more
error: panicked: attempt to divide by zero"#
    );
}

#[derive(Node)]
struct Counter {
    step: u32,
}

fn plus<'t>(attribute: Decorated<'_, 't, u32>, node: AnyRef<'t>, more: u32) -> u32 {
    attribute.inner(node) + more
}

#[aspect]
impl CounterRef<'_> {
    #[syn_attr]
    fn chain(self, length: u32) -> u32 {
        length
            .checked_sub(1)
            .map_or(0, |rest| self.chain(rest) + self.step())
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn climb(self) -> u32 {
        (self.climb() + 1).min(40)
    }

    #[syn_attr]
    #[decorate(plus(10), plus(200))]
    fn wrapped(self) -> u32 {
        self.step()
    }

    #[syn_attr]
    fn in_parallel(self) -> u32 {
        let (left, right) = rayon::join(|| self.chain(1), || self.climb());
        left + right
    }

    /// Needs `successor` only at first.
    #[syn_attr]
    #[circular(bottom = 0)]
    fn leap(self) -> u32 {
        if self.leap() == 0 {
            self.successor()
        } else {
            9
        }
    }

    #[syn_attr]
    fn successor(self) -> u32 {
        self.leap() + 1
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn liar(self) -> bool {
        !self.liar()
    }

    #[syn_attr]
    fn long(self) -> String {
        "é".repeat(1 << 20)
    }
}

#[test]
fn decorators_and_parallel_jobs_are_followed() {
    let tree = Tree::new(Counter { step: 3 });
    assert_eq!(
        explain(tree.root(), |it| it.wrapped()).to_string(),
        "wrapped of Counter#0 = 213  [decorator plus(10)]\n\
         └─ wrapped of Counter#0 = 203  [decorator plus(200)]\n   \
         └─ field step of Counter#0 = 3\n"
    );
    let text = outline(&explain(tree.root(), |it| it.in_parallel()));
    for input in ["─ chain(1) of Counter#0 = 3", "─ climb of Counter#0 = 40"] {
        let is_direct = |line: &str| line.trim_start_matches(['├', '└']) == input;
        assert!(text.lines().any(is_direct), "{text}");
    }
}

#[test]
fn an_explanation_stays_small() {
    let tree = Tree::new(Counter { step: 1 });
    let text = outline(&explain(tree.root(), |it| it.climb()));
    assert!(
        text.contains("├─ round 11: 11\n├─ round 41: 40\n"),
        "{text}"
    );

    let text = outline(&explain(tree.root(), |it| it.long().len()));
    assert!(text.len() < 300 && text.ends_with("é…"), "{text}");

    let deep = explain(tree.root(), |it| it.chain(126_000));
    assert_eq!(deep.failure(), None);
    assert!(
        deep.to_string()
            .starts_with("chain(126000) of Counter#0 = 126000")
    );
    assert!(deep.to_string().lines().count() < 60);
    let whole = deep.limit(usize::MAX, usize::MAX).to_dot();
    assert_eq!(whole.matches("not explained").count(), 1);
}

#[test]
fn an_approximation_never_passes_for_a_value() {
    let tree = Tree::new(Counter { step: 1 });
    assert_eq!(
        outline(&explain(tree.root(), |it| it.leap())),
        "
leap of Counter#0 = 9
├─ bottom: 0
├─ round 1: 1
├─ round 2: 9
├─ round 3: 9
└─ leap of Counter#0 = 9  (cycle)"
    );
    let text = outline(&explain(tree.root(), |it| it.liar()));
    assert!(text.lines().nth(1).unwrap().ends_with(" so far"), "{text}");
    assert!(
        text.contains("├─ round 1: true\n├─ round 2: false\n"),
        "{text}"
    );
}

#[test]
fn a_node_as_an_argument_is_named_as_elsewhere() {
    let tree = Tree::new(parse("a = 3\nb = 1"));
    let other = cell(&tree, "b").id();
    let text = explain(cell(&tree, "a"), |a| a.lead_over(a.at(other))).to_string();
    assert!(
        text.starts_with(r#"lead_over(Cell#1 "b") of Cell#0 "a" = 2"#),
        "{text}"
    );
}
