//! Handles in variables, collections and closures, and through methods that the macro does not know.
//! A read that it missed would run an equation again, on demand, so the runs are counted.

use std::cell::Cell;

use ag_runtime::prelude::*;

use super::several;
use crate::support::cases;
use forms::{Leaf, Other, Row};

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

fn count_run() {
    RUNS.set(RUNS.get() + 1);
}

macro_rules! twice {
    ($value:expr) => {
        $value + $value
    };
}

macro_rules! idioms {
    ($($name:ident($this:ident) -> $ty:ty $body:block)*) => {
        #[ordered(root = Row)]
        #[allow(clippy::all)]
        mod forms {
            use std::cell::RefCell;
            use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
            use std::iter::once;

            use ag_runtime::prelude::*;
            use rayon::prelude::*;

            #[derive(Node)]
            pub struct Row {
                pub head: Leaf,
                pub tail: Option<Leaf>,
                pub cells: Vec<Leaf>,
                pub other: Other,
            }

            #[derive(Node)]
            pub struct Leaf(pub u32);

            #[derive(Node)]
            pub enum Other {
                Nothing,
                Some(Leaf),
            }

            struct Pair<'t> {
                first: LeafRef<'t>,
                weight: u32,
            }

            impl<'t> From<LeafRef<'t>> for Pair<'t> {
                fn from(first: LeafRef<'t>) -> Self {
                    Self { first, weight: first.size() }
                }
            }

            fn twofold(leaf: LeafRef<'_>) -> u32 {
                2 * leaf.size()
            }

            #[aspect]
            pub trait Everywhere<'t> {
                #[syn_attr]
                fn nodes(self) -> usize {
                    super::count_run();
                    1 + self.children().map(|it| it.nodes()).sum::<usize>()
                }
            }

            #[aspect]
            impl LeafRef<'_> {
                #[syn_attr]
                fn size(self) -> u32 {
                    super::count_run();
                    self._0()
                }

                /// Containers have a method of this name too.
                #[syn_attr(by_ref)]
                fn len(self) -> String {
                    super::count_run();
                    self._0().to_string()
                }
            }

            #[aspect]
            impl OtherRef<'_> {
                /// Its namesake has another type.
                #[syn_attr]
                fn size(self) -> u64 {
                    super::count_run();
                    match self.view() {
                        OtherView::Nothing => 100,
                        OtherView::Some(leaf) => once(leaf).map(|it| u64::from(it.size())).sum(),
                    }
                }
            }

            #[aspect]
            impl<'t> RowRef<'t> {
                $(#[syn_attr] pub fn $name($this) -> $ty $body)*
            }

            pub fn check(root: RowRef<'_>, result: Evaluation) {
                $(assert_eq!(result.$name, root.$name(), stringify!($name));)*
            }
        }
    };
}

