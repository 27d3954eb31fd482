//! Fields as they lie in a table, behind one interface, so that navigating, comparing and editing
//! are written once and not generated for each type.
#![allow(missing_docs, reason = "plumbing")]

use super::key::NodeKey;
use super::load::Load;
use super::reshape::{Shape, Swap};
use crate::abilities::identical;
use std::any::Any;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// The stored fields of one node. `#[derive(Node)]` generates the type.
pub trait Row: Any + Send + Sync {
    /// The index of the node's variant; 0 for a struct.
    fn variant(&self) -> usize;
    /// `None` if the field belongs to another variant.
    fn field(&self, number: u16) -> Option<&dyn Stored>;
    fn field_mut(&mut self, number: u16) -> Option<&mut dyn Stored>;
}

/// Gets each child, and says whether to go on.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(NodeKey) -> bool;

/// One stored field.
pub trait Stored: Shape + Swap + Any + Send + Sync {
    /// Visits the children, from the item `from` of the outermost list if that is given.
    /// False if the visitor stopped.
    fn scan(&self, _from: Option<usize>, _backward: bool, _visit: Visit<'_>) -> bool {
        true
    }

    /// Whether `other` has the same lengths and scalars. Children and tokens do not count.
    fn same_outline(&self, _other: &dyn Stored) -> bool {
        true
    }

    fn hash_outline(&self, _hasher: &mut dyn Hasher) {}

    fn token(&self) -> Option<&dyn Any> {
        None
    }
}

/// The index of a child in the table of `X`.
pub struct Child<X>(pub(crate) u32, PhantomData<fn() -> X>);

impl<X: Load> Child<X> {
    #[inline(always)]
    pub(crate) fn new(index: u32) -> Self {
        Self(index, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn key(&self) -> NodeKey {
        NodeKey::new(X::node_type().kind(), self.0)
    }
}

impl<X: Load> Stored for Child<X> {
    fn scan(&self, _from: Option<usize>, _backward: bool, visit: Visit<'_>) -> bool {
        visit(self.key())
    }
}

/// A `#[token]` or `#[position]` field.
pub struct Token<T>(pub T);

impl<T: Send + Sync + 'static> Stored for Token<T> {
    fn token(&self) -> Option<&dyn Any> {
        Some(&self.0)
    }
}

fn like<S: Stored>(other: &dyn Stored) -> Option<&S> {
    (other as &dyn Any).downcast_ref()
}

impl<S: Stored> Stored for Option<S> {
    fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
        (self.as_ref()).is_none_or(|inner| inner.scan(from, backward, visit))
    }

    fn same_outline(&self, other: &dyn Stored) -> bool {
        match (self, like::<Self>(other)) {
            (Some(left), Some(Some(right))) => left.same_outline(right),
            (None, Some(None)) => true,
            _ => false,
        }
    }

    fn hash_outline(&self, hasher: &mut dyn Hasher) {
        hasher.write_u8(self.is_some().into());
        self.iter().for_each(|inner| inner.hash_outline(hasher));
    }
}

impl<S: Stored> Stored for Box<[S]> {
    fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
        let scan = |item: &S| item.scan(None, backward, visit);
        if backward {
            let end = from.map_or(self.len(), |from| from + 1);
            self[..end].iter().rev().all(scan)
        } else {
            self[from.unwrap_or(0)..].iter().all(scan)
        }
    }

    fn same_outline(&self, other: &dyn Stored) -> bool {
        like::<Self>(other).is_some_and(|other| {
            let mut pairs = self.iter().zip(other);
            self.len() == other.len() && pairs.all(|(left, right)| left.same_outline(right))
        })
    }

    fn hash_outline(&self, hasher: &mut dyn Hasher) {
        hasher.write_usize(self.len());
        self.iter().for_each(|item| item.hash_outline(hasher));
    }
}

macro_rules! scalars {
    ($($type:ty),* => |$value:ident| $hashed:expr) => {$(
        impl Shape for $type {}

        impl Stored for $type {
            fn same_outline(&self, other: &dyn Stored) -> bool {
                like::<Self>(other).is_some_and(|other| identical(self, other))
            }

            fn hash_outline(&self, mut hasher: &mut dyn Hasher) {
                let $value = self;
                $hashed.hash(&mut hasher);
            }
        }
    )*};
}
scalars!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize => |value| value);
scalars!(bool, char, Box<str> => |value| value);
scalars!(f32, f64 => |value| value.to_bits());
