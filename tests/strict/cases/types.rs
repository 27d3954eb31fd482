//! The types that nodes, values and parameters can have.

use ag_runtime::prelude::*;
use std::path::Path;
use std::sync::LazyLock;

#[derive(Node)]
struct Nothing;

#[derive(Node)]
enum Sign {
    Plus,
    Minus,
}

#[derive(Node)]
enum Only {
    One(Nothing),
}

#[derive(Node)]
struct Grid {
    signs: Vec<Vec<Option<Sign>>>,
    only: Only,
    #[token]
    measure: fn(&str) -> usize,
}

#[aspect]
impl OnlyRef<'_> {
    #[syn_attr]
    fn inner(self) -> NothingRef<'_>;

    #[eq(on = OnlyView::One(nothing))]
    fn inner(self) -> NothingRef<'_> {
        nothing
    }
}

#[aspect]
impl<'t> GridRef<'t> {
    #[syn_attr]
    fn minuses(self, among: &[(SignRef<'t>, u8)]) -> Vec<(u8, AnyRef<'t>)> {
        let is_minus = |(sign, _): &&(SignRef<'t>, u8)| matches!(sign.view(), SignView::Minus);
        among
            .iter()
            .filter(is_minus)
            .map(|&(sign, tag)| (tag, sign.any()))
            .collect()
    }

    #[syn_attr]
    fn either(self, first: Option<Self>, second: &Self) -> Self {
        first.unwrap_or(*second)
    }

    #[syn_attr]
    fn lengths(
        self,
        text: &'t str,
        path: &Path,
        (more, _): (usize, bool),
        mut sum: usize,
    ) -> usize {
        sum += self.measure()(text) + path.components().count();
        sum + more
    }

    #[syn_attr]
    fn name(self, name: &'static str) -> &'static str {
        name
    }

    #[syn_attr(by_ref)]
    fn adder(self, step: u8) -> Box<dyn Fn(&u8) -> u8 + Send + Sync> {
        Box::new(move |number| number + step)
    }

    #[syn_attr]
    fn of_another_tree(self) -> Option<Self> {
        static OTHER: LazyLock<Tree<Grid>> = LazyLock::new(grid);
        Some(OTHER.root())
    }
}

fn grid() -> Tree<Grid> {
    Tree::new(Grid {
        signs: vec![vec![Some(Sign::Plus), None], vec![Some(Sign::Minus)]],
        only: Only::One(Nothing),
        measure: str::len,
    })
}

#[test]
fn handles_travel_inside_values_and_arguments() {
    let tree = grid();
    let root = tree.root();
    let signs: Vec<_> = root.signs().iter().flatten().flatten().zip(1..).collect();
    assert_eq!(root.minuses(&signs), [(2, signs[1].0.any())]);
    assert_eq!(root.either(None, &root), root);
    assert_eq!(root.only().inner().parent(), Some(root.only().any()));
}

#[test]
fn other_types_are_kept_as_they_are() {
    let tree = grid();
    assert_eq!(
        tree.root()
            .lengths("abc", Path::new("a/b"), (10, true), 100),
        115
    );
    assert_eq!(tree.root().name("x"), "x");
    assert_eq!(tree.root().adder(2)(&3), 5);
}

#[test]
fn a_handle_of_another_tree_is_refused() {
    let (tree, other) = (grid(), grid());
    let as_value = ag_runtime::catch(|| tree.root().of_another_tree()).unwrap_err();
    let as_argument = ag_runtime::catch(|| tree.root().either(None, &other.root())).unwrap_err();
    for error in [as_value, as_argument] {
        assert_eq!(error.kind(), ag_runtime::ErrorKind::StaleId);
        assert!(error.to_string().contains("belongs to another tree"));
    }
}
