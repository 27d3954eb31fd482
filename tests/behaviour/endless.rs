//! What would never end is named soon, and gives its memory back.

use crate::support::{both, failure};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits, catch};
use std::collections::HashSet;
use std::sync::{Arc, OnceLock, Weak};

type Files = OnceLock<Vec<Tree<Module>>>;

#[derive(Node)]
struct Module {
    import: Option<usize>,
    #[token]
    files: Weak<Files>,
}

#[aspect]
impl ModuleRef<'_> {
    fn imported(self, ask: fn(ModuleRef<'_>) -> usize) -> usize {
        let files = self.files().upgrade().unwrap();
        (self.import()).map_or(0, |it| ask(files.get().unwrap()[it].root()) + 1)
    }

    #[syn_attr]
    fn depth(self) -> usize {
        self.imported(|it| it.depth())
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn circular_depth(self) -> usize {
        self.imported(|it| it.circular_depth())
    }
}

fn project(load: fn(Module) -> Tree<Module>, imports: &[Option<usize>]) -> Arc<Files> {
    let files = Arc::new(Files::new());
    let module = |&import| Module {
        import,
        files: Arc::downgrade(&files),
    };
    files.get_or_init(|| imports.iter().map(module).map(load).collect());
    files
}

#[test]
fn a_cycle_through_other_trees_is_a_cycle() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let queries: [fn(ModuleRef<'_>) -> usize; 2] = [|it| it.depth(), |it| it.circular_depth()];
    for load in [Tree::new, Tree::incremental] {
        for (length, query) in [1, 2, 50]
            .into_iter()
            .flat_map(|n| queries.map(|it| (n, it)))
        {
            let files = project(
                load,
                &Vec::from_iter((1..=length).map(|it| Some(it % length))),
            );
            let fail = || {
                let error = catch(|| query(files.get().unwrap()[0].root())).unwrap_err();
                assert_eq!(
                    (error.kind(), error.cycle().len()),
                    (ErrorKind::Cycle, length)
                );
                assert!(error.to_string().ends_with("into one tree"), "{error}");
            };
            fail();
            pool.install(fail);
        }
    }
}

#[test]
fn a_long_chain_of_trees_is_no_cycle() {
    let imports = Vec::from_iter((1..=300).map(|it| (it < 300).then_some(it)));
    let files = project(Tree::new, &imports);
    let first = files.get().unwrap()[0].root();
    assert_eq!((first.depth(), first.circular_depth()), (299, 299));
}

#[derive(Node)]
struct Top;

/// Its hash tells no two apart.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Key(u32);

impl std::hash::Hash for Key {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug, PartialEq)]
struct Opaque(f64);

#[aspect]
impl TopRef<'_> {
    #[syn_attr(uncached)]
    fn rotate(self, text: &str, step: u8) -> u32 {
        self.rotate(text, (step + 1) % 3)
    }

    #[syn_attr(uncached)]
    fn count_down(self, key: Key) -> u32 {
        (key.0.checked_sub(1)).map_or(0, |it| self.count_down(Key(it)) + 1)
    }

    #[syn_attr]
    fn lengthen(self, text: &str) -> u32 {
        self.lengthen(&format!("{text}x"))
    }

    #[syn_attr]
    #[circular(bottom = 0)]
    fn lengthen_on_cycles(self, text: &str) -> u32 {
        self.lengthen_on_cycles(text) | self.lengthen_on_cycles(&format!("{text}x"))
    }

    #[syn_attr]
    #[circular(recover = 0)]
    fn double_or_recover(self, text: &str) -> u32 {
        self.double_or_recover(&text.repeat(2))
    }

    #[syn_attr]
    #[circular(bottom = Vec::new())]
    fn pushed(self, most: usize) -> Vec<u64> {
        let mut list = self.pushed(most);
        list.extend((list.len() < most).then_some(0));
        list
    }

    #[syn_attr]
    #[circular(bottom = vec![0])]
    fn doubled(self) -> Vec<u64> {
        self.doubled().repeat(2)
    }

    #[syn_attr]
    #[circular(bottom = HashSet::new())]
    fn gathered(self) -> HashSet<String> {
        let mut set = self.gathered();
        set.insert(format!("{:5000}", set.len()));
        set
    }

    #[syn_attr]
    #[circular(bottom = Opaque(0.0))]
    fn not_a_number(self) -> Opaque {
        Opaque(self.not_a_number().0 + f64::NAN)
    }
}

#[test]
fn uncached_calls_are_a_cycle_just_if_their_arguments_come_back() {
    for tree in both(|| Top) {
        for text in ["short".into(), "long".repeat(10_000)] {
            let error = catch(|| tree.root().rotate(&text, 0)).unwrap_err();
            assert_eq!((error.kind(), error.cycle().len()), (ErrorKind::Cycle, 3));
        }
        assert_eq!(tree.root().count_down(Key(20_000)), 20_000);
    }
}

#[test]
fn a_value_that_grows_for_ever_fails_long_before_the_limit_on_rounds() {
    let tree = Tree::new(Top).with_limits(Limits::default().memory(64 << 20));
    let queries: [fn(TopRef<'_>) -> usize; 3] = [
        |top| top.pushed(usize::MAX).len(),
        |top| top.doubled().len(),
        |top| top.gathered().len(),
    ];
    for query in queries {
        let text = failure(ErrorKind::NoFixedPoint, || query(tree.root()));
        let rounds = text.split("it still grows after ").nth(1).unwrap();
        let rounds: u32 = rounds.split(' ').next().unwrap().parse().unwrap();
        assert!(rounds < 20_000 && text.len() < 500, "{text}");
    }
    assert_eq!(tree.root().pushed(10_000).len(), 10_000);
    let tree = tree.with_limits(Limits::default().rounds(1_000_000));
    assert_eq!(tree.root().pushed(20_000).len(), 20_000);
}

#[test]
fn a_value_that_differs_from_itself_is_named_at_once() {
    let text = failure(ErrorKind::NoFixedPoint, || {
        Tree::new(Top).root().not_a_number()
    });
    assert!(
        text.contains("(Opaque(NaN)) is not equal to itself"),
        "{text}"
    );
}

#[test]
fn a_failed_query_keeps_none_of_its_arguments() {
    let queries: [fn(TopRef<'_>) -> u32; 3] = [
        |top| top.lengthen("x"),
        |top| top.lengthen_on_cycles("x"),
        |top| top.double_or_recover("x"),
    ];
    let limited =
        || both(|| Top).map(|it| it.with_limits(Limits::default().depth(2000).memory(64 << 20)));
    for query in queries {
        let fail = |tree: &Tree<Top>| drop(failure(ErrorKind::Limit, || query(tree.root())));
        // A thread keeps its solver's buffers for the next query, of any tree.
        limited().take(1).for_each(|tree| fail(&tree));
        for tree in limited() {
            let held = allocation_counter::measure(|| fail(&tree));
            assert!(
                held.bytes_max > 1_000_000 && held.bytes_current < 200_000,
                "{held:?}"
            );
        }
    }
}
