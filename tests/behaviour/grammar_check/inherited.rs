//! Several roots over the same types, each with another gap or none.

use super::*;

#[derive(Node)]
enum Term {
    Name,
    Scope(Box<Term>),
    Apply(u8, Vec<Term>),
}

#[derive(Node)]
struct Silent;

#[aspect]
trait Context<'t> {
    #[inh]
    fn bindings(self) -> u32;

    #[inh]
    fn with_default(self) -> u32 {
        0
    }

    /// Of every node, but only a `Term` asks for it.
    #[syn_attr]
    fn has_bindings(self) -> bool {
        self.bindings() + self.with_default() > 0
    }

    #[inh]
    #[higher_order]
    fn sample(self) -> Term;
}

#[aspect]
impl TermRef<'_> {
    #[syn_attr]
    fn is_bound(self) -> bool {
        self.has_bindings()
    }

    #[inh(on = TermView::Scope(body), child = body)]
    fn bindings(self) -> u32 {
        1
    }
}

mod complete {
    use super::*;

    #[derive(Node)]
    enum Root {
        Plain(Term, Silent),
        Flagged(bool, Term),
        Labelled(Label),
    }

    /// Its field has the name of the attribute.
    #[derive(Node)]
    struct Label {
        bindings: u32,
    }

    #[aspect]
    impl LabelRef<'_> {
        #[syn_attr]
        fn doubled(self) -> u32 {
            self.bindings() * 2
        }
    }

    #[aspect]
    impl RootRef<'_> {
        #[inh(on = RootView::Plain(term, _), child = term)]
        fn bindings(self) -> u32 {
            0
        }

        #[inh(on = RootView::Flagged(true, _), child = _)]
        fn bindings(self) -> u32 {
            1
        }

        #[inh(on = RootView::Flagged(false, _), child = _)]
        fn bindings(self) -> u32 {
            0
        }

        #[inh(child = extra)]
        fn bindings(self) -> u32 {
            2
        }

        #[syn_attr]
        #[higher_order]
        fn extra(self) -> Term {
            Term::Name
        }
    }

    #[test]
    fn a_right_grammar_passes() {
        check_grammar::<Root>().unwrap();
        let term = || Term::Apply(0, vec![Term::Scope(Term::Name.into())]);
        let label = Root::Labelled(Label { bindings: 1 });
        for root in [
            Root::Plain(term(), Silent),
            Root::Flagged(false, term()),
            label,
        ] {
            let tree = Tree::new(root);
            assert!(tree.all::<Term>().next_back().is_none_or(TermRef::is_bound));
            assert!(tree.all::<Label>().all(|it| it.doubled() == 2));
            assert!(tree.root().extra().bindings() <= 2);
        }
    }
}

/// The path that the check gives for `Root`, which `ask` must fail on.
#[track_caller]
fn gap<Root: Node>(root: Root, ask: fn(&Tree<Root>) -> bool) -> String {
    failure(ErrorKind::MissingEquation, || ask(&Tree::new(root)));
    let mut report = report::<Root>(ErrorKind::MissingEquation);
    let path = report.remove(1);
    assert_eq!(
        report,
        [
            "no equation gives the inherited attribute bindings (declared at PLACE) a value at:",
            "    needed by has_bindings at PLACE"
        ]
    );
    path.trim().into()
}

fn last_term<Root: Node>(tree: &Tree<Root>) -> bool {
    tree.all::<Term>().next_back().unwrap().is_bound()
}

#[test]
fn the_root_itself_inherits_nothing() {
    assert_eq!(gap(Term::Name, last_term), "Term, as the root");
}

#[test]
fn a_forgotten_field_is_shown_with_its_path() {
    #[derive(Node)]
    struct File {
        body: Term,
        header: Option<Header>,
    }

    #[derive(Node)]
    enum Header {
        Pragma { terms: Vec<Term> },
    }

    #[aspect]
    impl FileRef<'_> {
        #[inh(child = body)]
        fn bindings(self) -> u32 {
            0
        }
    }

    let header = Some(Header::Pragma {
        terms: vec![Term::Name],
    });
    let file = File {
        body: Term::Name,
        header,
    };
    assert_eq!(
        gap(file, last_term),
        "File.header → Header::Pragma.terms → Term"
    );
}

