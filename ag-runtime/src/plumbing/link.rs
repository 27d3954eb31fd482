//! How an equation or a contribution finds its attribute, and is checked against it.
//!
//! A declaration gives its handles a hidden method that returns a [`Declared`]. It is a method, and
//! not a constant, since only a method call can fall back on [`Undeclared`] without ambiguity.

use super::shape::{Live, wrap};
use crate::eval::{AnyRef, Catalog, Host, Params, World};
use crate::grammar::{Collection, Form, Inherited, Open, Sink, Site, Targets};
use crate::node::Handle;
use crate::tree::{NodeKey, Store};
use std::marker::PhantomData;
use std::sync::LazyLock;

/// An attribute, and the type that its equations or contributions must be written with.
pub struct Declared<A: 'static, Written> {
    pub attribute: &'static A,
    pub written: PhantomData<Written>,
}

impl<A, Written> Declared<A, Written> {
    #[inline]
    pub fn new(attribute: &'static A) -> Self {
        let written = PhantomData;
        Self { attribute, written }
    }
}

/// What is found where there is no such hidden method.
#[derive(Default)]
pub struct Undeclared;

/// A handle into an empty tree, to call hidden methods on. They do not look at it.
pub fn stand_in<H: Handle<'static>>() -> Live<'static, H> {
    static CATALOG: LazyLock<Catalog> = LazyLock::new(|| Catalog::new(Vec::new()));
    static EMPTY: LazyLock<Host> =
        LazyLock::new(|| Host::new(World::new(&CATALOG, Store::empty(&[]), false)));
    wrap::<H>(EMPTY.context().at(NodeKey::new(0, 0)))
}

/// A trait that only the [`Declared`] of one kind of attribute has.
macro_rules! kinds {
    ($($(#[$message:meta])* $name:ident: [$($generics:tt)*] $attribute:ty;)*) => {$(
        $(#[$message])*
        pub trait $name<Method> {
            type Attribute;
            type Written;

            fn find(self, _: Method) -> Declared<Self::Attribute, Self::Written>;
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*, Written, Method> $name<Method> for Declared<$attribute, Written> {
            type Attribute = $attribute;
            type Written = Written;

            fn find(self, _: Method) -> Self {
                self
            }
        }
    )*};
}

kinds! {
    /// `Method` is the attribute's visible method. If there is none, the compiler says so and
    /// suggests a name or an import, and is then silent about this bound.
    #[diagnostic::on_unimplemented(
        message = "this is not an open attribute",
        label = "takes no equations",
        note = "to open a synthesized attribute, declare it with `#[syn_attr(open)]`",
        note = "an equation for an inherited attribute says `child = ...`, in `#[inh]` or `#[refine]`"
    )]
    OpenAttribute: [P: Params, F: Form] Open<P, F>;

    #[diagnostic::on_unimplemented(
        message = "this is not an inherited attribute",
        label = "`child = ...` makes this an equation for an inherited attribute",
        note = "declare it with `#[inh]` in an `#[aspect] trait`; for a synthesized one, write `#[eq]`"
    )]
    InheritedAttribute: [P: Params, F: Form] Inherited<P, F>;

    #[diagnostic::on_unimplemented(
        message = "this is not a collection",
        label = "takes no contributions",
        note = "declare it with `#[coll(op = ...)]`"
    )]
    CollectionAttribute: [O, F: Form, I] Collection<O, F, I>;
}

/// A trait that a type has only for itself. It then hands on a rule under the attribute's own
/// types, so that a difference is reported once, in the types that the user wrote.
macro_rules! agreements {
    ($($(#[$message:meta])* $name:ident;)*) => {$(
        $(#[$message])*
        pub trait $name<Expected, Rule, Checked> {
            fn agree(_: PhantomData<Expected>, rule: Rule) -> Checked;
        }

        #[diagnostic::do_not_recommend]
        impl<Written, Rule> $name<Written, Rule, Rule> for Written {
            #[inline(always)]
            fn agree(_: PhantomData<Written>, rule: Rule) -> Rule {
                rule
            }
        }
    )*};
}

agreements! {
    #[diagnostic::on_unimplemented(
        message = "the types of this equation differ from those of its attribute",
        label = "expected `{Expected}`, found `{Self}`",
        note = "give it the parameters and the result of the declaration"
    )]
    Solves;

    #[diagnostic::on_unimplemented(
        message = "this contribution gives `{Self}`, but the collection's items are `{Expected}`",
        label = "expected `{Expected}`",
        note = "change this type, or give the collection `item = {Self}` and an `op` that adds one"
    )]
    Contributes;
}

/// What a rewrite of an `X` gives.
#[diagnostic::on_unimplemented(
    message = "a rewrite replaces a `{X}` with another, but this one gives `{Self}`",
    label = "expected `Option<{X}>`",
    note = "to change the type of a node, rewrite its parent"
)]
pub trait Replaces<X> {
    fn replacement(given: Self) -> Option<X>;
}

#[diagnostic::do_not_recommend]
impl<X> Replaces<X> for Option<X> {
    #[inline(always)]
    fn replacement(given: Self) -> Self {
        given
    }
}

/// `to = targets`, for a collection of the handle `H`.
#[inline]
pub fn send<'t, H: Handle<'static>, Count, T: Targets<'t, H::Node, Count>>(
    targets: T,
    sink: Sink<'_>,
) {
    targets.send(sink);
}

/// `op = |value, item| ...`
#[inline(always)]
pub fn apply<V, I, R>(value: &mut V, item: I, op: impl FnOnce(&mut V, I) -> R) {
    op(value, item);
}

/// Whether `node` matches the `on` of `site`.
#[inline]
pub fn applies(site: &Site, node: AnyRef<'_>) -> bool {
    (site.on.as_ref()).is_none_or(|pattern| (pattern.matches)(node))
}
