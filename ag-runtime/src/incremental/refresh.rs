//! Telling a tree that the outside world has changed.

use super::edit::Edit;
use super::outdate::Refresh;
use crate::eval::{Param, Params, Revision};
use crate::grammar::{Form, InputId};
use crate::node::{Handle, NodeId};
use crate::tree::AnyId;
use std::path::{Path, PathBuf};

impl Edit {
    /// Outdates one value of an input, which is read again when it is next needed. If it comes out
    /// equal, nothing else runs.
    ///
    /// `input` is the attribute's constant: `ProjectRef::TEXT` for `#[syn_attr(input)] fn text`.
    /// `arguments` is `()` for an input with no parameters, the argument for one with one, and a
    /// tuple for one with up to four. Each is a value or a reference, and an id for a handle.
    pub fn refresh<I: NodeId<Ref<'static>: Handle<'static, Node = X>>, X, P: Params, F: Form>(
        &mut self,
        target: I,
        input: InputId<X, P, F>,
        arguments: impl InputArguments<P>,
    ) -> &mut Self {
        let (id, attribute, arguments) = (target.into(), input.attribute, arguments.__own());
        let outdate = move |revision: &mut Revision<'_>| {
            if let Some(instance) =
                attribute.instance(revision.world(), id.key(), P::borrow(&arguments))
            {
                revision.invalidate(instance);
            }
            revision.store().panics.contain(|| drop(arguments));
        };
        self.add_refresh(Some(id), outdate)
    }

    /// [`refresh`](Self::refresh), for all nodes and all arguments.
    pub fn refresh_all<X, P: Params, F: Form>(&mut self, input: InputId<X, P, F>) -> &mut Self {
        let attribute = input.attribute;
        self.add_refresh(None, move |revision| {
            for slot in Vec::from_iter(attribute.slots(revision.world())) {
                revision.invalidate_all(slot);
            }
        })
    }

    fn add_refresh(
        &mut self,
        target: Option<AnyId>,
        outdate: impl FnOnce(&mut Revision<'_>) + Send + 'static,
    ) -> &mut Self {
        let outdate = Box::new(outdate);
        self.refreshes.push(Refresh { target, outdate });
        self
    }
}

/// The arguments that [`Edit::refresh`] takes for an input with the parameters `P`: `()`, one
/// argument, or a tuple of up to four. Each is a value or a reference, and an id for a handle.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not fit the parameters of this input",
    label = "expected `()` for no parameter, its argument for one, and a tuple for several"
)]
pub trait InputArguments<P: Params> {
    #[doc(hidden)]
    fn __own(self) -> P::Owned;
}

/// What can be passed for a parameter of type `T` or `&T`.
#[diagnostic::on_unimplemented(message = "`{Self}` does not fit a parameter of type `{T}`")]
pub trait Argument<T: ?Sized> {
    fn get(&self) -> &T;
}

macro_rules! argument {
    ($(impl[$($generics:tt)*] $given:ty => $parameter:ty;)*) => {$(
        impl<$($generics)*> Argument<$parameter> for $given {
            fn get(&self) -> &$parameter {
                self
            }
        }
    )*};
}
argument! {
    impl[T] T => T;
    impl[T: ?Sized] &T => T;
    impl[] &String => str;
    impl[] &PathBuf => Path;
    impl[T] &Vec<T> => [T];
}

macro_rules! nested {
    (type) => { () };
    (type $first:ident $($rest:ident)*) => { Param<$first, nested!(type $($rest)*)> };
    () => { () };
    ($first:ident $($rest:ident)*) => { ($first.get(), nested!($($rest)*)) };
}

macro_rules! arguments {
    ($($pattern:pat => $self:ty: $($name:ident $given:ident $parameter:ident),*;)*) => {$(
        impl<$($parameter, $given: Argument<$parameter>),*> InputArguments<nested!(type $($parameter)*)> for $self
        where
            $($parameter: ?Sized + std::hash::Hash + Eq + ToOwned<Owned: Send + Sync> + Sync + 'static,)*
        {
            #[doc(hidden)]
            fn __own(self) -> <nested!(type $($parameter)*) as Params>::Owned {
                let $pattern = self;
                <nested!(type $($parameter)*)>::own(nested!($($name)*))
            }
        }
    )*};
}
arguments! {
    () => (): ;
    a => A: a A T;
    (a, b) => (A, B): a A T, b B U;
    (a, b, c) => (A, B, C): a A T, b B U, c C V;
    (a, b, c, d) => (A, B, C, D): a A T, b B U, c C V, d D W;
}
