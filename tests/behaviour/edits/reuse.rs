//! Which equations run again.

use super::{NOTHING, change, ran, runs};
use ag_runtime::prelude::*;

#[derive(Node)]
struct Scope {
    name: char,
    size: i64,
    uses: Vec<Use>,
    scopes: Vec<Scope>,
}

#[derive(Node)]
struct Use {
    name: char,
    #[position]
    line: u32,
}

#[derive(Node)]
struct Label {
    text: String,
}

#[aspect]
trait Names<'t> {
    #[inh]
    fn lookup(self, name: char) -> Option<ScopeRef<'t>> {
        let _ = name;
        None
    }
}

#[aspect]
impl<'t> ScopeRef<'t> {
    #[syn_attr]
    fn least(self) -> i64 {
        ran(format!("least {}", self.name()));
        self.scopes()
            .iter()
            .map(ScopeRef::least)
            .fold(self.size(), i64::min)
    }

    #[inh(child = _)]
    fn lookup(self, name: char) -> Option<ScopeRef<'t>> {
        ran(format!("lookup {name} in {}", self.name()));
        let local = self.scopes().iter().find(|scope| scope.name() == name);
        local.or_else(|| self.lookup(name))
    }

    #[coll(op = Vec::push)]
    fn users(self) -> Vec<u32>;

    #[coll(op = Vec::push)]
    fn errors(self) -> Vec<String>;

    #[syn_attr]
    #[higher_order]
    fn label(self) -> Label {
        ran("label");
        Label {
            text: if self.size() < 10 { "small" } else { "large" }.into(),
        }
    }

    #[syn_attr]
    fn share(self, _reader: u32) -> i64 {
        ran("share");
        self.least()
    }

    /// Divides by zero if it is asked in vain.
    #[syn_attr]
    fn inverse(self) -> i64 {
        ran("inverse");
        100 / self.size()
    }

    #[syn_attr]
    fn is_zero(self) -> bool {
        self.size() == 0
    }

    #[syn_attr]
    fn safe_inverse(self) -> Option<i64> {
        (!self.is_zero()).then(|| self.inverse())
    }
}

#[aspect]
impl<'t> UseRef<'t> {
    #[syn_attr]
    fn target(self) -> Option<ScopeRef<'t>> {
        ran(format!("target {}", self.name()));
        self.lookup(self.name())
    }

    #[contributes(ScopeRef::users, to = self.target())]
    fn as_user(self) -> u32 {
        ran(format!("user of {}", self.name()));
        *self.line()
    }

    #[contributes(ScopeRef::errors, when = self.target().is_none())]
    fn as_error(self) -> String {
        format!("unknown {}", self.name())
    }
}

#[aspect]
impl LabelRef<'_> {
    #[syn_attr]
    fn width(self) -> usize {
        ran("width");
        self.text().len()
    }
}

fn scope(name: char, size: i64, uses: &str, scopes: Vec<Scope>) -> Scope {
    let uses = (1..)
        .zip(uses.chars())
        .map(|(line, name)| Use { name, line })
        .collect();
    Scope {
        name,
        size,
        uses,
        scopes,
    }
}

/// `r { a { c d } b }`
fn sample(uses: &str) -> Tree<Scope> {
    let a = scope(
        'a',
        9,
        "",
        vec![scope('c', 3, "", vec![]), scope('d', 5, "", vec![])],
    );
    Tree::incremental(scope('r', 9, uses, vec![a, scope('b', 1, "", vec![])]))
}

fn named(tree: &Tree<Scope>, name: char) -> ScopeRef<'_> {
    tree.all::<Scope>()
        .find(|scope| scope.name() == name)
        .unwrap()
}

fn resize(tree: &mut Tree<Scope>, name: char, size: i64) {
    let id = named(tree, name).id();
    change(tree, |edit| edit.set(id, ScopeRef::SIZE, size));
}

#[test]
fn re_evaluation_stops_where_a_value_comes_out_equal() {
    let mut tree = sample("");
    assert_eq!((tree.root().least(), runs().len()), (1, 5));
    resize(&mut tree, 'd', 4);
    assert_eq!(tree.root().least(), 1);
    assert_eq!(runs(), ["least a", "least d"]);
    resize(&mut tree, 'd', 0);
    assert_eq!(tree.root().least(), 0);
    assert_eq!(runs(), ["least a", "least d", "least r"]);
}

#[test]
fn nothing_runs_until_it_is_asked_for() {
    let mut tree = sample("");
    tree.root().least();
    runs();
    resize(&mut tree, 'd', 2);
    resize(&mut tree, 'd', 0);
    assert_eq!(named(&tree, 'b').least(), 1);
    assert_eq!(runs(), NOTHING);
    assert_eq!(named(&tree, 'a').least(), 0);
    assert_eq!(runs(), ["least a", "least d"]);
    resize(&mut tree, 'b', 1);
    assert_eq!(tree.root().least(), 0);
    assert_eq!(runs(), ["least r"]);
}

