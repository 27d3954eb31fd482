//! How an equation or a contribution finds its attribute, and is checked against it.
//!
//! A declaration gives its handles a hidden method that returns a [`Declared`]. It is a method, and
//! not a constant, since only a method call can fall back on [`Undeclared`] without ambiguity.

use crate::decorators::{Decorated, down};
use crate::eval::{AnyRef, Catalog, Host, Params, World};
use crate::grammar::{Collection, Form, Inherited, Open, Site};
use crate::node::Handle;
use crate::tree::{NodeKey, Store};
use crate::values::{Live, wrap};
use std::any::type_name_of_val;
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
pub struct Undeclared;

/// A handle into an empty tree, to call hidden methods on. They do not look at it.
pub fn stand_in<H: Handle<'static>>() -> Live<'static, H> {
    static CATALOG: LazyLock<Catalog> = LazyLock::new(|| Catalog::new(Vec::new()));
    static EMPTY: LazyLock<Host> =
        LazyLock::new(|| Host::new(World::new(&CATALOG, Store::empty(&[]), false)));
    wrap::<H>(EMPTY.context().at(NodeKey::new(0, 0)))
}

/// Holds for the [`Declared`] of an attribute of this kind.
pub trait Is<Kind, A, Written> {
    fn declared(self) -> Declared<A, Written>;
}

/// [`Is`] for one kind, with a message.
///
/// Here and below, the message is on a trait with a blanket impl, since the compiler would list any
/// other. And the result is a parameter, so that after a failure it is unknown and causes no more.
macro_rules! kinds {
    ($($(#[$message:meta])* $name:ident: [$($generics:tt)*] $attribute:ty, $kind:ident;)*) => {$(
        pub enum $kind {}

        impl<$($generics)*, W> Is<$kind, $attribute, W> for Declared<$attribute, W> {
            fn declared(self) -> Self {
                self
            }
        }

        $(#[$message])*
        pub trait $name<A, Written> {
            fn find(self) -> Declared<A, Written>;
        }

        #[diagnostic::do_not_recommend]
        impl<D: Is<$kind, A, Written>, A, Written> $name<A, Written> for D {
            fn find(self) -> Declared<A, Written> {
                self.declared()
            }
        }
    )*};
}

kinds! {
    #[diagnostic::on_unimplemented(
        message = "this is not an open attribute",
        label = "takes no equations",
        note = "to open a synthesized attribute, declare it with `#[syn_attr(open)]`",
        note = "an equation for an inherited attribute says `child = ...`, \
                in `#[inh]` or `#[refine]`"
    )]
    OpenAttribute: [P: Params, F: Form] Open<P, F>, OpenKind;

    #[diagnostic::on_unimplemented(
        message = "this is not an inherited attribute",
        label = "`child = ...` makes this an equation for an inherited attribute",
        note = "declare it with `#[inh]` in an `#[aspect] trait`; \
                for a synthesized one, write `#[eq]`"
    )]
    InheritedAttribute: [P: Params, F: Form] Inherited<P, F>, InheritedKind;

    #[diagnostic::on_unimplemented(
        message = "this is not a collection",
        label = "takes no contributions",
        note = "declare it with `#[coll(op = ...)]`"
    )]
    CollectionAttribute: [O, F: Form, I] Collection<O, F, I>, CollectionKind;
}

/// Holds for two equal types, and then hands on a `Rule` as it is.
pub trait Same<Other, Rule, Agreed> {
    fn agreed(rule: Rule) -> Agreed;
}

impl<T, Rule> Same<T, Rule, Rule> for T {
    #[inline]
    fn agreed(rule: Rule) -> Rule {
        rule
    }
}

/// [`Same`] with a message, which shows the types as the user wrote them.
macro_rules! agreements {
    ($($(#[$message:meta])* $name:ident;)*) => {$(
        $(#[$message])*
        pub trait $name<Given, Rule, Agreed> {
            fn agree(expected: PhantomData<Self>, rule: Rule) -> Agreed;
        }

        #[diagnostic::do_not_recommend]
        impl<E: Same<Given, Rule, Agreed>, Given, Rule, Agreed> $name<Given, Rule, Agreed> for E {
            #[inline]
            fn agree(_: PhantomData<Self>, rule: Rule) -> Agreed {
                E::agreed(rule)
            }
        }
    )*};
}

agreements! {
    #[diagnostic::on_unimplemented(
        message = "the types of this equation differ from those of its attribute",
        label = "expected `{Self}`, found `{Given}`",
        note = "give it the parameters and the result of the declaration"
    )]
    Solves;

    #[diagnostic::on_unimplemented(
        message = "this contribution gives `{Given}`, but the collection's items are `{Self}`",
        label = "expected `{Self}`",
        note = "change this type, or give the collection `item = {Given}` and an `op` that adds one"
    )]
    Contributes;

    #[diagnostic::on_unimplemented(
        message = "a rewrite must give a node of the type that it replaces",
        label = "expected `{Self}`, found `{Given}`",
        note = "to change the type of a node, rewrite its parent"
    )]
    Replaces;
}

/// `op = |value, item| ...`
#[inline]
pub fn apply<V, I, R>(value: &mut V, item: I, op: impl FnOnce(&mut V, I) -> R) {
    op(value, item);
}

/// Where the layer of `decorator` stores the value for `node`. `down` only copies, so its values
/// are stored above the nodes that ask, as inherited ones are. An observer is shown each step.
#[inline]
pub fn holder<'t, 'l, V, D, P: Params, F: Form>(
    decorator: D,
    equations: &Open<P, F>,
    node: AnyRef<'t>,
) -> AnyRef<'t>
where
    D: FnOnce(Decorated<'_, 'l, V>, AnyRef<'l>) -> V,
{
    // The user may have a `down` of their own. Only its type tells, and that has no `TypeId`.
    let is_down = type_name_of_val(&decorator) == type_name_of_val(&down::<V>);
    if is_down && !node.is_observed() {
        equations.skip_undefined(node)
    } else {
        node
    }
}

/// Whether `node` matches the `on` of `site`.
#[inline]
pub fn applies(site: &Site, node: AnyRef<'_>) -> bool {
    (site.on.as_ref()).is_none_or(|pattern| (pattern.matches)(node))
}
