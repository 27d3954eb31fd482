//! The name of a field, for edits.

use crate::node::handle::Node;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Names a field of type `F` in a node of type `X`, for edits.
///
/// `#[derive(Node)]` makes a constant for each field: `CallRef::ARGUMENTS`, `ExprRef::LET_BODY`.
pub struct FieldId<X, F> {
    pub(crate) number: u16,
    types: PhantomData<fn(X) -> F>,
}

impl<X, F> FieldId<X, F> {
    #[doc(hidden)]
    pub const fn __new(number: u16) -> Self {
        let types = PhantomData;
        Self { number, types }
    }
}

impl<X, F> Clone for FieldId<X, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X, F> Copy for FieldId<X, F> {}

impl<X, F> PartialEq for FieldId<X, F> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<X, F> Eq for FieldId<X, F> {}

impl<X, F> Hash for FieldId<X, F> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.number.hash(hasher);
    }
}

impl<X: Node, F> fmt::Debug for FieldId<X, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let schema = &X::node_type().schema;
        write!(
            formatter,
            "{}::{}",
            schema.name,
            schema.fields[usize::from(self.number)].name
        )
    }
}
