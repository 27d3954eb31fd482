//! Equations that the schedule has not seen are refused, and not ignored.

use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};

macro_rules! grammar {
    ($name:ident $(, $item:item)?) => {
        #[ordered(root = Parcel)]
        mod $name {
            use ag_runtime::prelude::*;

            #[derive(Node)]
            pub struct Parcel(pub Vec<Parcel>);

            $($item)?

            #[aspect]
            pub trait Shipping<'t> {
                #[inh]
                fn rate(self) -> usize {
                    1
                }

                #[syn_attr]
                fn fee(self) -> usize {
                    0
                }
            }

            #[aspect]
            impl ParcelRef<'_> {
                #[syn_attr]
                pub fn price(self) -> usize {
                    self.fee() + self.rate() + self._0().iter().map(|it| it.price()).sum::<usize>()
                }
            }
        }
    };
}

grammar!(equation);
grammar!(inherited);
grammar!(rewritten);
grammar!(
    inside,
    #[aspect]
    impl ParcelRef<'_> {
        #[inh(child = _)]
        fn rate(self) -> usize {
            Shipping::rate(self) * 10
        }
    }
);

#[test]
fn an_equation_inside_counts() {
    use inside::Parcel;
    let tree = Tree::new(Parcel(vec![Parcel(vec![Parcel(vec![])])]));
    assert_eq!(inside::evaluate(tree.root()).price, 111);
    assert_eq!(tree.root().price(), 111);
}

mod with_equation {
    use super::equation::*;
    use super::*;

    #[aspect]
    impl ParcelRef<'_> {
        #[eq]
        fn fee(self) -> usize {
            10
        }
    }

    #[test]
    fn is_refused() {
        let tree = Tree::new(Parcel(vec![]));
        assert_eq!(tree.root().price(), 11);
        let error = catch(|| evaluate(tree.root())).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().starts_with("Parcel::fee at "), "{error}");
    }
}

mod with_inherited_equation {
    use super::inherited::*;
    use super::*;

    #[aspect]
    impl ParcelRef<'_> {
        #[inh(child = _)]
        fn rate(self) -> usize {
            2
        }
    }

    #[test]
    fn is_refused() {
        let tree = Tree::new(Parcel(vec![Parcel(vec![])]));
        assert_eq!(tree.root().price(), 3);
        let error = catch(|| evaluate(tree.root())).unwrap_err();
        assert!(error.to_string().starts_with("Parcel::rate at "), "{error}");
    }
}

mod with_rewrite {
    use super::rewritten::*;
    use super::*;

    #[derive(Node)]
    struct Van(Parcel);

    #[aspect]
    impl ParcelRef<'_> {
        /// Takes off needless wrapping.
        #[rewrite]
        fn unwrapped(self) -> Option<Parcel> {
            (self._0().len() == 1).then(|| self._0().first().unwrap().to_node())
        }
    }

    #[test]
    fn sees_the_rewritten_tree() {
        let wrapped = Parcel(vec![Parcel(vec![Parcel(vec![])])]);
        let tree = Tree::new(Van(Parcel(vec![wrapped, Parcel(vec![])])));
        assert_eq!(evaluate(tree.root()._0()).price, 3);
        assert_eq!(tree.root()._0().price(), 3);
    }
}
