//! Loom models of the containers. `.ci/steps/20-loom` runs them.

use super::keys::Keys;
use super::pool::Lanes;
use super::{ADDED, Arguments, AtomicStack, Column, ErasedSlots, OnceBox, Pool, Published};
use crate::sync::UnsafeCell;
use loom::sync::Arc;

/// A value that loom fails for if it is read before its writing is published, or is leaked.
struct Watched {
    number: UnsafeCell<usize>,
    _allocation: loom::alloc::Track<()>,
}

// SAFETY: it is written only before it is shared, which is what the models check.
unsafe impl Sync for Watched {}

impl Watched {
    fn new(number: usize) -> Self {
        Self {
            number: UnsafeCell::new(number),
            _allocation: loom::alloc::Track::new(()),
        }
    }

    fn read(&self) -> usize {
        // SAFETY: nothing writes after `new`.
        self.number.with(|number| unsafe { *number })
    }
}

/// Runs `work` on two threads, and gives what they shared and their results.
fn on_two_threads<S: 'static, R: 'static>(shared: S, work: fn(&S, usize) -> R) -> (S, [R; 2]) {
    let shared = Arc::new(shared);
    let theirs = shared.clone();
    let other = loom::thread::spawn(move || work(&theirs, 1));
    let results = [work(&shared, 0), other.join().unwrap()];
    (Arc::try_unwrap(shared).ok().unwrap(), results)
}

#[test]
fn a_cell_has_one_winner_and_nobody_waits() {
    // In the head, and in a tail that the threads also race to make.
    for index in [0, ADDED] {
        loom::model(move || {
            let shared = (Column::<Watched>::new(1), index);
            let ((column, _), results) = on_two_threads(shared, |(column, index), thread| {
                if let Some(value) = column.get(*index) {
                    return (false, Some(value.read()));
                }
                match column.set(*index, Watched::new(thread)) {
                    Published::Won(value) => (true, Some(value.read())),
                    Published::Lost(value) => (false, Some(value.read())),
                    Published::Busy(_) => (false, None),
                }
            });
            let winner = column.get(index).unwrap().read();
            assert_eq!(results[winner], (true, Some(winner)));
            assert!([(false, Some(winner)), (false, None)].contains(&results[1 - winner]));
        });
    }
}

#[test]
fn a_once_box_gives_all_threads_one_value() {
    loom::model(|| {
        let (_, [first, second]) = on_two_threads(OnceBox::default(), |once, thread| {
            once.get_or_make(|| Watched::new(thread)).read()
        });
        assert_eq!(first, second);
    });
}

#[test]
fn erased_slots_give_all_threads_one_value() {
    loom::model(|| {
        let (_, [first, second]) =
            on_two_threads(ErasedSlots::<dyn Send>::new(1), |slots, thread| {
                // SAFETY: the place is used only with `Watched`.
                unsafe {
                    (slots.get(0)).unwrap_or_else(|| slots.set(0, Watched::new(thread), |it| it))
                }
                .read()
            });
        assert_eq!(first, second);
    });
}

#[test]
fn an_atomic_stack_loses_nothing() {
    loom::model(|| {
        let (mut stack, lent) = on_two_threads(AtomicStack::default(), |stack, thread| {
            [thread, thread + 2].map(|number| stack.push(Watched::new(number)).read())
        });
        assert_eq!(lent, [[0, 2], [1, 3]]);
        let mut kept: Vec<usize> = stack.drain().iter().map(Watched::read).collect();
        kept.sort_by_key(|number| number % 2);
        assert_eq!(kept, [0, 2, 1, 3]);
    });
}

#[test]
fn a_pool_hands_out_each_index_once() {
    loom::model(|| {
        let mut pool = Pool::default();
        let released = pool.take();
        pool.release(released);
        let (_, mut indices) = on_two_threads(pool, |pool, _| pool.take());
        indices.sort_unstable();
        assert_eq!(indices, [ADDED, ADDED + 1]);
    });
}

#[test]
fn a_lane_hands_out_each_index_once() {
    loom::model(|| {
        let (lanes, taken) =
            on_two_threads(Lanes::default(), |lanes, _| [(); 2].map(|()| lanes.take()));
        let distinct = std::collections::BTreeSet::from_iter(taken.concat());
        assert_eq!(distinct.len(), 4);
        assert!(
            distinct
                .iter()
                .all(|index| lanes.used().any(|it| it == *index))
        );
    });
}

#[test]
fn equal_arguments_at_two_nodes_are_stored_once() {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(2);
    model.check(|| {
        let (arguments, indices) = on_two_threads(Arguments::new(2), |arguments, node| {
            let (node, matches) = (node as u32, |it: &Watched| it.read() == 7);
            let insert =
                |vacancy| arguments.insert(vacancy, node, || 0, matches, || Watched::new(7));
            arguments.find(node, || 0, matches).unwrap_or_else(insert)
        });
        let [first, second] = indices.map(|index| arguments.resolve(index));
        assert_eq!((first.0, second.0), (0, 1));
        assert!(std::ptr::eq(first.1, second.1));
    });
}

#[test]
fn equal_keys_get_one_index_and_others_two() {
    fn intern(keys: &Keys<Watched>, number: usize) -> u32 {
        let matches = |key: &Watched| key.read() == number;
        let insert = |vacancy| keys.insert(vacancy, 0, matches, || Watched::new(number));
        let index = keys.find(0, 0, matches).unwrap_or_else(insert);
        assert_eq!(keys.resolve(index).1.read(), number);
        index
    }
    // All hashes are equal, so earlier keys move the race to the trie's root, to a branch, to the
    // overflow map, and to the chain behind it.
    for earlier in [0, 1, 4, 5] {
        for distance in [0, 1] {
            let mut model = loom::model::Builder::new();
            model.preemption_bound = Some(3);
            model.check(move || {
                let keys = Keys::new(1);
                (0..earlier).for_each(|number| _ = intern(&keys, 100 + number));
                let ((keys, _), indices) =
                    on_two_threads((keys, distance), |(keys, distance), thread| {
                        intern(keys, thread * distance)
                    });
                assert_eq!(indices[0] == indices[1], distance == 0);
                assert_eq!([intern(&keys, 0), intern(&keys, distance)], indices);
            });
        }
    }
}
