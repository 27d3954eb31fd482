//! `#[cfg]`, `#[cfg_attr]` and lint attributes.

use ag_runtime::prelude::*;

#[derive(Node)]
struct Unit {
    #[cfg(false)]
    absent: Missing,
    #[cfg_attr(true, token)]
    flags: [bool; 2],
    item: Item,
}

#[derive(Node)]
enum Item {
    #[cfg(false)]
    Absent(Missing),
    Pair(#[cfg(false)] Missing, u8, Option<Box<Item>>),
}

#[aspect]
trait Context<'t> {
    #[cfg(false)]
    #[inh]
    fn depth(self) -> Missing;

    #[cfg(true)]
    #[inh]
    fn depth(self) -> u8 {
        0
    }
}

#[aspect]
impl UnitRef<'_> {
    #[cfg(false)]
    #[inh(child = absent)]
    fn depth(self) -> Missing {
        missing()
    }

    #[cfg(false)]
    #[coll(op = missing)]
    fn absent(self) -> Missing;

    #[cfg_attr(true, cfg(false))]
    #[contributes(UnitRef::absent, when = missing())]
    fn as_absent(self) -> Missing {
        missing()
    }

    #[syn_attr]
    #[cfg_attr(
        true,
        allow(unused_variables),
        inline(never),
        doc = "Ignores its argument."
    )]
    fn allowed(self, ignored: u8) -> bool {
        self.flags()[1]
    }

    #[syn_attr]
    #[expect(unused_mut, reason = "the attribute passes through")]
    fn expected(self) -> u8 {
        let mut one = 1;
        std::hint::black_box(one)
    }
}

#[aspect]
impl ItemRef<'_> {
    #![allow(unused_parens)]

    #[inh(on = ItemView::Pair(step, inner), child = inner)]
    fn depth(self) -> u8 {
        #![allow(unused_braces)]
        (self.depth() + u8::from({ step > 0 }) * step)
    }
}

#[aspect]
#[cfg(false)]
impl MissingRef<'_> {
    #[syn_attr]
    fn absent(self) -> Missing;
}

#[test]
fn only_what_is_configured_exists() {
    let item = Item::Pair(5, Some(Box::new(Item::Pair(0, None))));
    let tree = Tree::new(Unit {
        flags: [false, true],
        item,
    });
    let depths: Vec<_> = tree.all::<Item>().map(Context::depth).collect();
    assert_eq!(depths, [0, 5]);
    assert!(tree.root().allowed(0));
    assert_eq!(tree.root().expected(), 1);
}
