//! Reflection, explanations and profiles of an ordered grammar.

use ag_runtime::inspect;
use ag_runtime::prelude::*;

use super::incremental::blocks::{Item, ItemRef, Program, evaluate};
use super::incremental::program;
use crate::support::both;

fn items() -> Vec<Item> {
    vec![Item::Let('a', 4), Item::Use('a'), Item::Number(3)]
}

#[test]
fn its_attributes_are_listed_and_explained_as_any_others() {
    for tree in both(|| program(items())) {
        assert_eq!(evaluate(tree.root()).total, 7);
        let names = Vec::from_iter(inspect::attributes(tree.root()).iter().map(|it| it.name()));
        assert!(names.contains(&"scope") && !names.contains(&"evaluate"));
        let total = inspect::attribute(tree.root(), "total").unwrap();
        assert!(total.cached(&[]).unwrap().is_none());
        let text = total.explain(&[]).unwrap().to_string();
        assert!(text.starts_with("total of Program#0 = 7"), "{text}");
        assert!(text.contains("value of Item::Use#1"), "{text}");
    }
}

#[test]
fn an_explanation_shows_the_visits_of_an_incremental_tree() {
    let tree = Tree::incremental(program(items()));
    for _ in 0..2 {
        let text = inspect::explain(tree.root(), |root| evaluate(root).total).to_string();
        assert!(
            text.starts_with("evaluate of Program#0 = (total: 7)"),
            "{text}"
        );
        assert!(text.contains("= (declared: Some(('a', 4)))"), "{text}");
        assert!(
            text.contains("visit 2(scope: Scope({'a': 4}), factor: 0.0, offset: 1)"),
            "{text}"
        );
    }
}

#[test]
fn a_profile_counts_the_visits_that_an_edit_runs_again() {
    let mut tree = Tree::incremental(program(items()));
    let runs = |tree: &Tree<Program>, name: &str| {
        let (_, profile) = inspect::profile(tree.root(), |root| evaluate(root).total);
        let row = profile.rows().iter().find(|it| it.name == name);
        row.map_or(0, |it| it.runs)
    };
    assert_eq!(runs(&tree, "Item::visit 2"), 3);
    let mut edit = Edit::new();
    edit.set(
        tree.all::<Item>().last().unwrap().id(),
        ItemRef::NUMBER_0,
        5,
    );
    tree.apply(edit).unwrap();
    assert_eq!(runs(&tree, "Item::visit 2"), 1);
}
