//! Open attributes with and without gaps.

use super::*;
use ag_runtime::decorators::down;

#[derive(Node)]
enum Core {
    Zero,
    Digit(u8),
    Next(Box<Core>),
}

#[aspect]
trait Meaning<'t> {
    #[syn_attr]
    fn meaning(self) -> u32;

    #[syn_attr]
    #[decorate(down)]
    fn handed_down(self) -> u32;
}

#[aspect]
impl CoreRef<'_> {
    #[eq(on = CoreView::Zero | CoreView::Digit(0))]
    fn meaning(self) -> u32 {
        0
    }

    #[eq(on = CoreView::Digit(digit @ 1..))]
    fn meaning(self) -> u32 {
        digit.into()
    }

    #[eq(on = CoreView::Next(before))]
    fn meaning(self) -> u32 {
        before.meaning() + 1
    }
}

#[test]
fn translations_bodies_and_decorators_fill_gaps() {
    #[derive(Node)]
    enum Sugar {
        Own,
        One,
    }

    #[aspect]
    impl SugarRef<'_> {
        #[eq(on = SugarView::Own)]
        fn meaning(self) -> u32 {
            self.with_body()
        }

        #[syn_attr(open)]
        fn with_body(self) -> u32 {
            7
        }

        #[eq]
        fn handed_down(self) -> u32 {
            2
        }

        #[forward(on = SugarView::One)]
        fn core(self) -> Core {
            Core::Next(Core::Zero.into())
        }
    }

    check_grammar::<Sugar>().unwrap();
    assert_eq!(Tree::new(Sugar::Own).root().meaning(), 7);
    assert_eq!(Tree::new(Sugar::One).root().meaning(), 1);
    assert_eq!(
        Tree::new(Sugar::One).root().core().unwrap().handed_down(),
        2
    );
    assert_eq!(Tree::new(Core::Digit(3)).root().meaning(), 3);
}

#[test]
fn each_variant_without_an_equation_is_listed() {
    #[derive(Node)]
    enum Token {
        Known,
        Forgotten,
        Refined,
        Partly(u8),
        Translated,
    }

    #[aspect]
    impl TokenRef<'_> {
        #[syn_attr]
        fn width(self) -> u32;

        #[eq(on = TokenView::Known)]
        fn width(self) -> u32 {
            1
        }

        #[eq(on = TokenView::Partly(0))]
        fn width(self) -> u32 {
            1
        }

        #[refine(on = TokenView::Refined)]
        fn width(self) -> u32 {
            refined()
        }

        /// A `Core` has no `width`.
        #[forward(on = TokenView::Translated)]
        fn core(self) -> Core {
            Core::Zero
        }
    }

    assert_eq!(
        report::<Token>(ErrorKind::MissingEquation),
        [
            "no equation gives Token::width (declared at PLACE) a value at:",
            "  Token::Forgotten",
            "  Token::Refined",
            "  Token::Partly, where its one pattern does not match",
            "  Token::Translated",
        ]
    );
    assert_eq!(Tree::new(Token::Known).root().width(), 1);
    for token in [
        Token::Forgotten,
        Token::Refined,
        Token::Partly(1),
        Token::Translated,
    ] {
        failure(ErrorKind::MissingEquation, || {
            Tree::new(token).root().width()
        });
    }
}

#[test]
fn a_translation_needs_what_is_forwarded_to_it() {
    #[derive(Node)]
    struct Surface;

    #[derive(Node)]
    struct Target;

    #[aspect]
    impl SurfaceRef<'_> {
        #[syn_attr]
        fn twice(self) -> u32 {
            self.meaning() * 2
        }

        #[forward]
        fn lowered(self) -> Target {
            Target
        }
    }

    assert_eq!(
        report::<Surface>(ErrorKind::MissingEquation),
        [
            "no equation gives meaning (declared at PLACE) a value at:",
            "  Target",
            "    needed by Surface::lowered at PLACE",
        ]
    );
    failure(ErrorKind::MissingEquation, || {
        Tree::new(Surface).root().twice()
    });
}
