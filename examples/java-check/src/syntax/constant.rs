//! The value of a literal or of a constant expression.

use super::tokens::Primitive;
use ag_runtime::Token;
use std::{fmt, sync::Arc};

#[derive(Clone, Debug, Token)]
pub(crate) enum Constant {
    Boolean(bool),
    /// Of any integral type, and within its range.
    Integer(Primitive, i64),
    Floating(Primitive, f64),
    String(Arc<String>),
}

impl Constant {
    pub fn string(text: String) -> Self {
        Self::String(Arc::new(text))
    }

    pub fn primitive(&self) -> Option<Primitive> {
        match self {
            Self::Boolean(_) => Some(Primitive::Boolean),
            Self::Integer(primitive, _) | Self::Floating(primitive, _) => Some(*primitive),
            Self::String(_) => None,
        }
    }

    /// §5.1.2 and §5.1.3. Rust's casts saturate and truncate as Java's do.
    pub fn converted_to(&self, target: Primitive) -> Option<Self> {
        use Primitive::*;
        Some(match (self, target) {
            (Self::Boolean(_), Boolean) => self.clone(),
            (Self::Boolean(_) | Self::String(_), _) | (_, Boolean) => return None,
            (&Self::Integer(_, value), Byte) => Self::Integer(Byte, (value as i8).into()),
            (&Self::Integer(_, value), Short) => Self::Integer(Short, (value as i16).into()),
            (&Self::Integer(_, value), Char) => Self::Integer(Char, (value as u16).into()),
            (&Self::Integer(_, value), Int) => Self::Integer(Int, (value as i32).into()),
            (&Self::Integer(_, value), Long) => Self::Integer(Long, value),
            (&Self::Integer(_, value), Float) => Self::Floating(Float, (value as f32).into()),
            (&Self::Integer(_, value), Double) => Self::Floating(Double, value as f64),
            (&Self::Floating(_, value), Float) => Self::Floating(Float, (value as f32).into()),
            (&Self::Floating(_, value), Double) => Self::Floating(Double, value),
            (&Self::Floating(_, value), Long) => Self::Integer(Long, value as i64),
            (&Self::Floating(_, value), _) => {
                Self::Integer(Int, (value as i32).into()).converted_to(target)?
            }
        })
    }
}

/// Floats go by their bits, so that an edit from `0.0` to `-0.0` is a change.
impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.primitive() == other.primitive()
            && match (self, other) {
                (Self::Boolean(left), Self::Boolean(right)) => left == right,
                (Self::Integer(_, left), Self::Integer(_, right)) => left == right,
                (Self::Floating(_, left), Self::Floating(_, right)) => {
                    left.to_bits() == right.to_bits()
                }
                (Self::String(left), Self::String(right)) => left == right,
                _ => false,
            }
    }
}

/// String conversion, §5.1.11.
impl fmt::Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => value.fmt(formatter),
            Self::Integer(Primitive::Char, code) => {
                char::from_u32(*code as u32).unwrap_or(char::REPLACEMENT_CHARACTER).fmt(formatter)
            }
            Self::Integer(_, value) => value.fmt(formatter),
            Self::Floating(Primitive::Float, value) => write!(formatter, "{:?}", *value as f32),
            Self::Floating(_, value) => write!(formatter, "{value:?}"),
            Self::String(text) => formatter.write_str(text),
        }
    }
}
