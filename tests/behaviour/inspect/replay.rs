//! An explanation runs equations a second time. That must change no value, now or after an edit.

use super::sheet::*;
use ag_runtime::catch;
use ag_runtime::inspect::{attribute, explain, profile};
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

/// For each cell, its terms: a factor, and another cell or else the number 1.
type Model = Vec<Vec<(i64, Option<usize>)>>;

fn random_terms(rng: &mut fastrand::Rng, cells: usize) -> Vec<(i64, Option<usize>)> {
    let count = rng.usize(1..3);
    let term = |_| (rng.i64(0..3), rng.bool().then(|| rng.usize(..cells)));
    (0..count).map(term).collect()
}

fn source(model: &Model) -> String {
    let term = |&(factor, cell): &(i64, Option<usize>)| {
        let atom = cell.map_or("1".into(), |cell| format!("c{cell}"));
        [format!("({atom})"), atom.clone(), format!("2*{atom}")][factor as usize].clone()
    };
    let line = |(number, terms): (usize, &Vec<_>)| {
        format!(
            "c{number} = {}\n",
            Vec::from_iter(terms.iter().map(term)).join(" + ")
        )
    };
    model.iter().enumerate().map(line).collect()
}

/// `None` on a cycle.
fn total(model: &Model, cell: usize, depth: usize) -> Option<i64> {
    let term = |&(factor, other): &(i64, Option<usize>)| {
        Some(factor.max(1) * other.map_or(Some(1), |other| total(model, other, depth + 1))?)
    };
    (depth <= model.len()).then(|| model[cell].iter().map(term).sum())?
}

fn needs(model: &Model, cell: usize) -> BTreeSet<String> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![cell]);
    while let Some(cell) = pending.pop() {
        let others = model[cell].iter().filter_map(|term| term.1);
        pending.extend(others.filter(|other| found.insert(format!("c{other}"))));
    }
    found
}

fn users(model: &Model, cell: usize) -> Vec<String> {
    let mentions = |user: usize| {
        let terms = model[user].iter().filter(move |term| term.1 == Some(cell));
        terms.map(move |_| format!("c{user}"))
    };
    (0..model.len()).flat_map(mentions).collect()
}

fn check(model: &Model, number: usize, cell: CellRef<'_>, which: usize) {
    match which {
        0 => assert_eq!(catch(|| cell.total()).ok(), total(model, number, 0)),
        1 => assert_eq!(cell.needs(), needs(model, number)),
        2 => assert!(
            cell.users()
                .iter()
                .map(|it| it.name())
                .eq(users(model, number))
        ),
        _ => assert_eq!(
            catch(|| cell.folded().amount()).ok(),
            total(model, number, 0).map(|total| total.min(1000))
        ),
    }
}

fn inspect_at_random(tree: &Tree<Sheet>, model: &Model, rng: &mut fastrand::Rng) {
    let (number, which) = (rng.usize(..model.len()), rng.usize(..4));
    let cell = cell(tree, &format!("c{number}"));
    match rng.u8(..5) {
        0 => check(model, number, cell, which),
        1 => profile(cell, |cell| check(model, number, cell, which)).0,
        2 => {
            let cached = attribute(cell, "needs").unwrap().cached(&[]).unwrap();
            assert!(
                cached.is_none_or(|it| it.to_string() == format!("{:?}", needs(model, number)))
            );
        }
        _ => {
            let explanation = explain(cell, |cell| check(model, number, cell, which));
            assert_eq!(explanation.failure(), None);
            check_lines(model, &explanation.to_string());
        }
    }
}

/// Every total and every fixed point in the text is the right one.
fn check_lines(model: &Model, text: &str) {
    for line in text
        .lines()
        .map(|line| line.trim_start_matches(['│', '├', '└', '─', ' ']))
    {
        let Some((name @ ("total" | "needs"), rest)) = line.split_once(" of Cell#") else {
            continue;
        };
        let cell = rest.split("\"c").nth(1).unwrap();
        let (number, outcome) = cell.split_once("\" ").unwrap();
        let number = number.parse().unwrap();
        let expected = match name {
            "total" => total(model, number, 0).map_or("failed".into(), |it| format!("= {it}")),
            _ => format!("= {:?}", needs(model, number)),
        };
        assert!(
            rest.contains(&format!("\" {expected}")),
            "{outcome} in {text}"
        );
    }
}

#[test]
fn inspection_among_edits_and_threads_changes_no_value() {
    let scale: u64 = std::env::var("AG_TEST_SCALE").map_or(1, |it| it.parse().unwrap());
    for seed in 0..120 * scale {
        let mut rng = fastrand::Rng::with_seed(seed);
        let cells = rng.usize(2..7);
        let mut model: Model = (0..cells).map(|_| random_terms(&mut rng, cells)).collect();
        let load = [Tree::new, Tree::incremental, Tree::incremental][seed as usize % 3];
        let mut tree = load(parse(&source(&model)));
        for _ in 0..8 {
            std::thread::scope(|scope| {
                for _ in 0..rng.usize(1..3) {
                    let (mut rng, tree, model) = (rng.fork(), &tree, &model);
                    let thread = std::thread::Builder::new().name(format!("seed {seed}"));
                    let work =
                        move || (0..4).for_each(|_| inspect_at_random(tree, model, &mut rng));
                    thread.spawn_scoped(scope, work).unwrap();
                }
            });
            model[rng.usize(..cells)] = random_terms(&mut rng, cells);
            tree.update(parse(&source(&model)));
        }
        for (number, cell) in tree.all::<Cell>().enumerate() {
            (0..4).for_each(|which| check(&model, number, cell, which));
        }
    }
}
