//! The ways to store a field, and the bounds on its type, which work as those in `check` do.

use crate::abilities::Probe;
use crate::node::Field;
pub use crate::node::{Adapted, Adapter, AsList, Declared, InOption, WithTokensOf};
use crate::plumbing::check::Checked;
pub use crate::plumbing::check::Read;
use crate::tree::{Child, Items};
use std::fmt::Debug;

/// What a field of type `F` is read as by an accessor.
pub type Whole<'t, F, const CHECKS: usize> = <Checked<[(); CHECKS], F> as Field>::Whole<'t>;

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` is neither a node nor a token",
    label = "neither a node nor a token",
    note = "a part of the tree needs `#[derive(Node)]` on its type, which may stand in `Box`, \
            `Option`, `Vec`, arrays and tuples; any other list of nodes needs `#[list]`",
    note = "data with no nodes in it needs `#[derive(Token)]` on its type, or `#[token]` on \
            the field; nodes inside a token would be no part of the tree"
)]
pub trait PlainField<A = WithTokensOf<()>> {
    const OK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<V, A: Adapter<V>> PlainField<A> for V {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of nodes or tokens",
    label = "marked `#[list]`",
    note = "a list is `IntoIterator` and `FromIterator`, and its items could each be a field"
)]
pub trait ListField<A> {
    const OK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<V, A: Adapter<V>> ListField<A> for V {}

#[diagnostic::on_unimplemented(
    message = "threads cannot share a token of type `{Self}`",
    label = "not `Send + Sync`",
    note = "any thread may read a tree; use `Arc` for `Rc`, and atomics or `Mutex` for cells"
)]
pub trait Token {
    const OK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<T: Send + Sync + 'static> Token for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot derive `Token`",
    label = "not `Debug + Send + Sync`",
    note = "derive `Debug`; any thread may read a tree, so use `Arc` for `Rc`, and no cells"
)]
pub trait DerivedToken {
    const OK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<T: Debug + Send + Sync + 'static> DerivedToken for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be declared a token",
    label = "not `Clone + PartialEq + Debug + Send + Sync`",
    note = "a field with `#[token]` or `#[position]` needs only `Send + Sync`"
)]
pub trait DeclaredToken {
    const OK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + PartialEq + Debug + Send + Sync + 'static> DeclaredToken for T {}

/// What is stored for a field that plainly holds nodes.
pub trait Nodes {}

impl<X> Nodes for Child<X> {}
impl<S: Nodes> Nodes for Option<S> {}
impl<S: Nodes> Nodes for Items<S> {}
impl<S: Nodes, const N: usize> Nodes for [S; N] {}
impl<S: Nodes, T> Nodes for (S, T) {}

impl<F: Field<Stored: Nodes>> Probe<F> {
    /// Stable Rust gives a macro no other way to warn.
    #[deprecated = "this token holds nodes, which are then no part of the tree: they have no \
                    attributes, and no walk or collection finds them. Remove the marker, or \
                    write `#[list]` for a list of another type, or `#[token(opaque)]` if this \
                    is what you want"]
    pub const NODES_IN_A_TOKEN: bool = true;
}
