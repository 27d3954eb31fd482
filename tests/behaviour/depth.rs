//! Deep trees and long cycles, on a stack of 2 MiB.
//!
//! With `AG_TEST_SCALE=20`, as in CI, trees are 1,000,000 deep and cycles go through 200,000
//! nodes. Anything worse than linear time would not end.

use crate::support::{both, failure, on_small_stack, scale};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;

fn depth() -> u64 {
    50_000 * scale().min(20)
}

fn length() -> usize {
    depth() as usize / 5
}

#[derive(Node)]
struct Top {
    sum: Sum,
}

#[derive(Node)]
struct Sum {
    rest: Option<Box<Sum>>,
}

#[aspect]
trait Above<'t> {
    #[inh]
    fn level(self) -> u64;

    #[inh]
    fn base(self) -> u64;
}

#[aspect]
impl TopRef<'_> {
    #[inh(child = _)]
    fn level(self) -> u64 {
        1
    }

    #[inh(child = sum)]
    fn base(self) -> u64 {
        7
    }

    #[syn_attr]
    #[higher_order]
    fn copy(self) -> Sum {
        self.sum().to_node()
    }

    #[inh(child = copy)]
    fn base(self) -> u64 {
        8
    }

    #[coll(op = |count, one| *count += one, item = u64)]
    fn count(self) -> u64;
}

#[aspect]
impl SumRef<'_> {
    #[syn_attr]
    fn total(self) -> u64 {
        1 + self.rest().map_or(0, SumRef::total)
    }

    #[syn_attr]
    fn total_in_jobs(self) -> u64 {
        let (rest, own) = rayon::join(|| self.rest().map_or(0, SumRef::total_in_jobs), || 1);
        rest + own
    }

    #[inh(child = rest)]
    fn level(self) -> u64 {
        self.level() + 1
    }

    #[contributes(TopRef::count)]
    fn as_one(self) -> u64 {
        1
    }
}

fn deep() -> Top {
    let wrap = |rest, _| Sum {
        rest: Some(Box::new(rest)),
    };
    let sum = (1..depth()).fold(Sum { rest: None }, wrap);
    Top { sum }
}

#[test]
fn a_deep_tree_is_loaded_evaluated_and_dropped() {
    on_small_stack(|| {
        for tree in both(deep) {
            let leaf = tree.all::<Sum>().next_back().unwrap();
            assert_eq!(tree.root().sum().total(), depth());
            assert_eq!(leaf.level(), depth());
            assert_eq!(tree.root().count(), depth());
            assert_eq!(leaf.ancestors().count() as u64, depth());
        }
    });
}

#[test]
fn each_node_of_a_deep_copy_finds_what_is_above_it() {
    on_small_stack(|| {
        for tree in both(deep) {
            let (top, copy) = (tree.root(), tree.root().copy());
            let nodes: Vec<_> = copy.descendants().collect();
            assert_eq!(nodes.len() as u64, depth() - 1);
            for node in nodes.into_iter().rev() {
                assert_eq!((node.base(), node.enclosing::<Top>()), (8, Some(top)));
            }
        }
    });
}

#[test]
fn a_deep_tree_is_evaluated_through_rayon() {
    both(deep).for_each(|tree| assert_eq!(tree.root().sum().total_in_jobs(), depth()));
}

/// The rule at its end is first reached by a copy, on a stack segment that the copy made.
#[derive(Node)]
enum Chain {
    Link(Box<Chain>),
    Open,
    Closed(u64),
}

#[aspect]
impl ChainRef<'_> {
    #[syn_attr]
    #[higher_order]
    fn copy(self) -> Chain {
        self.to_node()
    }

    #[syn_attr]
    fn count_down(self, from: u64) -> u64 {
        from.checked_sub(1).map_or(0, |it| self.count_down(it) + 1)
    }

    #[rewrite]
    fn close(self) -> Option<Chain> {
        let is_last = self.children().len() == 0;
        (is_last && matches!(self.view(), ChainView::Open))
            .then(|| Chain::Closed(self.count_down(30_000)))
    }
}

#[test]
fn a_deep_copy_may_lead_to_deep_recursion() {
    on_small_stack(|| {
        let tree = Tree::new((0..30_000).fold(Chain::Open, |rest, _| Chain::Link(rest.into())));
        let last = tree.root().copy().descendants().last().unwrap();
        let last = last.cast::<Chain>().unwrap().view();
        assert!(matches!(last, ChainView::Closed(30_000)));
    });
}

#[derive(Node)]
struct Ring {
    links: Vec<Link>,
}

#[derive(Node)]
struct Link;

#[aspect]
impl<'t> LinkRef<'t> {
    fn step(self, forward: isize) -> LinkRef<'t> {
        let links = self.enclosing::<Ring>().unwrap().links();
        let place = (self.list_index().unwrap() + links.len()).strict_add_signed(forward);
        links.get(place % links.len()).unwrap()
    }

    fn is_first(self) -> bool {
        self.list_index() == Some(0)
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn is_lit(self) -> bool {
        self.step(1).is_lit() | self.step(-1).is_lit() | self.is_first()
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn laps(self) -> u32 {
        (self.step(1).relayed() + 1).min(2)
    }

    #[syn_attr]
    fn relayed(self) -> u32 {
        if self.is_first() {
            self.laps()
        } else {
            self.step(1).relayed()
        }
    }

    #[syn_attr]
    fn undeclared(self) -> u32 {
        self.step(1).undeclared()
    }
}

fn ring() -> Ring {
    let links = (0..length()).map(|_| Link).collect();
    Ring { links }
}

#[test]
fn a_long_cycle_of_circular_attributes() {
    on_small_stack(|| both(ring).for_each(|tree| assert!(tree.all::<Link>().all(LinkRef::is_lit))));
}

#[test]
fn a_long_cycle_with_one_circular_attribute() {
    on_small_stack(|| {
        for tree in both(ring) {
            assert_eq!(tree.root().links().get(1).unwrap().relayed(), 2);
            assert!(tree.all::<Link>().all(|link| link.relayed() == 2));
        }
    });
}

#[test]
fn a_long_cycle_with_none() {
    on_small_stack(|| {
        for tree in both(ring) {
            let first = tree.root().links().first().unwrap();
            let text = failure(ErrorKind::Cycle, || first.undeclared());
            assert!(
                text.contains(&format!("… {} more …", length() - 12)),
                "{text}"
            );
        }
    });
}
