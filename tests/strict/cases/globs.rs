//! Programs from before the library had `Token`, `Value`, `#[list]` and the names around them. They
//! use those names for things of their own, and import everything by globs.

mod lexer {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) enum Token {
        Value(u8),
    }

    /// As in `serde_json::*`.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub(super) struct Value(pub(super) u8);

    pub(super) struct Borrowed;
    pub(super) struct InputArguments;
    pub(super) struct InputId;
    pub(super) struct LentIter;
}

mod syntax {
    use super::lexer::*;
    use ag_runtime::prelude::*;

    /// Each `#[list]` stands for that of another derive.
    #[derive(Node)]
    #[list(separator = ",")]
    pub(super) struct Field {
        #[list]
        pub(super) parts: Vec<Part>,
        #[list(skip)]
        pub(super) name: String,
        #[list]
        #[token]
        pub(super) tokens: Vec<Token>,
    }

    #[derive(Node)]
    pub(super) enum Part {
        #[list]
        Plain(u8),
    }
}

#[allow(clippy::wildcard_imports)]
mod user {
    use super::lexer::*;
    use super::syntax::*;
    use ag_runtime::*;

    /// Functions and methods that the library has elsewhere.
    #[aspect]
    trait Own<'t> {
        #[syn_attr]
        fn nearest_position(self) -> u8 {
            1
        }

        #[syn_attr]
        fn refresh(self) -> u8 {
            2
        }
    }

    #[aspect]
    impl<'t> FieldRef<'t> {
        #[syn_attr]
        fn first(self) -> Option<PartRef<'t>> {
            self.parts().first()
        }

        #[syn_attr]
        fn value(self) -> Value {
            let Token::Value(value) = self.tokens()[0];
            Value(value)
        }
    }

    #[test]
    fn the_users_names_win() {
        let _ = (Borrowed, InputArguments, InputId, LentIter);
        let mut tree = Tree::incremental(Field {
            parts: vec![],
            name: "x".into(),
            tokens: vec![Token::Value(7)],
        });
        let root = tree.root();
        assert_eq!((root.name(), root.value()), ("x", Value(7)));
        assert_eq!((root.nearest_position(), root.any().refresh()), (1, 2));

        let (id, mut edit) = (root.id(), Edit::new());
        let _ = edit.insert(id, FieldRef::PARTS, 0, Part::Plain(3));
        tree.apply(edit).unwrap();
        let first = tree.root().first().unwrap();
        assert!(matches!(first.view(), PartView::Plain(3)));
    }
}

/// A macro is the one thing that the derives can clash with. As with `syn::*`, a `use` settles it.
#[allow(clippy::wildcard_imports)]
mod beside_a_macro {
    mod syn {
        macro_rules! Comma {
            (,) => {
                ','
            };
        }
        pub(super) use Comma as Token;
    }

    use ag_runtime::prelude::*;
    use syn::Token;

    #[derive(Debug, PartialEq, ag_runtime::Token)]
    struct Sign(char);

    #[derive(Node)]
    struct Separator(Sign);

    #[test]
    fn each_has_its_name() {
        let tree = Tree::new(Separator(Sign(Token![,])));
        assert_eq!(tree.root()._0(), &Sign(','));
    }
}
