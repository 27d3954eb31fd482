use super::sheet::*;
use ag_runtime::inspect::{Profile, ProfileRow, profile};
use ag_runtime::prelude::*;
use rayon::prelude::*;
use std::time::{Duration, Instant};

fn row<'p>(profile: &'p Profile, name: &str) -> &'p ProfileRow {
    let row = profile.rows().iter().find(|row| row.name == name);
    row.unwrap_or_else(|| panic!("no {name} in\n{profile}"))
}

fn counts(profile: &Profile, name: &str) -> (u64, u64) {
    (row(profile, name).runs, row(profile, name).hits)
}

fn totals(sheet: SheetRef<'_>) -> i64 {
    sheet.cells().iter().map(CellRef::total).sum()
}

#[test]
fn runs_and_hits_are_counted() {
    for load in [Tree::new, Tree::incremental] {
        let tree = load(parse("a = b + b + c\nb = c\nc = 1"));
        let (sum, first) = profile(tree.root(), totals);
        assert_eq!(sum, 5);
        assert_eq!(counts(&first, "Cell::total"), (3, 4));
        assert_eq!(counts(&first, "Term::amount"), (5, 0));
        assert_eq!(counts(&first, "Sheet::cell_named (inherited)"), (2, 2));
        let text = first.to_string();
        let line = |name| text.lines().find(|line| line.starts_with(name)).unwrap();
        assert!(line("Term::amount").ends_with("never reused"));
        assert!(!line("Cell::total").ends_with("never reused"));

        let (_, second) = profile(tree.root(), totals);
        assert_eq!(second.rows().len(), 1);
        assert_eq!(counts(&second, "Cell::total"), (0, 3));
    }
}

#[test]
fn after_an_edit_it_shows_what_ran_again() {
    let mut tree = Tree::incremental(parse("a = b\nb = 1\nc = 7"));
    totals(tree.root());
    tree.update(parse("a = b\nb = 2\nc = 7"));
    let (sum, profile) = profile(tree.root(), totals);
    assert_eq!((sum, row(&profile, "Cell::total").runs), (11, 2));
}

#[test]
fn rounds_and_repeats_are_counted() {
    let tree = Tree::new(parse("a = b\nb = a"));
    let (_, profile) = profile(cell(&tree, "a"), |a| a.needs());
    let (needs, mentioned) = (
        row(&profile, "Cell::needs"),
        row(&profile, "Cell::mentioned"),
    );
    assert_eq!((needs.runs, needs.rounds), (4, 2));
    assert_eq!(
        (mentioned.runs, mentioned.repeats, mentioned.rounds),
        (4, 2, 0)
    );
    assert!(profile.to_string().contains("a cache would save 2 runs"));
}

#[test]
fn parallel_jobs_are_counted() {
    let source = String::from_iter((0..500).map(|number| format!("c{number} = 1\n")));
    let tree = Tree::new(parse(&source));
    let in_parallel = |sheet: SheetRef<'_>| sheet.cells().par_iter().map(CellRef::total).sum();
    let (sum, profile): (i64, _) = profile(tree.root(), in_parallel);
    assert_eq!((sum, counts(&profile, "Cell::total")), (500, (500, 0)));
}

#[derive(Node)]
struct Sleeper;

const NAP: Duration = Duration::from_millis(20);

#[aspect]
impl SleeperRef<'_> {
    #[syn_attr]
    fn outer(self) -> bool {
        self.inner()
    }

    #[syn_attr]
    fn inner(self) -> bool {
        std::thread::sleep(NAP);
        true
    }
}

#[test]
fn time_is_counted_once_and_for_the_attribute_that_took_it() {
    let tree = Tree::new(Sleeper);
    let start = Instant::now();
    let (_, profile) = profile(tree.root(), |it| it.outer());
    let elapsed = start.elapsed();
    assert!(row(&profile, "Sleeper::inner").own_time >= NAP);
    assert!(
        profile
            .rows()
            .iter()
            .map(|row| row.own_time)
            .sum::<Duration>()
            <= elapsed
    );
}

#[test]
fn memory_is_shown_by_attribute() {
    let cells = String::from_iter((0..1000).map(|number| format!("c{number} = 1\n")));
    for (load, tracks) in [(Tree::new as fn(_) -> _, false), (Tree::incremental, true)] {
        let tree = load(parse(cells.trim_end()));
        let (_, profile) = profile(tree.root(), totals);
        let row = |name| profile.memory().rows().iter().find(|row| row.name == name);
        let total = row("Cell::total").unwrap();
        assert_eq!(
            (total.count, row("nodes of Cell").unwrap().count),
            (1000, 1000)
        );
        assert!((8_000..40_000).contains(&total.bytes));
        assert_eq!(row("dependencies").is_some(), tracks);
        assert!(row("Cell::needs").is_none() && profile.to_string().contains("nodes of Cell"));
    }
}
