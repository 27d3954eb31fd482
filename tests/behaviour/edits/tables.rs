//! Tables that grow and shrink.

use crate::support::cases;
use ag_runtime::prelude::*;

#[derive(Node)]
struct Log {
    entries: Vec<Entry>,
}

#[derive(Node)]
struct Entry {
    text: String,
}

fn entry(number: usize) -> Entry {
    let text = number.to_string();
    Entry { text }
}

fn log(len: usize) -> Tree<Log> {
    let entries = (0..len).map(entry).collect();
    Tree::incremental(Log { entries })
}

#[test]
fn appending_does_not_go_through_the_list() {
    let mut tree = log(100_000);
    let root = tree.root().id();
    let mut append = |at| tree.apply(Edit::new().insert(root, LogRef::ENTRIES, at, entry(at)));
    // Each array doubles once.
    (100_000..100_002).try_for_each(&mut append).unwrap();
    let used = allocation_counter::measure(|| (100_002..100_011).try_for_each(append).unwrap());
    assert!(used.bytes_total < 100_000, "{used:?}");
    let last = tree.root().entries().last().unwrap();
    assert_eq!((last.text(), last.list_index()), ("100010", Some(100_010)));
}

#[test]
fn memory_comes_back_whichever_nodes_stay() {
    for kept in [0, 10_000, 19_999] {
        let mut tree = log(20_000);
        let freed = allocation_counter::measure(|| {
            let mut edit = Edit::new();
            for entry in tree
                .all::<Entry>()
                .filter(|it| it.list_index() != Some(kept))
            {
                edit.remove(entry.id());
            }
            tree.apply(edit).unwrap();
        });
        // A node takes 36 bytes: its text, its link, its order and its place in the list.
        assert!(-freed.bytes_current > 20_000 * 30, "{freed:?}");
        assert_eq!(
            tree.root().entries().last().unwrap().text(),
            kept.to_string()
        );
    }
}

#[test]
fn ids_outlast_any_shrinking_and_growing() {
    cases(10, |rng| {
        let mut tree = log(300);
        let mut model = Vec::from_iter(0..300);
        let (mut gone, mut fresh) = (Vec::new(), 300..);
        for _ in 0..15 {
            let before = Vec::from_iter(tree.all::<Entry>().map(NodeRef::id));
            let (share, mut edit) = (rng.choice([0, 50, 97]).unwrap(), Edit::new());
            let mut kept = Vec::new();
            for (id, number) in before.into_iter().zip(std::mem::take(&mut model)) {
                if rng.u8(..100) < share {
                    edit.remove(id);
                    gone.push(id);
                } else {
                    model.push(if rng.bool() {
                        number
                    } else {
                        fresh.next().unwrap()
                    });
                    edit.update(id, entry(model[kept.len()]));
                    kept.push(id);
                }
            }
            for number in fresh.by_ref().take(rng.choice([0, 3, 400]).unwrap()) {
                edit.insert(tree.root().id(), LogRef::ENTRIES, 0, entry(number));
                model.insert(model.len() - kept.len(), number);
            }
            tree.apply(edit).unwrap();
            assert!(gone.iter().all(|&id| tree.get(id).is_none()));
            assert!(kept.iter().all(|&id| tree.get(id).is_some()));
            assert_eq!(tree.root().entries().len(), model.len());
            for (index, (entry, number)) in tree.root().entries().iter().zip(&model).enumerate() {
                assert_eq!(
                    (entry.text(), entry.list_index()),
                    (&*number.to_string(), Some(index))
                );
            }
        }
    });
}
