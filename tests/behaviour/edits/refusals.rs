//! Edits that do not fit: the error says why, and the tree keeps its nodes and its values.

use super::{NOTHING, change, ran, runs};
use ag_runtime::ErrorKind;
use ag_runtime::prelude::*;

#[derive(Node, Debug, PartialEq)]
enum Stmt {
    Print(String),
    If {
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    Block(Vec<Stmt>),
}

#[aspect]
impl StmtRef<'_> {
    #[syn_attr]
    fn size(self) -> usize {
        ran("size");
        self.descendants().count()
    }

    #[syn_attr]
    #[higher_order]
    fn made(self) -> Stmt {
        print("made")
    }
}

fn print(text: &str) -> Stmt {
    Stmt::Print(text.into())
}

fn sample() -> Stmt {
    let (then, otherwise) = (Box::new(print("yes")), Some(Box::new(print("no"))));
    Stmt::Block(vec![Stmt::If { then, otherwise }, print("end")])
}

/// The ids are those of the block, the `if`, "yes", "no" and "end".
fn ids(tree: &Tree<Stmt>) -> [Id<Stmt>; 5] {
    Vec::from_iter(tree.all::<Stmt>().map(NodeRef::id))
        .try_into()
        .unwrap()
}

/// The first line of the error.
#[track_caller]
fn refusal(
    kind: ErrorKind,
    build: impl for<'e> FnOnce(&'e mut Edit, &Tree<Stmt>) -> &'e mut Edit,
) -> String {
    let mut tree = Tree::incremental(sample());
    let before = (ids(&tree), tree.root().size());
    runs();
    let mut edit = Edit::new();
    // This change fits, and must not be made either.
    edit.insert(tree.root().id(), StmtRef::BLOCK_0, 0, print("start"));
    build(&mut edit, &tree);
    let error = tree.apply(edit).unwrap_err();
    assert_eq!(error.kind(), kind);
    assert_eq!(tree.root().to_node(), sample());
    assert_eq!((ids(&tree), tree.root().size()), before);
    assert_eq!(runs(), NOTHING);
    error.to_string().lines().next().unwrap().into()
}

#[track_caller]
fn misfit(build: impl FnOnce(&mut Edit, [Id<Stmt>; 5]) -> &mut Edit) -> String {
    refusal(ErrorKind::Edit, |edit, tree| build(edit, ids(tree)))
}

#[test]
fn an_id_of_another_tree() {
    let [.., end] = ids(&Tree::new(sample()));
    assert_eq!(
        refusal(ErrorKind::StaleId, |edit, _| edit.remove(end)),
        "cannot apply `remove(Stmt#4)`: Stmt#4 was removed, or belongs to another tree"
    );
}

#[test]
fn the_id_of_a_removed_node_whose_place_is_used_again() {
    let mut tree = Tree::incremental(sample());
    let [_, branch, .., end] = ids(&tree);
    change(&mut tree, |edit| edit.remove(end));
    change(&mut tree, |edit| edit.insert_after(branch, print("end")));
    assert!(tree.get(end).is_none());
    let mut edit = Edit::new();
    edit.remove(end);
    assert_eq!(tree.apply(edit).unwrap_err().kind(), ErrorKind::StaleId);
}

#[test]
fn a_higher_order_node() {
    let message = refusal(ErrorKind::Edit, |edit, tree| {
        edit.remove(tree.root().made().id())
    });
    assert!(message.ends_with("\"made\" was made by a higher-order attribute or a rewrite"));
}

#[test]
fn a_required_child_cannot_go() {
    assert_eq!(
        misfit(|edit, [_, _, yes, ..]| edit.remove(yes)),
        "cannot apply `remove(Stmt::Print#2 \"yes\")`: `then` of Stmt::If#1 is required"
    );
    assert!(misfit(|edit, [_, _, yes, _, end]| edit.move_after(yes, end)).ends_with("is required"));
    let (mut tree, mut edit) = (Tree::new(sample()), Edit::new());
    edit.remove(tree.root().id());
    assert!(
        tree.apply(edit)
            .unwrap_err()
            .to_string()
            .contains("the root is required")
    );
}

#[test]
fn a_place_that_does_not_exist() {
    let message = misfit(|edit, [.., no, _]| edit.insert_after(no, print("x")));
    assert!(message.ends_with("`otherwise` of Stmt::If#1 is not a list"));
    let message = misfit(|edit, [block, ..]| edit.insert(block, StmtRef::BLOCK_0, 3, print("x")));
    assert!(message.ends_with("the index is 3, but the length of `0` of Stmt::Block#0 is 2"));
    let message =
        misfit(|edit, [_, branch, ..]| edit.insert(branch, StmtRef::IF_OTHERWISE, 0, print("x")));
    assert!(message.ends_with("`otherwise` of Stmt::If#1 has room for only one node"));
    let message = misfit(|edit, [_, branch, ..]| edit.set(branch, StmtRef::PRINT_0, "x".into()));
    assert!(message.ends_with("the field `0` belongs to the variant `Print`"));
}

#[test]
fn overlapping_changes() {
    assert_eq!(
        misfit(|edit, [_, branch, yes, ..]| edit.remove(branch).replace(yes, print("x"))),
        "cannot apply `replace(Stmt::Print#2 \"yes\")`: it overlaps with `remove(Stmt::If#1)` in the same edit"
    );
    let message = misfit(|edit, [.., end]| {
        let mut other = Edit::new();
        other.set(end, StmtRef::PRINT_0, "x".into());
        edit.set(end, StmtRef::PRINT_0, "y".into()).merge(other)
    });
    assert!(message.contains("overlaps with `set("));
    let message = misfit(|edit, [_, branch, yes, ..]| edit.move_over(branch, yes));
    assert!(message.ends_with("the edit moves a subtree into itself"));
}

#[test]
fn changes_that_only_seem_to_clash_are_made() {
    let mut tree = Tree::incremental(sample());
    let [_, branch, yes, no, end] = ids(&tree);
    change(&mut tree, |edit| {
        edit.move_over(yes, end).move_over(end, yes)
    });
    change(&mut tree, |edit| {
        edit.remove(no)
            .insert(branch, StmtRef::IF_OTHERWISE, 0, print("else"))
    });
    let otherwise = Some(Box::new(print("else")));
    let swapped = Stmt::If {
        then: Box::new(print("end")),
        otherwise,
    };
    assert_eq!(
        tree.root().to_node(),
        Stmt::Block(vec![swapped, print("yes")])
    );

    change(&mut tree, |edit| edit.move_over(end, branch));
    assert_eq!(
        tree.root().to_node(),
        Stmt::Block(vec![print("end"), print("yes")])
    );
}

#[test]
fn edits_are_built_on_other_threads_and_merged() {
    let mut tree = Tree::incremental(sample());
    let [_, _, yes, no, _] = ids(&tree);
    let build = |id| {
        std::thread::spawn(move || {
            let mut edit = Edit::new();
            edit.set(id, StmtRef::PRINT_0, "maybe".into());
            edit
        })
    };
    let [left, right] = [yes, no].map(build).map(|thread| thread.join().unwrap());
    change(&mut tree, |edit| edit.merge(left).merge(right));
    assert_eq!(
        [yes, no].map(|id| tree.get(id).unwrap().to_node()),
        [print("maybe"), print("maybe")]
    );
}
