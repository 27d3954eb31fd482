//! An input for each node, and a tracked function for each attribute.
//!
//! `global_min` is one query on the root, which is cheaper than one for each node.

use salsa::{Database, DatabaseImpl, Setter};

use super::input;
use crate::harness::on_two_threads;

#[salsa::input(singleton)]
struct Root {
    #[returns(copy)]
    top: Shape,
}

#[salsa::input]
struct Shape {
    #[returns(copy)]
    view: View,
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Leaf(i64),
    Fork(Shape, Shape),
}

#[salsa::tracked(returns(copy))]
fn min(db: &dyn Database, shape: Shape) -> i64 {
    match shape.view(db) {
        View::Leaf(value) => value,
        View::Fork(left, right) => min(db, left).min(min(db, right)),
    }
}

#[salsa::tracked(returns(copy))]
fn global_min(db: &dyn Database, root: Root) -> i64 {
    min(db, root.top(db))
}

#[salsa::tracked(returns(copy))]
fn total(db: &dyn Database, shape: Shape) -> i64 {
    match shape.view(db) {
        View::Leaf(value) => value - global_min(db, Root::get(db)),
        View::Fork(left, right) => total(db, left) + total(db, right),
    }
}

pub fn load(root: input::Root) -> DatabaseImpl {
    fn add(db: &DatabaseImpl, shape: input::Shape) -> Shape {
        let view = match shape {
            input::Shape::Leaf(value) => View::Leaf(value),
            input::Shape::Fork(left, right) => View::Fork(add(db, *left), add(db, *right)),
        };
        Shape::new(db, view)
    }
    let db = DatabaseImpl::new();
    Root::new(&db, add(&db, root.top));
    db
}

pub fn evaluate(db: &DatabaseImpl) -> i64 {
    total(db, Root::get(db).top(db))
}

pub fn evaluate_on_two(db: &DatabaseImpl) -> i64 {
    if let View::Fork(left, right) = Root::get(db).top(db).view(db) {
        for query in [min, total] {
            let (a, b) = (db.clone(), db.clone());
            on_two_threads(|| rayon::join(move || query(&a, left), move || query(&b, right)));
        }
    }
    evaluate(db)
}

/// Gives a function that sets a leaf, by its index, and evaluates again.
pub fn editor(mut db: DatabaseImpl) -> impl FnMut(usize, i64) -> i64 {
    let mut leaves = Vec::new();
    let mut pending = vec![Root::get(&db).top(&db)];
    while let Some(shape) = pending.pop() {
        match shape.view(&db) {
            View::Leaf(_) => leaves.push(shape),
            View::Fork(left, right) => pending.extend([right, left]),
        }
    }
    move |index, value| {
        leaves[index].set_view(&mut db).to(View::Leaf(value));
        evaluate(&db)
    }
}
