//! Loading the items of a list one by one gives the tree that loading it whole does.

use crate::support::failure;
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;

#[derive(Node, Debug, PartialEq)]
enum Book {
    Parts(Vec<Page>, Vec<Page>),
    Blank,
}

#[derive(Node, Debug, PartialEq)]
struct Page {
    number: u32,
    notes: Vec<Page>,
}

#[aspect]
impl BookRef<'_> {
    #[coll(op = Vec::push)]
    fn contents(self) -> Vec<(u32, Option<usize>)>;
}

#[aspect]
impl PageRef<'_> {
    #[contributes(BookRef::contents)]
    fn as_entry(self) -> (u32, Option<usize>) {
        (self.number(), self.list_index())
    }
}

fn pages(numbers: std::ops::Range<u32>) -> Vec<Page> {
    let page = |number, notes| Page { number, notes };
    numbers
        .map(|number| page(number, vec![page(100 + number, vec![])]))
        .collect()
}

#[test]
fn items_go_at_the_end_of_any_list() {
    let part = || Book::Parts(pages(0..2), pages(10..12));
    let lists = [
        (
            BookRef::PARTS_0,
            2..5,
            Book::Parts(pages(0..5), pages(10..12)),
        ),
        (
            BookRef::PARTS_1,
            12..15,
            Book::Parts(pages(0..2), pages(10..15)),
        ),
    ];
    for (list, more, whole) in lists {
        let whole = Tree::new(whole);
        for load in [Tree::new_with_items, Tree::incremental_with_items] {
            let mut tree = load(part(), list, pages(more.clone()));
            assert_eq!(tree.root().to_node(), whole.root().to_node());
            assert_eq!(tree.root().contents(), whole.root().contents());
            assert!(
                tree.all::<Page>()
                    .map(PageRef::number)
                    .eq(whole.all::<Page>().map(PageRef::number))
            );

            tree.update(part());
            assert_eq!(tree.root().contents(), Tree::new(part()).root().contents());
        }
    }
}

#[test]
fn a_list_of_another_variant_is_refused() {
    let load = || Tree::new_with_items(Book::Blank, BookRef::PARTS_0, pages(0..1));
    assert!(failure(ErrorKind::Edit, load).contains("Book::Blank"));
}
