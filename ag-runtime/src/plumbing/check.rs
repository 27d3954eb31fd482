//! The bounds on the user's types, each with a message that says what to do.
//!
//! An expansion adds up the `OK` constants of its checks in the length of an array, and names its
//! types through [`Checked`]. If a check fails, they all become the compiler's error type, about
//! which it says no more. So the user gets one message for one mistake.

use crate::node::{Field, Handle, List, Node};
use crate::values::Storable;
use std::hash::Hash;
use std::marker::PhantomData;

/// `T`, once the checks in `G`, which is `[(); checks]`, have passed.
pub type Checked<G, T> = <G as Gate>::Pass<T>;

/// What a field of type `F` is read as.
pub type Read<'t, F, const CHECKS: usize> = <Checked<[(); CHECKS], F> as Field>::Read<'t>;

pub trait Gate {
    type Pass<T: ?Sized>: ?Sized;
}

impl<G> Gate for G {
    type Pass<T: ?Sized> = T;
}

/// A trait that every type with these bounds has.
macro_rules! checks {
    ($($(#[$message:meta])* $name:ident: [$($bounds:tt)*];)*) => {$(
        $(#[$message])*
        pub trait $name {
            const OK: usize = 0;
        }

        #[diagnostic::do_not_recommend]
        impl<T: $($bounds)*> $name for T {}
    )*};
}

checks! {
    #[diagnostic::on_unimplemented(
        message = "`{Self}` is not the handle of a node",
        label = "an aspect needs a handle",
        note = "`#[derive(Node)]` on a type `X` makes the handle `XRef<'t>`"
    )]
    Owner: [Handle<'static>];

    #[diagnostic::on_unimplemented(
        message = "a collection belongs to a node's handle, but `{Self}` is not one",
        label = "expected a handle, such as `{Self}Ref`"
    )]
    Receiver: [Handle<'static>];

    #[diagnostic::on_unimplemented(
        message = "the `asker` is a child, but `{Self}` is not a handle",
        label = "expected `AnyRef<'t>`, or the child's own handle"
    )]
    Asker: [Handle<'static>];

    #[diagnostic::on_unimplemented(
        message = "`{Self}` borrows, so it cannot be stored",
        label = "has a lifetime, but is not a handle",
        note = "if it holds handles, add `#[derive(Value)]` to it",
        note = "otherwise let it own its data, or make the attribute `uncached` and not open"
    )]
    StoredById: [Storable];

    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be the key of a sorted map or set",
        label = "not `Ord`",
        note = "add `#[node(ord)]` to a node type to order its handles, or use a hash map or set"
    )]
    SortedKey: [Ord];

    #[diagnostic::on_unimplemented(
        message = "`{Self}` cannot be the key of a hash map or set",
        label = "not `Eq + Hash`",
        note = "derive `PartialEq, Eq, Hash` for a type of your own"
    )]
    HashedKey: [Eq + Hash];

    #[diagnostic::on_unimplemented(
        message = "a value is cloned when it is read, but `{Self}` is not `Clone`",
        label = "not `Clone`",
        note = "derive `Clone`, or put it in an `Arc`"
    )]
    ClonedField: [Clone];

    #[diagnostic::on_unimplemented(
        message = "threads cannot share a value of type `{Self}`",
        label = "not `Send + Sync`",
        note = "any thread may read an attribute; use `Arc` for `Rc`, and no `Cell` or `RefCell`"
    )]
    Value: [Send + Sync + 'static];

    #[diagnostic::on_unimplemented(
        message = "callers get a clone of this value, but `{Self}` is not `Clone`",
        label = "not `Clone`",
        note = "derive `Clone`, or add the option `by_ref` to lend them the value",
        note = "if it is a new node that should have attributes, add `#[higher_order]`"
    )]
    Cloned: [Clone];

    #[diagnostic::on_unimplemented(
        message = "a circular attribute is iterated until it stays equal, \
                   but `{Self}` is not `PartialEq`",
        label = "not `PartialEq`",
        note = "derive `PartialEq` for `{Self}`"
    )]
    Iterated: [PartialEq];

    #[diagnostic::on_unimplemented(
        message = "values are stored by their arguments, but `{Self}` cannot be a key",
        label = "not `Clone + Eq + Hash + Send + Sync`",
        note = "derive `Clone, PartialEq, Eq, Hash` for a type of your own; \
                pass a float as its `to_bits()`"
    )]
    Parameter: [Clone + Eq + Hash + Send + Sync + 'static];

    #[diagnostic::on_unimplemented(
        message = "values are stored by their arguments, but `{Self}` cannot be a key",
        label = "not `Clone + Eq + Hash + Send + Sync`",
        note = "derive `Clone, PartialEq, Eq, Hash` for a type of your own; \
                pass a float as its `to_bits()`"
    )]
    LentParameter: [?Sized + ToOwned<Owned: Send + Sync> + Eq + Hash + 'static];

    #[diagnostic::on_unimplemented(
        message = "a higher-order attribute gives new nodes, but `{Self}` is not a node type",
        label = "expected `X`, `Option<X>` or `Vec<X>`",
        note = "add `#[derive(Node)]` to the type, or remove `#[higher_order]`"
    )]
    NewNodes: [Field<Read<'static>: Nodes<'static>>];

    #[diagnostic::on_unimplemented(
        message = "a node forwards to one new node, but `{Self}` is not a node type",
        label = "expected a type with `#[derive(Node)]`",
        note = "to forward only some nodes, add `on = PATTERN`"
    )]
    Translation: [Node];

    #[diagnostic::on_unimplemented(
        message = "`{Self}` does not tell what this collection's items are",
        label = "not `IntoIterator`",
        note = "add `item = Type` to `#[coll(...)]`"
    )]
    HasItems: [IntoIterator];

    #[diagnostic::on_unimplemented(
        message = "with `each`, a contribution gives several items, but `{Self}` holds none",
        label = "not `IntoIterator`",
        note = "give a `Vec` or an `Option` of items, or remove `each`"
    )]
    Several: [IntoIterator];

    #[diagnostic::on_unimplemented(
        message = "the root of a collection is a node type, but `{Self}` is not one",
        label = "expected a type with `#[derive(Node)]`, and not its handle"
    )]
    Root: [Node];
}

