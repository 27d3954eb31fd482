//! Names that an expansion might trip over.

mod without_a_prelude {
    #![no_implicit_prelude]
    #![allow(dead_code, non_camel_case_types, unused_macros)]

    use ::ag_runtime::aspect;
    use ::ag_runtime::{Node, Tree};

    struct Option;
    struct Some;
    struct None;
    struct Result;
    struct Vec;
    struct Box;
    struct String;
    struct Row;
    struct PhantomData;
    struct bool;
    struct str;
    struct u16;
    struct usize;
    trait Clone {}
    trait Copy {}
    trait Default {}
    trait Send {}
    trait Fn {}
    mod core {}
    mod std {}
    mod ag_runtime {}
    macro_rules! line {
        () => {};
    }

    #[derive(::core::clone::Clone)]
    struct Probe(u8);

    #[derive(Node)]
    enum Field {
        Leaf(#[token] Probe),
        Some(::std::boxed::Box<Field>),
    }

    #[aspect]
    trait Handle<'t> {
        #[inh]
        fn above(self) -> ::core::option::Option<FieldRef<'t>> {
            ::core::option::Option::None
        }
    }

    #[aspect]
    impl<'t> FieldRef<'t> {
        #[inh(child = _)]
        fn above(self) -> ::core::option::Option<FieldRef<'t>> {
            ::core::option::Option::Some(self)
        }

        #[coll(op = |sum, more| sum.0 += more, item = u8)]
        fn sum(self) -> Probe {
            Probe(1)
        }

        #[contributes(FieldRef::sum, on = FieldView::Leaf(probe), to = self.above())]
        fn as_part(self) -> u8 {
            probe.0
        }
    }

    #[test]
    fn nothing_is_taken_from_the_scope() {
        let tree = Tree::new(Field::Some(::std::boxed::Box::new(Field::Leaf(Probe(2)))));
        ::core::assert_eq!(tree.root().sum().0, 3);
    }
}

use ag_runtime::prelude::*;

#[derive(Node)]
#[allow(non_camel_case_types)]
enum r#enum {
    r#if { r#else: Box<r#enum> },
    r#loop,
}

#[derive(Node)]
struct Raw {
    r#type: r#enum,
    id: u8,
    parent: u8,
    node: u8,
    view: u8,
}

#[aspect]
trait Keywords<'tree> {
    #[inh]
    fn r#where(self, r#in: u8) -> u8;
}

#[aspect]
impl RawRef<'_> {
    #[inh(child = r#type)]
    fn r#where(self, r#in: u8) -> u8 {
        r#in + self.id()
    }

    /// Its parameters have the names of an expansion's variables.
    #[syn_attr(open)]
    #[circular(bottom = node)]
    fn value(self, node: u8, extra: u8, registry: u8) -> u8 {
        100 * node + 10 * extra + registry
    }

    #[refine]
    fn value(self, node: u8, extra: u8, registry: u8) -> u8 {
        refined(node, registry, extra) + self.node()
    }

    #[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes)]
    fn longer<'t>(self, text: &'t str) -> &'t str {
        &text[self.view().into()..]
    }
}

#[aspect]
impl enumRef<'_> {
    #[inh(on = enumView::r#if { r#else }, child = r#else)]
    fn r#where(self, r#in: u8) -> u8 {
        self.r#where(r#in) * 2
    }
}

#[test]
fn raw_and_borrowed_names_work() {
    let r#type = r#enum::r#if {
        r#else: Box::new(r#enum::r#loop),
    };
    let tree = Tree::new(Raw {
        r#type,
        id: 1,
        parent: 2,
        node: 3,
        view: 1,
    });
    let values: Vec<_> = tree.all::<r#enum>().map(|it| it.r#where(4)).collect();
    assert_eq!(values, [5, 10]);
    let raw = tree.root();
    assert_eq!((raw.parent(), NodeRef::parent(raw)), (2, None));
    assert_eq!((raw.value(1, 2, 4), raw.longer("abc")), (145, "bc"));
    assert_eq!(
        format!("{:?} {:?}", RawRef::TYPE, enumRef::IF_ELSE),
        "Raw::type enum::else"
    );
}

/// Its variants are named like the associated items of the library's traits.
#[derive(Node, Debug, PartialEq)]
enum Access {
    Read(Box<Access>),
    Stored,
    Row,
    Ref,
    Node,
    Id,
    View,
}

#[test]
fn variants_may_be_named_like_associated_items() {
    use Access::{Id, Node, Read, Ref, Row, Stored, View};
    for inner in [|| Stored, || Row, || Ref, || Node, || Id, || View] {
        let tree = Tree::new(Read(Box::new(inner())));
        assert_eq!(tree.root().to_node(), Read(Box::new(inner())));
    }
}
