use ag_runtime::prelude::*;

#[ordered(root = Item)]
mod prices {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    pub struct Item {
        pub cost: u32,
    }

    #[aspect]
    impl ItemRef<'_> {
        #[syn_attr]
        pub fn price(self) -> u32 {
            self.cost() + self.tax()
        }

        #[syn_attr]
        fn tax(self) -> u32 {
            self.price() / 5
        }
    }
}

fn main() {
    let tree = Tree::new(prices::Item { cost: 1 });
    println!("{} {}", prices::evaluate(tree.root()).price, prices::SCHEDULE);
}
