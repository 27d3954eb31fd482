//! The parts of a stored field that have no parts and are no nodes: scalars and tokens.
#![allow(missing_docs, reason = "plumbing")]

use super::schema::FieldKind;
use super::stored::{Stored, TokenKind};
use crate::abilities::identical;
use ecow::EcoString;
use std::any::Any;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A `#[token]` or `#[position]` field.
pub struct Token<T>(pub T);

impl<T: Send + Sync + 'static> Stored for Token<T> {
    fn token(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }
}

/// Says that a `Value` is a token wherever it stands. `#[derive(Token)]` implements it.
pub trait TokenType: 'static {
    type Value: Debug + Send + Sync + 'static;
    /// `Token` or `Position`.
    const KIND: FieldKind;
    const CLONE: Option<Cloner<Self::Value>>;
}

type Cloner<T> = fn(&T) -> T;

/// A token that is one by its type, and so can be a part of a field.
pub struct Typed<T: TokenType>(pub T::Value);

impl<T: TokenType> Stored for Typed<T> {
    fn token(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }

    fn token_kind(&self) -> Option<TokenKind> {
        match const { &T::KIND } {
            FieldKind::Token(abilities) => Some(TokenKind::Token(abilities)),
            FieldKind::Position(abilities) => Some(TokenKind::Position(abilities)),
            FieldKind::Nodes(..) | FieldKind::Scalars => None,
        }
    }
}

/// Text of up to 15 bytes, as most names are, lies in the row itself.
pub type Text = EcoString;

macro_rules! scalars {
    ($($type:ty),* => |$value:ident| $hashed:expr, $text:expr) => {$(
        impl Stored for $type {
            fn same_outline(&self, other: &dyn Stored) -> bool {
                other.like::<Self>().is_some_and(|other| identical(self, other))
            }

            fn hash_outline(&self, mut hasher: &mut dyn Hasher) {
                let $value = self;
                $hashed.hash(&mut hasher);
            }

            fn scalar(&self) -> Option<&dyn Debug> {
                Some(self)
            }

            fn text(&self) -> Option<&str> {
                $text(self)
            }
        }
    )*};
}
scalars!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |it| it, no_text);
scalars!((), bool, char => |it| it, no_text);
scalars!(f32, f64 => |it| it.to_bits(), no_text);
scalars!(Text, Arc<str> => |it| it, as_text);

fn no_text<T>(_: &T) -> Option<&str> {
    None
}

fn as_text(text: &str) -> Option<&str> {
    Some(text)
}
