//! Memory levels off in a long run.

use super::change;
use ag_runtime::prelude::*;

#[derive(Node)]
struct Block {
    variables: Vec<Variable>,
}

#[derive(Node)]
struct Variable {
    name: String,
    alias_of: Option<Alias>,
}

#[derive(Node)]
struct Alias {
    name: String,
}

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr]
    fn lookup(self, name: &str) -> Option<VariableRef<'t>> {
        self.variables()
            .iter()
            .find(|variable| variable.name() == name)
    }

    #[syn_attr]
    #[higher_order]
    fn alias(self, name: &str) -> Option<Alias> {
        self.lookup(name).map(|_| Alias { name: name.into() })
    }

    #[coll(op = Vec::push)]
    fn names(self) -> Vec<String>;
}

#[aspect]
impl<'t> AliasRef<'t> {
    #[syn_attr]
    fn target(self) -> Option<VariableRef<'t>> {
        self.enclosing::<Block>()?.lookup(self.name())
    }

    #[rewrite]
    fn lower_case(self) -> Option<Alias> {
        let name = self.name().to_lowercase();
        (name != self.name()).then_some(Alias { name })
    }
}

#[aspect]
impl VariableRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn longest_name(self) -> usize {
        let target = self.alias_of().and_then(AliasRef::target);
        self.name()
            .len()
            .max(target.map_or(0, VariableRef::longest_name))
    }

    #[contributes(BlockRef::names)]
    fn as_name(self) -> String {
        self.name().into()
    }
}

fn variable(name: &str, alias_of: &str) -> Variable {
    Variable {
        name: name.into(),
        alias_of: Some(Alias {
            name: alias_of.to_uppercase(),
        }),
    }
}

fn block(name: &str) -> Block {
    Block {
        variables: vec![variable(name, "other"), variable("other", name)],
    }
}

/// What the tree holds after the first fifth of the edits, it may hardly double in the rest.
fn assert_levels_off(mut tree: Tree<Block>, edits: i64, step: impl Fn(&mut Tree<Block>, &str)) {
    let mut run = |numbers: std::ops::Range<i64>| {
        allocation_counter::measure(|| {
            numbers.for_each(|number| step(&mut tree, &format!("v{number:06}")));
        })
    };
    let first = run(0..edits / 5);
    let later = run(edits / 5..edits);
    let allowance = first.bytes_max as i64 + edits / 2;
    assert!(
        (later.bytes_max as i64) < allowance,
        "{first:?}, then {later:?}"
    );
}

#[test]
fn a_variable_is_renamed_and_looked_up_100_000_times() {
    assert_levels_off(Tree::incremental(block("v")), 100_000, |tree, name| {
        let id = tree.root().variables().first().unwrap().id();
        change(tree, |edit| edit.set(id, VariableRef::NAME, name.into()));
        assert_eq!(tree.root().lookup(name).map(NodeRef::id), Some(id));
    });
}

#[test]
fn nodes_of_every_origin_come_and_go() {
    for load in [Tree::incremental, Tree::new] {
        assert_levels_off(load(block("v")), 10_000, |tree, name| {
            let first = tree.root().variables().first().unwrap().id();
            change(tree, |edit| edit.replace(first, variable(name, "other")));
            tree.update(block(name));
            let target = tree.root().alias(name).unwrap().target().unwrap();
            assert_eq!(target.longest_name(), 7);
            assert_eq!(tree.root().names(), [name, "other"]);
        });
    }
}

#[test]
fn most_of_the_memory_comes_back_when_most_nodes_go() {
    // The first tree of a process sets the grammar up.
    drop(Tree::new(block("v")));
    // Any tree has a pointer for each attribute at each node type of all these tests.
    let fixed =
        allocation_counter::measure(|| drop(Tree::incremental(block("v")))).bytes_max as i64;
    for kept in [0, 19_999] {
        let mut tree = None;
        let open = allocation_counter::measure(|| {
            let plain = |number| Variable {
                name: format!("v{number}"),
                alias_of: None,
            };
            let variables = (0..20_000).map(plain).collect();
            let tree = tree.insert(Tree::incremental(Block { variables }));
            assert!(tree.all::<Variable>().all(|it| it.longest_name() > 1));
        });
        let tree = tree.as_mut().unwrap();
        let closing = allocation_counter::measure(|| {
            let mut ids = Vec::from_iter(tree.all::<Variable>().map(NodeRef::id));
            let id = ids.swap_remove(kept);
            change(tree, |edit| ids.into_iter().fold(edit, Edit::remove));
            for length in 1..10 {
                change(tree, |edit| {
                    edit.set(id, VariableRef::NAME, "v".repeat(length))
                });
                assert_eq!(tree.get(id).unwrap().longest_name(), length);
            }
        });
        let left = open.bytes_current + closing.bytes_current - fixed;
        assert!(
            left < (open.bytes_current - fixed) / 4,
            "{left} of {open:?}"
        );
    }
}
