//! `#[list]`, and inherited values for the nodes in tuples and arrays.

use ag_runtime::prelude::*;
use std::collections::{BTreeMap, LinkedList};
use std::rc::Rc;

/// Like syn's `Punctuated`, it cannot leave its thread.
#[derive(Debug, PartialEq)]
struct Separated<T>(Vec<T>, Rc<()>);

impl<T> IntoIterator for Separated<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<T> FromIterator<T> for Separated<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Vec::from_iter(items), Rc::default())
    }
}

#[derive(Node, Debug, PartialEq)]
struct Call {
    #[list]
    arguments: Separated<Argument>,
    #[list]
    named: BTreeMap<String, Argument>,
    #[list]
    types: Option<LinkedList<u8>>,
}

#[derive(Node, Debug, PartialEq)]
struct Argument(u8, Option<Box<Call>>);

fn call(numbers: &[u8]) -> Call {
    Call {
        arguments: numbers.iter().map(|&it| Argument(it, None)).collect(),
        named: [("key".into(), Argument(0, None))].into(),
        types: Some(numbers.iter().copied().collect()),
    }
}

#[test]
fn any_list_is_read_edited_and_copied() {
    let mut tree = Tree::incremental(call(&[1, 2]));
    let root = tree.root();
    assert_eq!(
        root.named().first().map(|(key, it)| (key, it._0())),
        Some(("key", 0))
    );
    assert_eq!(root.types().unwrap().last(), Some(2));

    let (id, mut edit) = (root.id(), Edit::new());
    edit.insert(id, CallRef::ARGUMENTS, 2, Argument(3, None));
    edit.set(id, CallRef::TYPES, Some([1, 2, 3].into()));
    tree.apply(edit).unwrap();
    assert_eq!(tree.root().to_node(), call(&[1, 2, 3]));
    tree.update(call(&[4]));
    assert_eq!(tree.root().to_node(), call(&[4]));
}

#[test]
fn an_edit_takes_no_list_to_another_thread() {
    let mut tree = Tree::incremental(call(&[1]));
    let (local, mut edit) = (Rc::new(()), Edit::new());
    let arguments = || Separated(vec![Argument(5, None)], local.clone());
    let inner = Call {
        arguments: arguments(),
        ..call(&[])
    };
    let named = tree.root().named().first().unwrap().1.id();
    edit.replace(named, Argument(0, Some(inner.into())));
    edit.set(tree.root().id(), CallRef::ARGUMENTS, arguments());
    assert_eq!(Rc::strong_count(&local), 1);

    std::thread::scope(|scope| scope.spawn(|| tree.apply(edit)).join().unwrap()).unwrap();
    let numbers = tree.all::<Argument>().map(ArgumentRef::_0);
    assert_eq!(Vec::from_iter(numbers), [5, 0, 5, 0]);
    let innermost = tree.all::<Argument>().next_back().unwrap();
    assert_eq!(innermost.ancestors().count(), 3);
}

#[test]
fn a_tuple_keeps_its_length() {
    let mut tree = Tree::new(call(&[]));
    let named = tree.root().named().first().unwrap().1.id();
    let error = tree.apply(Edit::new().remove(named)).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("in a tuple in `named` of Call#0"),
        "{error}"
    );
}
