//! What `#[derive(Value)]` calls for each field of a stored form.
//!
//! A stored form has a trait where the user's type does. Bounds on its fields could not say so,
//! since they would lead in a circle through a recursive type.

use crate::abilities::Abilities;
use std::any::Any;
use std::fmt::{self, Debug};
use std::hash::Hasher;

#[inline]
pub fn same_field(abilities: Abilities, left: &dyn Any, right: &dyn Any) -> bool {
    abilities.same(left, right)
}

#[inline]
pub fn hash_field(abilities: Abilities, field: &dyn Any, hasher: &mut dyn Hasher) {
    if let Some(hash) = abilities.hash {
        hash(field, hasher);
    }
}

pub fn shown_field(abilities: Abilities, field: &dyn Any) -> &dyn Debug {
    struct Opaque;

    impl Debug for Opaque {
        fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
            formatter.write_str("_")
        }
    }

    abilities.show.map_or(&Opaque, |show| show(field))
}