#[test]
fn neither_a_partial_pattern_nor_a_refinement_covers_a_child() {
    #[derive(Node)]
    enum Guarded {
        By(u8, Term),
    }

    #[aspect]
    impl GuardedRef<'_> {
        #[inh(on = GuardedView::By(0, term), child = term)]
        fn bindings(self) -> u32 {
            0
        }

        #[refine(child = _)]
        fn bindings(self) -> u32 {
            refined() + 1
        }
    }

    assert_eq!(
        gap(Guarded::By(1, Term::Name), last_term),
        "Guarded::By.1 → Term"
    );
}

#[test]
fn paths_go_through_higher_order_attributes() {
    #[derive(Node)]
    struct Maker;

    #[aspect]
    impl MakerRef<'_> {
        #[syn_attr]
        #[higher_order]
        fn made(self) -> Term {
            Term::Name
        }
    }

    #[derive(Node)]
    struct Giver {
        takers: Vec<Silent>,
    }

    #[aspect]
    impl GiverRef<'_> {
        #[inh(child = takers)]
        fn bindings(self) -> u32 {
            0
        }

        #[inh(child = takers, index = _place)]
        fn sample(self, _place: usize) -> Term {
            Term::Name
        }
    }

    assert_eq!(
        gap(Maker, |tree| tree.root().made().is_bound()),
        "Maker.made() → Term"
    );
    let ask = |tree: &Tree<Giver>| tree.root().takers().first().unwrap().sample().is_bound();
    assert_eq!(
        gap(
            Giver {
                takers: vec![Silent]
            },
            ask
        ),
        "Giver.sample() → Term"
    );
}

#[test]
fn equations_contributions_and_rewrites_have_needs_too() {
    #[derive(Node)]
    struct Top {
        block: Block,
        counter: Counter,
        changing: Changing,
    }

    #[derive(Node)]
    struct Block {
        inner: Silent,
    }

    #[derive(Node)]
    struct Counter;

    #[derive(Node)]
    struct Changing;

    #[aspect]
    impl TopRef<'_> {
        #[coll(op = Vec::push)]
        fn counts(self) -> Vec<()>;
    }

    #[aspect]
    impl BlockRef<'_> {
        #[inh(child = inner)]
        fn bindings(self) -> u32 {
            self.bindings() + 1
        }
    }

    #[aspect]
    impl CounterRef<'_> {
        #[contributes(TopRef::counts, when = self.bindings() > 0)]
        fn count(self) -> () {}
    }

    #[aspect]
    impl ChangingRef<'_> {
        #[rewrite]
        fn change(self) -> Option<Changing> {
            (self.bindings() > 0).then_some(Changing)
        }
    }

    assert_eq!(
        report::<Top>(ErrorKind::MissingEquation),
        [
            "no equation gives the inherited attribute bindings (declared at PLACE) a value at:",
            "  Top.block → Block",
            "    needed by Block::bindings at PLACE",
            "  Top.changing → Changing",
            "    needed by Changing::change at PLACE",
            "  Top.counter → Counter",
            "    needed by Counter::count at PLACE",
        ]
    );
    let block = Block { inner: Silent };
    let tree = Tree::new(Top {
        block,
        counter: Counter,
        changing: Changing,
    });
    let top = tree.root();
    failure(ErrorKind::MissingEquation, || {
        top.block().inner().bindings()
    });
    failure(ErrorKind::MissingEquation, || top.counts());
    failure(ErrorKind::MissingEquation, || top.changing());
}

#[test]
fn an_equation_must_name_a_child() {
    use AliasedView::Around as Renamed;

    #[derive(Node)]
    enum Aliased {
        Around(Silent),
    }

    #[aspect]
    trait Hint<'t> {
        #[inh]
        fn misnamed(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl AliasedRef<'_> {
        #[inh(on = Renamed(inner), child = inner)]
        fn misnamed(self) -> u32 {
            1
        }
    }

    assert_eq!(
        report::<Aliased>(ErrorKind::Unsupported),
        [
            "the equation for Aliased::misnamed at PLACE covers a field of `Renamed`, which is not the name of a variant"
        ]
    );
    failure(ErrorKind::Unsupported, || {
        Tree::new(Aliased::Around(Silent)).root().misnamed()
    });
}
