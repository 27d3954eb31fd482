//! Fields, and parts of fields, that are tokens by their type.

use super::{Field, Source};
use crate::abilities::Abilities;
use crate::error::{Error, ErrorKind};
use crate::eval::{AnyRef, Facet};
use crate::node::copy::Copier;
use crate::node::position::{Position, span};
use crate::tree::{FieldKind, Link, Loader, TokenType, Typed};
use std::any::type_name;
use std::fmt::Debug;

pub fn copy_typed<T: TokenType>(token: &Typed<T>, near: AnyRef<'_>) -> T::Value {
    if matches!(T::KIND, FieldKind::Position(_)) {
        near.depend_on(Facet::Spans);
    }
    T::CLONE.unwrap_or_else(|| cannot_copy(near, type_name::<T::Value>()))(&token.0)
}

#[cold]
fn cannot_copy(near: AnyRef<'_>, token: &str) -> ! {
    let message = format!(
        "cannot copy {near:?}: a token is not `Clone`\nhelp: implement `Clone` for `{token}`"
    );
    Error::new(ErrorKind::Unsupported, message).raise()
}

/// What stands for a `T` that `#[node(token = T)]` or `#[node(position = T)]` declares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Declared<T, const IS_POSITION: bool>(pub T);

macro_rules! declared {
    ($($is_position:literal: $Kind:ident, $Read:ty, $read:expr;)*) => {$(
        impl<T: Clone + PartialEq + Debug + Send + Sync + 'static> TokenType
            for Declared<T, $is_position>
        {
            type Value = T;
            const KIND: FieldKind = FieldKind::$Kind(Abilities::comparing_and_showing::<T>());
            const CLONE: Option<fn(&T) -> T> = Some(T::clone);
        }

        #[diagnostic::do_not_recommend]
        impl<N, T: Clone + PartialEq + Debug + Send + Sync + 'static> Source<N>
            for Declared<T, $is_position>
        {
            type Static = Self;

            #[inline]
            fn store(self, _: &mut Loader<'_>, _: Link) -> Typed<Self> {
                Typed(self.0)
            }

            fn copy<'t>(stored: &Typed<Self>, near: AnyRef<'t>, _: impl Copier<'t>) -> Self {
                Self(copy_typed(stored, near))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Clone + PartialEq + Debug + Send + Sync + 'static> Field
            for Declared<T, $is_position>
        {
            type Stored = Typed<Self>;
            type Read<'t> = $Read;
            type Whole<'t> = &'t T;
            const KIND: FieldKind = <Self as TokenType>::KIND;

            #[inline]
            fn read<'t>(stored: &'t Typed<Self>, near: AnyRef<'t>) -> $Read {
                $read(&stored.0, near)
            }
        }
    )*};
}

declared! {
    false: Token, &'t T, |token, _| token;
    true: Position, Position<'t, T>, span;
}
