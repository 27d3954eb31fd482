//! Ties, and what only looks like one.

use super::*;

#[derive(Node)]
struct Leaf;

#[aspect]
trait Tied<'t> {
    #[inh]
    fn given(self) -> u32 {
        0
    }

    #[syn_attr]
    fn chosen(self) -> u32 {
        0
    }
}

#[test]
fn equations_of_different_rank_or_never_reached_do_not_clash() {
    #[derive(Node)]
    enum Pick {
        Left(u8, Leaf),
        Right(Leaf),
    }

    #[aspect]
    impl PickRef<'_> {
        #[eq(on = PickView::Left(..) | PickView::Right(_))]
        fn chosen(self) -> u32 {
            1
        }

        #[eq]
        fn chosen(self) -> u32 {
            2
        }

        #[eq]
        fn chosen(self) -> u32 {
            3
        }

        #[refine(on = PickView::Left(0, _))]
        fn chosen(self) -> u32 {
            refined() + 10
        }

        #[refine(on = PickView::Left(1, _))]
        fn chosen(self) -> u32 {
            refined() + 20
        }

        #[inh(child = _)]
        fn given(self) -> u32 {
            1
        }

        #[inh(on = PickView::Right(leaf), child = leaf)]
        fn given(self) -> u32 {
            2
        }
    }

    check_grammar::<Pick>().unwrap();
    for (pick, values) in [(Pick::Left(1, Leaf), (21, 1)), (Pick::Right(Leaf), (1, 2))] {
        let tree = Tree::new(pick);
        let leaf = tree.all::<Leaf>().next().unwrap();
        assert_eq!((tree.root().chosen(), leaf.given()), values);
    }
}

#[test]
fn each_tie_is_reported_once() {
    #[derive(Node)]
    enum Tie {
        Equations(u8),
        Refinements,
        Inherited(Leaf, Leaf),
        Translations,
    }

    #[aspect]
    impl TieRef<'_> {
        #[eq(on = TieView::Equations(_))]
        fn chosen(self) -> u32 {
            1
        }

        #[eq(on = TieView::Equations(0) | TieView::Inherited(..))]
        fn chosen(self) -> u32 {
            2
        }

        #[refine(on = TieView::Refinements | TieView::Equations(9))]
        fn chosen(self) -> u32 {
            refined()
        }

        #[refine(on = TieView::Refinements | TieView::Inherited(..))]
        fn chosen(self) -> u32 {
            refined()
        }

        #[inh(child = _)]
        fn given(self) -> u32 {
            1
        }

        #[inh(child = _)]
        fn given(self) -> u32 {
            2
        }

        #[forward(on = TieView::Translations)]
        fn one_way(self) -> Leaf {
            Leaf
        }

        #[forward(on = TieView::Translations)]
        fn another(self) -> Leaf {
            Leaf
        }
    }

    let mut report = report::<Tie>(ErrorKind::Clash);
    assert_eq!(
        report.iter().filter(|it| it.ends_with("at PLACE")).count(),
        8
    );
    report.retain(|line| !line.starts_with(' '));
    assert_eq!(
        report,
        [
            "the grammar has 4 faults",
            "two equations for Tie::given apply to Tie::Inherited.0, and neither is more specific:",
            "two equations for Tie::chosen apply to Tie::Equations, and neither is more specific:",
            "two refinements for Tie::chosen apply to Tie::Refinements, and neither is more specific:",
            "Tie::Translations forwards to two translations:",
        ]
    );
    for tie in [Tie::Equations(0), Tie::Refinements, Tie::Translations] {
        failure(ErrorKind::Clash, || Tree::new(tie).root().chosen());
    }
    let tree = Tree::new(Tie::Inherited(Leaf, Leaf));
    failure(ErrorKind::Clash, || {
        tree.all::<Leaf>().next().unwrap().given()
    });
}
