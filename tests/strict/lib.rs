//! Expansions in awkward places, under strict lints and edition 2021. The behaviour tests include
//! the same cases under edition 2024.
#![deny(future_incompatible, missing_docs, unreachable_pub, unnameable_types)]

pub mod cases;

/// A keyword in the edition of the macros, but not in this one.
#[cfg(test)]
#[allow(keyword_idents_2024)]
mod gen {
    use ag_runtime::prelude::*;

    #[derive(Node)]
    struct Counter {
        gen: u8,
    }

    #[aspect]
    impl CounterRef<'_> {
        #[syn_attr]
        fn later(self, gen: u8) -> u8 {
            self.gen() + gen
        }
    }

    #[test]
    fn is_a_name() {
        assert_eq!(Tree::new(Counter { gen: 1 }).root().later(2), 3);
    }
}