#[diagnostic::on_unimplemented(
    message = "this collection has no value to start from, since `{Self}` is not `Default`",
    label = "not `Default`",
    note = "derive `Default`, or give the method a body that makes the empty collection"
)]
pub trait Start {
    fn start() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Start for T {
    #[inline]
    fn start() -> Self {
        Self::default()
    }
}

/// What a field or a higher-order attribute that holds nodes is read as.
#[diagnostic::on_unimplemented(
    message = "this is not a child, since it is of type `{Self}`",
    label = "holds no nodes",
    note = "`child` takes a field that holds nodes, a variable that `on` binds to one, \
            or a `#[higher_order]` attribute"
)]
pub trait Children<'t>: Sized {
    #[inline]
    fn confirm(self) {}
}

#[diagnostic::do_not_recommend]
impl<'t, H: Handle<'t>> Children<'t> for H {}
#[diagnostic::do_not_recommend]
impl<'t, C: Children<'t>> Children<'t> for Option<C> {}
#[diagnostic::do_not_recommend]
impl<'t, F: Field<Read<'t>: Children<'t>>> Children<'t> for List<'t, F> {}
#[diagnostic::do_not_recommend]
impl<'t, C: Children<'t>, const N: usize> Children<'t> for [C; N] {}

/// A tuple may hold tokens beside its nodes, and a bound cannot ask for one node among them.
macro_rules! tuples {
    () => {};
    ($first:ident $($part:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$first, $($part),*> Children<'_> for ($first, $($part),*) {}
        tuples!($($part)*);
    };
}
tuples!(A B C D E F G H I J K L);

/// What callers of a higher-order attribute get: nodes of one type.
pub trait Nodes<'t> {}

impl<'t, H: Handle<'t>> Nodes<'t> for H {}
impl<'t, N: Nodes<'t>> Nodes<'t> for Option<N> {}
impl<'t, F: Field<Read<'t>: Nodes<'t>>> Nodes<'t> for List<'t, F> {}

/// What `child = name` finds for a name that `on` does not bind.
#[diagnostic::on_unimplemented(
    message = "this is not a child",
    label = "names no nodes below this one",
    note = "`child` takes a field that holds nodes, a variable that `on` binds to one, \
            or a `#[higher_order]` attribute"
)]
pub trait Child: Sized {
    fn confirm(self) {}
}

#[diagnostic::do_not_recommend]
impl<F: Field<Read<'static>: Children<'static>>> Child for PhantomData<F> {}

/// The handle of an enum.
#[diagnostic::on_unimplemented(
    message = "`on` matches the view of an enum, but `{Self}` is the handle of a struct",
    label = "a struct has no variants",
    note = "remove `on`; read the fields through `self`, and test them in the body or in `when`"
)]
pub trait Viewed {
    type View;

    fn view(handle: Self) -> Self::View;
}