idioms! {
    collected(self) -> u32 {
        let cells: Vec<_> = self.cells().iter().collect();
        cells.iter().map(|cell| cell.size()).sum::<u32>() + cells.last().map_or(0, |it| it.size())
    }
    chained(self) -> u32 {
        std::iter::once(self.head()).chain(self.tail()).map(|cell| cell.size()).sum()
    }
    required(self) -> Result<u32, String> {
        let last = self.cells().last().ok_or_else(|| "no cells".to_owned())?;
        Ok(self.tail().ok_or("no tail")?.size() + last.size())
    }
    in_an_error(self) -> u32 {
        match self.tail().ok_or(self.head()).map(|it| it.size() * 2) {
            Ok(size) => size,
            Err(head) => head.size(),
        }
    }
    bound_closures(self) -> u32 {
        let twice = |cell: LeafRef| cell.size() * 2;
        let pick = |place| self.cells().get(place);
        let size = LeafRef::size;
        self.cells().iter().map(twice).sum::<u32>() + twice(self.head()) + pick(1).map_or(0, size)
    }
    boxed_closures(self) -> u32 {
        let all: [Box<dyn Fn(LeafRef<'_>) -> u32>; 2] =
            [Box::new(|it| it.size()), Box::new(|it| it.len().len() as u32)];
        all.iter().map(|measure| measure(self.head())).sum()
    }
    assigned(self) -> (u32, Option<u32>) {
        let (mut last, mut best) = (self.head(), None);
        for cell in self.cells() {
            if best.is_none_or(|best: LeafRef<'_>| best.size() < cell.size()) {
                best = Some(cell);
            }
            last = cell;
        }
        (last.size(), best.map(|it| it.size()))
    }
    assigned_later(self) -> u32 {
        let (chosen, mut other);
        if self.cells().is_empty() { chosen = self.head() } else { chosen = self.cells().first().unwrap() }
        other = chosen;
        std::mem::swap(&mut other, &mut self.tail().unwrap_or(chosen));
        chosen.size() * 10 + other.size()
    }
    pushed(self) -> Vec<usize> {
        let mut stack = Vec::new();
        stack.push(self.head());
        stack.extend(self.cells());
        let mut sizes = vec![stack.len(), stack[0].len().len()];
        while let Some(top) = stack.pop() {
            sizes.push(top.size() as usize);
        }
        sizes
    }
    sorted(self) -> Vec<u32> {
        let mut cells = Vec::from_iter(self.cells());
        cells.sort_by_key(|it| std::cmp::Reverse(it.size()));
        cells.retain(|it| it.size() != 3);
        cells.windows(2).map(|pair| pair[0].size() - pair[1].size()).collect()
    }
    in_maps(self) -> Vec<u32> {
        let mut groups: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for cell in self.cells() {
            let group = groups.entry(cell.size() % 3).or_default();
            group.push(cell);
        }
        let by_place: HashMap<_, _> = self.cells().iter().enumerate().collect();
        let sums = groups.values().map(|it| it.iter().map(|it| it.size()).sum());
        sums.chain(by_place.get(&1).map(|it| it.size())).collect()
    }
    in_other_containers(self) -> u32 {
        let (mut queue, seen) = (VecDeque::from([self.head()]), RefCell::new(HashSet::new()));
        queue.extend(self.tail());
        queue.drain(..).for_each(|it| _ = seen.borrow_mut().insert(it));
        seen.into_inner().iter().map(|it| it.size()).sum()
    }
    in_a_struct(self) -> u32 {
        let first = self.tail().unwrap_or(self.head());
        let pair = Pair { first, weight: self.head().size() };
        let Pair { first: again, .. } = pair;
        pair.first.size() * pair.weight + again.size()
    }
    of_two_types(self) -> u64 {
        let both = Box::new((self.head(), self.other()));
        let inner = matches!(both.1.view(), OtherView::Some(_));
        u64::from(both.0.size()) + both.1.size() + u64::from(inner)
    }
    folded(self) -> (u32, Option<u32>, u32) {
        let larger = self.cells().iter().fold(self.head(), |a, b| if a.size() < b.size() { b } else { a });
        let reduced = self.cells().iter().reduce(|a, b| if a.size() < b.size() { a } else { b });
        let (even, _): (Vec<_>, Vec<_>) = self.cells().iter().partition(|it| it.size() % 2 == 0);
        (larger.size(), reduced.map(LeafRef::size), even.into_iter().map(LeafRef::size).sum())
    }
    scanned(self) -> Vec<u32> {
        let gaps = self.cells().iter().scan(None, |before: &mut Option<LeafRef<'_>>, cell| {
            Some(before.replace(cell).map_or(0, |it| it.size()) + cell.size())
        });
        gaps.collect()
    }
    broken_out(self) -> u32 {
        let mut rest = self.cells().iter();
        let found = loop {
            match rest.next() {
                Some(cell) if cell.size() > 4 => break cell,
                Some(_) => {}
                None => break self.head(),
            }
        };
        found.size() + (found.size() > 2).then(|| self.head()).map_or(0, |it| it.size())
    }
    sliced(self) -> u32 {
        let cells = self.cells().iter().collect::<Vec<_>>();
        match cells.as_slice() {
            [first, .., last] => first.size() * 10 + last.size(),
            _ => cells.get(..1).map_or(0, |it| it.iter().map(|it| it.size()).sum()),
        }
    }
    all_or_none(self) -> Option<u32> {
        let all: Option<Vec<_>> = [self.tail(), self.cells().first()].into_iter().collect();
        Some(all?.iter().map(|it| it.size()).sum())
    }
    as_pointers(self) -> u32 {
        let size: fn(LeafRef<'t>) -> u32 = LeafRef::size;
        let either = if self.tail().is_some() { LeafRef::size } else { twofold };
        let each = [LeafRef::size, twofold].iter().map(|measure| measure(self.head())).sum::<u32>();
        size(self.head()) + 10 * either(self.head()) + 100 * each
    }
    converted(self) -> Vec<u32> {
        let pairs = self.cells().iter().map(Pair::from).chain([Pair::from(self.head())]);
        pairs.map(|pair| pair.weight).collect()
    }
    as_steps(self) -> u32 {
        let mut rest = self.cells().iter().peekable();
        let steps = std::iter::from_fn(|| Some((rest.next()?, rest.peek().copied())));
        steps.filter_map(|(cell, next)| cell.size().checked_sub(next?.size())).sum()
    }
    in_a_macro(self) -> u32 {
        twice!(self.head().size())
    }
    in_parallel(self) -> u32 {
        self.cells().par_iter().map(|it| it.size()).sum()
    }
}

#[test]
fn each_idiom_is_followed() {
    cases(200, |rng| {
        let leaf = |rng: &mut fastrand::Rng| Leaf(rng.u32(0..12));
        let tree = Tree::new(Row {
            head: leaf(rng),
            tail: rng.bool().then(|| leaf(rng)),
            cells: several(rng, 5, leaf),
            other: (rng.bool().then(|| leaf(rng))).map_or(Other::Nothing, Other::Some),
        });
        let leaves = tree.all::<Leaf>().count();
        RUNS.set(0);
        let result = forms::evaluate(tree.root());
        // Three attributes of each leaf, two of `other`, and one of the root.
        assert_eq!(RUNS.get(), 3 * leaves + 3);
        assert_eq!(result.nodes, leaves + 2);
        forms::check(tree.root(), result);
    });
}
