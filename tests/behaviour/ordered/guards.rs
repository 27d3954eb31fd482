//! Guards, overlapping patterns, and aspects that several types share.

use ag_runtime::prelude::*;
use fastrand::Rng;

use super::several;
use crate::support::cases;
use prices::{Bundle, Item, Order};

#[ordered(root = Order)]
mod prices {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Order {
        pub items: Vec<Item>,
    }

    #[derive(Node)]
    pub struct Bundle {
        pub items: Vec<Item>,
    }

    #[derive(Node)]
    pub enum Item {
        Goods(u32),
        Bundle(Bundle),
    }

    #[aspect]
    trait Terms<'t> {
        #[inh]
        fn discount(self) -> u32 {
            0
        }
    }

    #[aspect(extends = [OrderRef, BundleRef])]
    pub trait Basket<'t> {
        fn sum(self, of: impl Fn(ItemRef<'t>) -> u32) -> u32 {
            self.items().iter().map(of).sum()
        }

        #[syn_attr]
        fn count(self) -> u32 {
            self.items().iter().map(ItemRef::count).sum()
        }

        #[syn_attr]
        fn price(self) -> u32 {
            self.sum(|it| it.price())
        }

        #[inh(child = items, when = self.count() > 3)]
        fn discount(self) -> u32 {
            self.discount() + 1
        }
    }

    #[aspect]
    impl ItemRef<'_> {
        #[syn_attr]
        fn count(self) -> u32 {
            match self.view() {
                ItemView::Goods(_) => 1,
                ItemView::Bundle(bundle) => bundle.count(),
            }
        }

        #[syn_attr]
        fn price(self) -> u32;

        #[eq(on = ItemView::Goods(price))]
        fn price(self) -> u32 {
            price * (10 - self.discount())
        }

        #[eq(on = ItemView::Goods(0))]
        fn price(self) -> u32 {
            7
        }

        #[eq(on = ItemView::Goods(0..=2))]
        fn price(self) -> u32 {
            20
        }

        #[eq(on = ItemView::Bundle(bundle))]
        fn price(self) -> u32 {
            bundle.price()
        }

        #[eq(on = ItemView::Bundle(bundle), when = bundle.price() > 100)]
        fn price(self) -> u32 {
            bundle.price() - 5
        }
    }
}

fn items(rng: &mut Rng, depth: usize) -> Vec<Item> {
    several(rng, 4, |rng| match depth > 0 && rng.bool() {
        true => Item::Bundle(Bundle {
            items: items(rng, depth - 1),
        }),
        false => Item::Goods(rng.u32(0..8)),
    })
}

#[test]
fn the_same_equations_win_as_on_demand() {
    use prices::Basket;
    let goods = |prices: &[u32]| prices.iter().copied().map(Item::Goods).collect();
    let bundle = Item::Bundle(Bundle {
        items: goods(&[0, 2, 5, 7]),
    });
    let tree = Tree::new(Order {
        items: vec![bundle],
    });
    assert_eq!(prices::evaluate(tree.root()).price, 7 + 20 + 12 * 8 - 5);

    cases(200, |rng| {
        let tree = Tree::new(Order {
            items: items(rng, 3),
        });
        assert_eq!(prices::evaluate(tree.root()).price, tree.root().price());
    });
}
