//! A panic in a token's own code leaves an edit whole, or not made.

use crate::support::panic_of;
use ag_runtime::prelude::*;
use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    /// How many calls of a token's code are left before one panics.
    static FUSE: Cell<Option<u32>> = const { Cell::new(None) };
    static ALIVE: Cell<i32> = const { Cell::new(0) };
}

fn tick(place: &str) {
    let left = FUSE.replace(FUSE.get().and_then(|left| left.checked_sub(1)));
    if left == Some(0) {
        // Without the panic hook, which would print hundreds of these.
        std::panic::resume_unwind(Box::new(place.to_owned()));
    }
}

#[derive(Debug)]
struct Bomb(u32);

fn bomb(number: u32) -> Bomb {
    ALIVE.set(ALIVE.get() + 1);
    Bomb(number)
}

impl Drop for Bomb {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
        tick("drop");
    }
}

impl PartialEq for Bomb {
    fn eq(&self, other: &Self) -> bool {
        tick("eq");
        self.0 == other.0
    }
}

impl Hash for Bomb {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        tick("hash");
        self.0.hash(hasher);
    }
}

#[derive(Node)]
struct Part {
    #[token]
    token: Bomb,
    parts: Vec<Part>,
}

#[aspect]
impl PartRef<'_> {
    #[syn_attr]
    fn numbers(self) -> Vec<u32> {
        let below = self.parts().iter().flat_map(PartRef::numbers);
        [self.token().0].into_iter().chain(below).collect()
    }
}

fn part(number: u32, below: &[u32]) -> Part {
    Part {
        token: bomb(number),
        parts: below.iter().map(|&it| part(it, &[])).collect(),
    }
}

#[test]
fn wherever_a_token_panics_the_tree_is_the_old_or_the_new() {
    let (old, new) = ([0, 1, 2, 3, 4, 5, 6], [10, 12, 13, 3, 15, 16, 4, 17]);
    let mut places = Vec::new();
    for fuse in 0.. {
        let parts = vec![part(1, &[]), part(2, &[]), part(3, &[4, 5]), part(6, &[])];
        let token = bomb(0);
        let mut tree = Tree::incremental(Part { token, parts });
        assert_eq!(tree.root().numbers(), old);
        let ids = Vec::from_iter(tree.all::<Part>().map(NodeRef::id));
        let mut edit = Edit::new();
        edit.set(ids[0], PartRef::TOKEN, bomb(10)).remove(ids[1]);
        edit.replace(ids[2], part(12, &[13]));
        edit.update(ids[3], part(3, &[15, 16, 4]));
        edit.set(ids[6], PartRef::TOKEN, bomb(17));

        FUSE.set(Some(fuse));
        let result = catch_unwind(AssertUnwindSafe(|| tree.apply(edit).unwrap()));
        FUSE.set(None);
        let place = result.err().map(|it| *it.downcast::<String>().unwrap());
        let is_made = matches!(place.as_deref(), None | Some("drop"));
        let expected = if is_made { &new[..] } else { &old };
        assert_eq!(tree.root().numbers(), expected, "{place:?}");
        assert_eq!(ALIVE.get(), expected.len() as i32);

        tree.update(part(0, &[20]));
        assert_eq!(tree.root().numbers(), [0, 20]);
        match place {
            Some(place) => places.push(place),
            None => break,
        }
    }
    places.sort();
    places.dedup();
    assert_eq!(places, ["drop", "eq", "hash"]);
}

#[test]
fn the_panic_of_a_drop_comes_once_the_edit_is_made() {
    let mut tree = Tree::new(part(0, &[1]));
    let id = tree.root().id();
    let mut edit = Edit::new();
    edit.set(id, PartRef::PARTS, vec![]);
    FUSE.set(Some(0));
    assert_eq!(panic_of(|| tree.apply(edit)), "drop");
    assert_eq!(tree.root().numbers(), [0]);
}
