//! Options that a `macro_rules!` hands on, which arrive in invisible parentheses.

use ag_runtime::prelude::*;
use std::collections::BTreeMap;

#[derive(Node)]
struct Count(u8);

macro_rules! tally {
    ($flag:meta, $option:meta, $item:ty, $factor:expr, $word:ident) => {
        #[aspect]
        impl CountRef<'_> {
            #[coll($option, item = $item, $flag)]
            fn tables(self) -> Vec<BTreeMap<u8, u8>>;

            #[coll(op = |all, one| Vec::push(all, one), item = Result<u8, $item>)]
            fn results(self) -> Vec<Result<u8, $item>>;

            #[contributes(CountRef::tables, $word = $factor * self._0() == 6)]
            fn table(self) -> $item {
                [(1, 2)].into()
            }
        }
    };
}
tally!(by_ref, op = Vec::push, BTreeMap<u8, u8>, 3, when);

#[test]
fn they_are_read() {
    let tree = Tree::new(Count(2));
    assert_eq!(tree.root().tables(), &[BTreeMap::from([(1, 2)])]);
    assert!(tree.root().results().is_empty());
}
