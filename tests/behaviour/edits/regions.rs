//! Transformations in regions.

use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits, Rules};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

#[derive(Node, Clone, Debug, PartialEq)]
struct Shelf {
    rows: Vec<Row>,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Row {
    books: Vec<Book>,
}

#[derive(Node, Clone, Debug, PartialEq)]
struct Book {
    pages: u32,
}

#[aspect]
impl ShelfRef<'_> {
    #[syn_attr]
    fn copies(self, pages: u32) -> usize {
        let books = self.rows().iter().flat_map(RowRef::books);
        books.filter(|book| book.pages() == pages).count()
    }
}

#[aspect]
impl BookRef<'_> {
    #[syn_attr]
    fn copies(self) -> usize {
        self.enclosing::<Shelf>().unwrap().copies(self.pages())
    }
}

fn shelf(rows: &[&[u32]]) -> Shelf {
    let row = |pages: &&[u32]| Row {
        books: pages.iter().map(|&pages| Book { pages }).collect(),
    };
    Shelf {
        rows: rows.iter().map(row).collect(),
    }
}

fn tidying() -> Rules<'static> {
    Rules::new()
        .rule::<Book>("blank", |book, edit| {
            if book.pages() == 0 {
                edit.remove(book.id());
            }
        })
        .rule::<Book>("halve", |book, edit| {
            if book.pages() % 2 == 0 {
                edit.set(book.id(), BookRef::PAGES, book.pages() / 2);
            }
        })
        .rule::<Row>("empty", |row, edit| {
            if row.books().is_empty() {
                edit.remove(row.id());
            }
        })
        .rule::<Shelf>("bare", |shelf, edit| {
            if shelf.rows().is_empty() {
                edit.insert(
                    shelf.id(),
                    ShelfRef::ROWS,
                    0,
                    Row {
                        books: vec![Book { pages: 2 }],
                    },
                );
            }
        })
}

#[test]
fn several_rules_apply_in_each_region_and_round() {
    for checked in [false, true] {
        let mut tree = Tree::incremental(shelf(&[&[4, 0, 6], &[0, 0], &[5]]));
        let done = tree.transform::<Row>(&tidying().checked(checked)).unwrap();
        assert_eq!(tree.root().to_node(), shelf(&[&[1, 3], &[5]]));
        assert_eq!((done.rounds, done.applications), (2, 7));
    }
}

#[test]
fn what_lies_above_the_regions_is_transformed_too() {
    let mut tree = Tree::new(shelf(&[&[0]]));
    tree.transform::<Row>(&tidying()).unwrap();
    assert_eq!(tree.root().to_node(), shelf(&[&[1]]));
}

#[test]
fn regions_are_at_work_at_the_same_time() {
    let arrived = [(); 2].map(|()| AtomicBool::new(false));
    let rules = Rules::new().rule::<Book>("meet", |book, _| {
        let (own, start) = (book.pages() as usize, Instant::now());
        arrived[own].store(true, SeqCst);
        while !arrived[1 - own].load(SeqCst) {
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "the other region never started"
            );
            std::thread::yield_now();
        }
    });
    let mut tree = Tree::incremental(shelf(&[&[0], &[1]]));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap();
    pool.install(|| tree.transform::<Row>(&rules)).unwrap();
}

#[test]
fn checking_finds_a_rule_whose_condition_another_application_takes_back() {
    let rules = || {
        Rules::new().rule::<Book>("duplicate", |book, edit| {
            if book.copies() > 1 {
                edit.remove(book.id());
            }
        })
    };
    let mut tree = Tree::incremental(shelf(&[&[7], &[7]]));
    tree.transform::<Row>(&rules()).unwrap();
    assert_eq!(tree.root().copies(7), 0);

    let mut tree = Tree::incremental(shelf(&[&[7], &[7]]));
    let error = tree.transform::<Row>(&rules().checked(true)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnsafeRule);
    assert!(
        error
            .to_string()
            .starts_with("the rule `duplicate` at Book#1 is not safe: it no longer applies")
    );
    assert_eq!(tree.root().copies(7), 1);
}

#[test]
fn checking_finds_a_change_that_was_made_from_an_outdated_value() {
    let rules = Rules::new()
        .checked(true)
        .rule::<Book>("number", |book, edit| {
            if book.pages() == 0 {
                edit.replace(
                    book.id(),
                    Book {
                        pages: book.copies() as u32,
                    },
                );
            }
        });
    let error = Tree::incremental(shelf(&[&[0, 0]]))
        .transform::<Row>(&rules)
        .unwrap_err();
    assert!(error.to_string().contains("asks for another change"));
}

#[test]
fn a_rule_stays_within_its_subtree_and_its_changes_fit() {
    let mut tree = Tree::incremental(shelf(&[&[1]]));
    let rules = Rules::new().rule::<Book>("upward", |book, edit| {
        _ = edit.remove(book.parent().unwrap().id())
    });
    let error = tree.transform::<Row>(&rules).unwrap_err().to_string();
    assert!(error.starts_with(
        "the rule `upward` at Book#0 reaches outside that subtree with `remove(Row#0)`"
    ));
    let rules = Rules::new().rule::<Book>("twice", |book, edit| {
        _ = edit.remove(book.id()).remove(book.id())
    });
    let error = tree.transform::<Row>(&rules).unwrap_err().to_string();
    assert!(error.starts_with("the rule `twice` at Book#0 failed: cannot apply `remove(Book#0)`"));
    assert_eq!(tree.root().to_node(), shelf(&[&[1]]));
}

#[test]
fn rules_that_never_rest_are_stopped() {
    let mut tree = Tree::incremental(shelf(&[&[1]])).with_limits(Limits::default().nesting(100));
    let grow = Rules::new().rule::<Book>("grow", |book, edit| {
        _ = edit.set(book.id(), BookRef::PAGES, book.pages() + 1)
    });
    let error = tree.transform::<Row>(&grow.rounds(10)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(
        error
            .to_string()
            .starts_with("the rule `grow` at Book#0 still applies after 10 rounds")
    );
    let breed = Rules::new().rule::<Book>("breed", |book, edit| {
        _ = edit.insert_after(book.id(), book.to_node())
    });
    assert_eq!(
        tree.transform::<Row>(&breed).unwrap_err().kind(),
        ErrorKind::Limit
    );
}
