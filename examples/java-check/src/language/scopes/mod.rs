//! Scopes and the meanings of names, §6 and §7.

mod meaning;

mod access;
mod packages;
mod patterns;

mod lookup;

mod imports;
mod locals;

mod names;

pub(crate) use access::Access;
pub(crate) use lookup::Lookup;
pub(crate) use meaning::Meaning;
