//! Which equation decides an inherited value, and how often it runs.

use crate::support::{Runs, both, failure};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;

#[derive(Node)]
struct Page {
    #[token]
    runs: Runs,
    head: Part,
    body: Vec<Part>,
    foot: Option<Part>,
}

#[derive(Node)]
enum Part {
    Text(String),
    Group(Vec<Part>),
    Figure {
        wide: bool,
        image: Box<Part>,
        caption: Box<Part>,
    },
}

#[aspect]
trait Style<'t> {
    #[inh]
    fn font(self) -> String;

    #[inh]
    fn number(self) -> String {
        format!("unnumbered {}", self.type_name())
    }

    #[inh(by_ref)]
    fn margin(self, side: char) -> Vec<u32>;

    #[inh(uncached)]
    fn language(self) -> &'static str;

    #[inh]
    fn colour(self) -> u32;

    /// The width of the part before this one, round the list.
    #[inh]
    #[circular(bottom = 0)]
    fn widest(self) -> usize;
}

#[aspect]
impl PageRef<'_> {
    #[inh(child = _)]
    fn font(self) -> String {
        self.runs().note("font");
        "roman".into()
    }

    #[inh(child = [head, foot])]
    fn font(self) -> String {
        "small".into()
    }

    #[inh(child = body, index = place)]
    fn number(self, place: usize) -> String {
        self.runs().note(format!("number {place}"));
        place.to_string()
    }

    #[inh(child = _)]
    fn margin(self, side: char) -> Vec<u32> {
        self.runs().note(format!("margin {side}"));
        vec![side.into()]
    }

    #[inh(child = _)]
    fn language(self) -> &'static str {
        self.runs().note("language");
        "en"
    }

    #[inh(child = foot)]
    fn colour(self) -> u32 {
        self.foot().map_or(0, |foot| foot.colour())
    }

    #[inh(child = body, index = place)]
    fn widest(self, place: usize) -> usize {
        let before = self
            .body()
            .get((place + self.body().len() - 1) % self.body().len());
        before.unwrap().width()
    }
}

#[aspect]
impl PartRef<'_> {
    #[inh(on = PartView::Figure { .. }, child = _)]
    fn font(self) -> String {
        format!("sans in {}", self.font())
    }

    #[inh(on = PartView::Figure { wide: false, caption, .. }, child = caption)]
    fn font(self) -> String {
        "italic".into()
    }

    #[inh(on = PartView::Group(parts), child = parts, index = place)]
    fn number(self, place: usize) -> String {
        format!("{}.{place}/{}", self.number(), parts.len())
    }

    #[inh(on = PartView::Figure { wide: true, .. } | PartView::Text(..), child = _)]
    fn colour(self) -> u32 {
        1
    }

    #[inh(on = PartView::Figure { .. }, child = _)]
    fn colour(self) -> u32 {
        2
    }

    #[syn_attr]
    fn width(self) -> usize {
        match self.view() {
            PartView::Text(text) => self.widest().max(text.len()),
            _ => self.widest(),
        }
    }
}

fn text(text: &str) -> Part {
    Part::Text(text.into())
}

fn page() -> Page {
    let figure = |wide, image: Part, caption| Part::Figure {
        wide,
        image: image.into(),
        caption: text(caption).into(),
    };
    let nested = figure(true, text("inner"), "wide caption");
    Page {
        runs: Runs::default(),
        head: text("head"),
        body: vec![
            text("first"),
            Part::Group(vec![text("a"), Part::Group(vec![text("b")])]),
            figure(false, nested, "caption"),
            text("the last"),
        ],
        foot: Some(text("foot")),
    }
}

fn part<'t>(tree: &'t Tree<Page>, wanted: &str) -> PartRef<'t> {
    let is_wanted = |part: &PartRef<'_>| matches!(part.view(), PartView::Text(it) if it == wanted);
    tree.all::<Part>().find(is_wanted).unwrap()
}

#[test]
fn the_nearest_and_most_specific_equation_decides() {
    for tree in both(page) {
        for (text, font) in [
            ("head", "small"),
            ("foot", "small"),
            ("b", "roman"),
            ("caption", "italic"),
            ("inner", "sans in sans in roman"),
            ("wide caption", "sans in sans in roman"),
        ] {
            assert_eq!(part(&tree, text).font(), font, "{text}");
        }
        assert_eq!(tree.root().runs().take(), ["font"]);
    }
}

#[test]
fn an_equation_with_an_index_runs_once_for_each_child_that_needs_it() {
    for tree in both(page) {
        let numbers = ["b", "a", "inner", "caption"].map(|text| part(&tree, text).number());
        assert_eq!(numbers, ["1.1/2.0/1", "1.0/2", "2", "2"]);
        assert_eq!(tree.root().runs().take(), ["number 1", "number 2"]);
    }
}

#[test]
fn the_body_answers_at_the_node_that_asks() {
    for tree in both(page) {
        assert_eq!(tree.root().number(), "unnumbered Page");
        assert_eq!(tree.root().head().number(), "unnumbered Part");
    }
}

#[test]
fn all_nodes_below_share_one_value_unless_it_is_uncached() {
    for tree in both(page) {
        let [head, inner] = ["head", "inner"].map(|text| part(&tree, text));
        assert!(std::ptr::eq(head.margin('l'), inner.margin('l')));
        assert_eq!(inner.margin('r'), &[u32::from('r')]);
        assert_eq!([head.language(), head.language()], ["en"; 2]);
        let runs = ["margin l", "margin r", "language", "language"];
        assert_eq!(tree.root().runs().take(), runs);
    }
}

#[test]
fn a_cycle_may_go_through_an_inherited_attribute() {
    for entry in ["first", "b", "the last"] {
        for tree in both(page) {
            assert_eq!(part(&tree, entry).widest(), "the last".len());
            assert!(tree.root().body().iter().all(|part| part.width() == 8));
        }
    }
}

#[test]
fn a_missing_equation_names_the_path() {
    for tree in both(page) {
        assert_eq!(
            failure(ErrorKind::MissingEquation, || part(&tree, "a").colour()),
            "no equation gives the inherited attribute Part::colour (declared at PLACE) a value at \
             Part::Text#3 \"a\", which is in `0` of Part::Group#2, in `body` of Page#0\n\
             help: add `#[inh(child = …)] fn colour` for one of these children, or give the \
             declaration a body"
        );
        let text = failure(ErrorKind::MissingEquation, || tree.root().font());
        assert!(text.contains("at Page#0, which is the root"), "{text}");
    }
}

#[test]
fn two_patterns_clash_only_where_both_match() {
    for tree in both(page) {
        assert_eq!(part(&tree, "caption").colour(), 2);
        assert_eq!(
            failure(ErrorKind::Clash, || part(&tree, "inner").colour()),
            "two equations for Part::colour apply to Part::Figure#7, and neither is more specific:
  at PLACE
  at PLACE
help: remove one, make their patterns disjoint, or turn one into a `#[refine]`"
        );
    }
}

#[test]
fn an_undeclared_cycle_names_the_equation() {
    for tree in both(page) {
        let text = failure(ErrorKind::Cycle, || part(&tree, "foot").colour());
        let line = "Page::colour, inherited, from Page#0 (equation at PLACE)\n  needs the first";
        assert!(text.contains(line), "{text}");
    }
}
