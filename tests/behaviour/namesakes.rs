//! The warning of a method that hides an inherited attribute keeps no program from compiling.
#![allow(deprecated, reason = "that is the warning")]

use ag_runtime::prelude::*;

#[derive(Node)]
struct Outer {
    inner: Inner,
}

#[derive(Node)]
struct Inner;

macro_rules! indenting {
    ($module:ident, $root:literal) => {
        mod $module {
            use ag_runtime::prelude::*;

            #[aspect]
            pub trait Indenting<'t> {
                #[inh]
                fn indent(self) -> u8 {
                    $root
                }
            }
        }
    };
}

indenting!(tabs, 1);
indenting!(spaces, 2);

#[allow(unused_imports, reason = "having them in scope is the test")]
use {spaces::Indenting as _, tabs::Indenting as _};

#[aspect]
trait Margins<'t> {
    #[inh]
    fn indent(self) -> u8 {
        3
    }

    // The words of these two signatures are the same.
    #[inh]
    fn margin(self) -> Option<u8> {
        Some(4)
    }

    #[inh]
    fn margin_option(self) -> u8 {
        5
    }
}

#[aspect]
impl OuterRef<'_> {
    fn indent(self) -> u8 {
        6
    }
}

#[test]
fn a_method_may_hide_the_attributes_of_several_traits() {
    let tree = Tree::new(Outer { inner: Inner });
    let (outer, inner) = (tree.root(), tree.root().inner());
    let indents = [
        tabs::Indenting::indent(inner),
        spaces::Indenting::indent(inner),
        Margins::indent(inner),
    ];
    assert_eq!((indents, outer.indent()), ([1, 2, 3], 6));
    assert_eq!((inner.margin(), inner.margin_option()), (Some(4), 5));
}