#[test]
fn what_an_equation_would_no_longer_read_is_not_evaluated() {
    let mut tree = sample("");
    assert_eq!(named(&tree, 'd').safe_inverse(), Some(20));
    runs();
    resize(&mut tree, 'd', 0);
    assert_eq!(named(&tree, 'd').safe_inverse(), None);
    assert_eq!(runs(), NOTHING);
}

#[test]
fn the_many_readers_of_a_value_run_only_if_it_changes() {
    let mut tree = sample("");
    let total = |tree: &Tree<Scope>| {
        (0..1000)
            .map(|reader| tree.root().share(reader))
            .sum::<i64>()
    };
    assert_eq!(total(&tree), 1000);
    runs();
    resize(&mut tree, 'c', 2);
    assert_eq!(total(&tree), 1000);
    assert_eq!(runs(), ["least a", "least c", "least r"]);
    resize(&mut tree, 'c', -1);
    assert_eq!((total(&tree), runs().len()), (-1000, 1003));
}

#[test]
fn a_moved_subtree_keeps_its_synthesized_values_and_inherits_anew() {
    let mut tree = sample("");
    let [b, c] = ['b', 'c'].map(|name| named(&tree, name).id());
    assert_eq!(tree.root().least(), 1);
    assert!(named(&tree, 'b').lookup('d').is_none());
    runs();
    change(&mut tree, |edit| edit.move_after(b, c));
    assert_eq!(tree.root().least(), 1);
    assert_eq!(tree.get(b).unwrap().lookup('d'), Some(named(&tree, 'd')));
    assert_eq!(runs(), ["least a", "least r", "lookup d in a"]);
}

#[test]
fn a_position_reaches_only_its_readers() {
    let mut tree = sample("ab");
    let users = |tree: &Tree<Scope>| ['a', 'b'].map(|name| named(tree, name).users());
    assert_eq!(users(&tree), [[1], [2]]);
    runs();
    let second = tree.root().uses().last().unwrap().id();
    change(&mut tree, |edit| edit.set(second, UseRef::LINE, 7));
    assert_eq!(users(&tree), [[1], [7]]);
    assert_eq!(runs(), ["user of b"]);
}

#[test]
fn contributions_do_not_vanish_after_an_edit() {
    let mut tree = sample("xy");
    assert_eq!(tree.root().errors(), ["unknown x", "unknown y"]);
    runs();
    let first = tree.root().uses().first().unwrap().id();
    change(&mut tree, |edit| edit.set(first, UseRef::NAME, 'z'));
    assert_eq!(tree.root().errors(), ["unknown z", "unknown y"]);
    assert_eq!(runs(), ["lookup z in r", "target z"]);
}

#[test]
fn an_empty_collection_has_dependencies() {
    let mut tree = sample("b");
    let counts = |tree: &Tree<Scope>| ['a', 'b'].map(|name| named(tree, name).users().len());
    assert_eq!(counts(&tree), [0, 1]);
    runs();
    let d = named(&tree, 'd').id();
    change(&mut tree, |edit| {
        edit.insert(d, ScopeRef::USES, 0, Use { name: 'a', line: 1 })
    });
    assert_eq!(counts(&tree), [1, 1]);
    assert_eq!(
        runs(),
        [
            "lookup a in a",
            "lookup a in d",
            "lookup a in r",
            "target a",
            "user of a"
        ]
    );
    let added = named(&tree, 'd').uses().first().unwrap().id();
    change(&mut tree, |edit| edit.remove(added));
    assert_eq!(counts(&tree), [0, 1]);
    assert_eq!(runs(), NOTHING);
}

#[test]
fn a_higher_order_tree_keeps_its_nodes_and_the_values_of_what_is_unchanged() {
    let mut tree = sample("");
    let label = tree.root().label().id();
    assert_eq!(tree.root().label().width(), 5);
    runs();
    resize(&mut tree, 'r', 8);
    assert_eq!(
        (tree.root().label().id(), tree.root().label().width()),
        (label, 5)
    );
    assert_eq!(runs(), ["label"]);
    resize(&mut tree, 'r', 10);
    assert_eq!(tree.root().label().text(), "large");
    resize(&mut tree, 'r', 11);
    assert_eq!(tree.get(label), Some(tree.root().label()));
}

#[test]
fn a_tree_that_does_not_track_forgets_all_values() {
    let mut tree = Tree::new(sample("").root().to_node());
    assert_eq!((tree.root().least(), runs().len()), (1, 5));
    resize(&mut tree, 'd', 0);
    assert_eq!((tree.root().least(), runs().len()), (0, 5));
}
