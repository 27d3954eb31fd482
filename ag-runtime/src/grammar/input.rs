//! Attributes that read the outside world.

use super::closed::Closed;
use super::form::Form;
use super::open::Open;
use crate::eval::{Attribute, Params};
use std::fmt;
use std::marker::PhantomData;

/// Names an input of the node type `X` in an edit: `ProjectRef::TEXT`, for
/// `#[syn_attr(input)] fn text`. `P` and `F` stand for its parameters and its value.
pub struct InputId<X, P: Params, F: Form> {
    pub(crate) attribute: &'static Attribute<P, F::Memo>,
    owner: PhantomData<fn() -> X>,
}

impl<X, P: Params, F: Form> InputId<X, P, F> {
    const fn new(attribute: &'static Attribute<P, F::Memo>) -> Self {
        let owner = PhantomData;
        Self { attribute, owner }
    }
}

impl<P: Params, F: Form> Closed<P, F> {
    pub const fn as_input<X>(&'static self) -> InputId<X, P, F> {
        InputId::new(&self.0)
    }
}

impl<P: Params, F: Form> Open<P, F> {
    pub const fn as_input<X>(&'static self) -> InputId<X, P, F> {
        InputId::new(&self.attribute)
    }
}

impl<X, P: Params, F: Form> Clone for InputId<X, P, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X, P: Params, F: Form> Copy for InputId<X, P, F> {}

impl<X, P: Params, F: Form> fmt::Debug for InputId<X, P, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The first tree of a program installs the attribute, and there may be none yet.
        super::Grammar::get();
        formatter.write_str(self.attribute.parts().info.name)
    }
}
