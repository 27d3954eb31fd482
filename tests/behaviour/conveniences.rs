//! What Rust programmers expect of the public types, and first mistakes at run time.

use crate::support::failure;
use ag_runtime::prelude::*;
use ag_runtime::{Error, ErrorKind, FieldId, Limits};
use std::collections::HashSet;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};

#[derive(Node)]
struct Shelf {
    books: Vec<Book>,
}

#[derive(Node)]
enum Book {
    Novel(u32, #[position] u32),
}

#[aspect]
trait Shelved<'t> {
    #[inh]
    fn height(self) -> u32;
}

#[aspect]
impl ShelfRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn sample(self) -> Book {
        Book::Novel(0, 0)
    }

    #[inh(child = books)]
    fn height(self) -> u32 {
        30
    }
}

fn shelf() -> Tree<Shelf> {
    let books = vec![Book::Novel(100, 1), Book::Novel(200, 2)];
    Tree::incremental(Shelf { books })
}

fn pages_at_places(tree: &Tree<Shelf>) -> Vec<String> {
    let mut texts = Vec::new();
    for book in &tree.root().books() {
        let BookView::Novel(pages, place) = book.view();
        texts.push(format!("{pages} at {place}"));
    }
    texts
}

#[test]
fn the_types_have_the_usual_traits() {
    fn usual<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    usual::<(Tree<Shelf>, SharedTree<Shelf>, Error, Limits)>();
    usual::<(ShelfRef, AnyRef, List<Book>, BookView, Id<Book>, AnyId)>();
    usual::<FieldId<Shelf, Vec<Book>>>();
    assert_eq!(HashSet::from([ShelfRef::BOOKS, ShelfRef::BOOKS]).len(), 1);
    assert_eq!(pages_at_places(&shelf()), ["100 at 1", "200 at 2"]);

    let tree = shelf();
    assert!(catch_unwind(|| tree.root().height()).is_err());
    assert_eq!(tree.root().books().first().unwrap().height(), 30);
}

#[test]
fn a_view_shows_its_fields_as_far_as_they_have_debug() {
    struct Ink;

    #[derive(Node)]
    enum Mark {
        Blank,
        Note {
            text: String,
            on: Book,
            #[token]
            ink: Ink,
            #[token]
            r#type: &'static str,
        },
    }

    let (text, on) = ("sic".into(), Book::Novel(100, 1));
    let tree = Tree::new(Mark::Note {
        text,
        on,
        ink: Ink,
        r#type: "margin",
    });
    assert_eq!(
        format!("{:?}", tree.root().view()),
        r#"Note { text: "sic", on: Book::Novel#0, ink: _, type: "margin" }"#
    );
    let book = tree.all::<Book>().next().unwrap();
    assert_eq!(format!("{:?}", book.view()), "Novel(100, 1)");
    assert_eq!(
        format!("{:?}", Tree::new(Mark::Blank).root().view()),
        "Blank"
    );
}

#[test]
fn a_chain_of_changes_goes_straight_to_apply() {
    let mut tree = shelf();
    let [first, second] = [0, 1].map(|index| tree.root().books().get(index).unwrap().id());
    tree.apply(Edit::new().remove(first)).unwrap();

    let mut edit = Edit::new();
    tree.apply(edit.set(second, BookRef::NOVEL_0, 250)).unwrap();
    assert!(edit.is_empty());
    assert_eq!(pages_at_places(&tree), ["250 at 2"]);
}

#[test]
fn a_missing_equation_says_which_child_is_not_covered() {
    let tree = shelf();
    let text = failure(ErrorKind::MissingEquation, || tree.root().sample().height());
    assert!(text.contains("which is in `sample` of Shelf#0"), "{text}");
    let text = failure(ErrorKind::MissingEquation, || tree.root().height());
    assert!(text.contains("hold only for its children"), "{text}");
}
