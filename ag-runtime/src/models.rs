//! Loom models of whole queries. `.ci/steps/20-loom` runs them.

use crate::prelude::*;
use crate::tree::Draft;
use std::fmt::Debug;
use std::sync::Arc;

/// Queries on the first make the arrays, so that the race on the second is about values.
#[derive(Node)]
struct Models(Model, Model);

#[derive(Node)]
struct Model;

#[derive(Node)]
struct Made(u32);

#[aspect]
impl<'t> ModelRef<'t> {
    #[syn_attr]
    #[higher_order]
    fn made(self) -> Made {
        Made(7)
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn left(self) -> u32 {
        self.right() | 1
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn right(self) -> u32 {
        self.relayed() | 2
    }

    #[syn_attr(by_ref)]
    fn copy(self) -> u32 {
        self.left()
    }

    fn relayed(self) -> u32 {
        *self.copy()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn negated(self) -> u32 {
        self.negated() | (3 - self.left())
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn climbing(self) -> u32 {
        (self.climbing() + 1).min(18)
    }

    /// Alone, each body would give one more than the other.
    #[syn_attr]
    #[circular(recover = 9)]
    fn hen(self) -> u32 {
        self.egg() + 1
    }

    #[syn_attr]
    #[circular(recover = 9)]
    fn egg(self) -> u32 {
        self.hen() + 1
    }

    #[syn_attr]
    #[circular(bottom = None)]
    fn best(self) -> Option<MadeRef<'t>> {
        Some(self.candidate())
    }

    #[syn_attr]
    #[higher_order]
    fn candidate(self) -> Made {
        Made(self.best().is_some().into())
    }
}

#[derive(Node)]
struct Source;

#[derive(Node)]
struct Both(Made, Made);

#[aspect]
impl SourceRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn both(self) -> Both {
        Both(Made(7), Made(1))
    }
}

fn spawn<R: Send + 'static>(work: impl FnOnce() -> R + Send + 'static) -> impl FnOnce() -> R {
    // Loom's own stacks are far too small for an unoptimized query.
    let builder = loom::thread::Builder::new().stack_size(1 << 15);
    let thread = builder.spawn(work).unwrap();
    || thread.join().unwrap()
}

fn model(preemptions: usize) -> loom::model::Builder {
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(preemptions);
    model.max_branches = 10_000;
    model
}

type Query<R> = fn(ModelRef<'_>) -> R;

/// Two threads run a query each, in every order with so many preemptions. Both must give one
/// result, as must the same queries afterwards.
fn agree<R: PartialEq + Debug + Send + 'static>(preemptions: usize, queries: [Query<R>; 2]) {
    model(preemptions).check(move || {
        spawn(move || {
            let tree = Arc::new(Tree::new(Models(Model, Model)));
            queries.iter().for_each(|query| _ = query(tree.root()._0()));
            let theirs = tree.clone();
            let other = spawn(move || queries[1](theirs.root()._1()));
            let own = queries[0](tree.root()._1());
            assert_eq!(other(), own);
            assert!(queries.iter().all(|query| query(tree.root()._1()) == own));
        })();
    });
}

fn holding(number: u32, node: MadeRef<'_>) -> Id<Made> {
    assert_eq!(node._0(), number);
    assert!(node.enclosing::<Model>().is_some());
    node.id()
}

#[test]
fn threads_agree_on_one_graft() {
    agree(3, [|model| holding(7, model.made()); 2]);
}

#[test]
fn threads_that_enter_a_cycle_at_different_points_get_its_fixed_point() {
    let left: Query<()> = |model| assert_eq!(model.left(), 3);
    agree(1, [left, |model| assert_eq!(model.right(), 3)]);
    agree(1, [left, |model| assert_eq!(model.relayed(), 3)]);
}

#[test]
fn a_half_published_component_is_not_negated_too_early() {
    let right: Query<()> = |model| assert_eq!(model.right(), 3);
    agree(1, [right, |model| assert_eq!(model.negated(), 0)]);
}

#[test]
fn a_member_of_a_half_published_cycle_still_recovers() {
    let hen: Query<()> = |model| assert_eq!(model.hen(), 9);
    agree(2, [hen, |model| assert_eq!(model.egg(), 9)]);
}

#[test]
fn threads_that_exchange_approximations_get_the_fixed_point() {
    agree(1, [|model| assert_eq!(model.climbing(), 18); 2]);
}

#[test]
fn a_circular_reference_is_to_the_graft_that_wins() {
    let best: Query<_> = |model| holding(1, model.best().unwrap());
    agree(1, [best, |model| holding(1, model.candidate())]);
}

/// The store is patched directly, since with the dependency graph there are too many orders to try.
#[test]
fn threads_that_patch_one_tree_see_its_new_values_under_its_old_ids() {
    fn read(both: BothRef<'_>) -> [(Id<Made>, u32); 2] {
        [both._0(), both._1()].map(|made| (made.id(), made._0()))
    }
    fn patch_and_read(tree: &Tree<Source>) -> [(Id<Made>, u32); 2] {
        let both = tree.root().both();
        let (store, top) = (both.any().store(), both.any().key);
        let draft = Draft::new(store, |loader| {
            Box::new(loader.node(Both(Made(7), Made(2)), store.link(top)))
        });
        store.patch(store.graft_around(top).unwrap(), draft);
        read(both)
    }
    model(1).check(|| {
        spawn(|| {
            let tree = Arc::new(Tree::new(Source));
            let ([kept, (changed, _)], theirs) = (read(tree.root().both()), tree.clone());
            let other = spawn(move || patch_and_read(&theirs));
            assert_eq!([patch_and_read(&tree), other()], [[kept, (changed, 2)]; 2]);
        })();
    });
}
