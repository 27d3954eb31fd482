//! Rules for `#[derive(Value)]`.

use crate::errors::Errors;
use crate::syntax::{Shape, ValueType};
use syn::GenericParam;

/// Whether there is anything to expand. A type without a lifetime is a value as it stands.
pub fn value_type(it: &ValueType, errors: &mut Errors) -> bool {
    let before = errors.count();
    if it.generics.lifetimes().next().is_none() {
        if let Some(parameter) = it.generics.type_params().next() {
            errors.on(parameter, NOT_GENERIC);
        }
        return false;
    }
    let is_extra = |&(place, it): &(usize, &GenericParam)| {
        place > 0 || !matches!(it, GenericParam::Lifetime(_))
    };
    if let Some((_, parameter)) = it.generics.params.iter().enumerate().find(is_extra) {
        errors.on(parameter, NOT_GENERIC);
    }
    for field in it.fields() {
        for part in Shape::of(&field.ty).parts() {
            if let Shape::Borrowed(ty) = part {
                let message = "a value is stored, so it can borrow only through handles; they may \
                               stand in `Option`, `Result`, `Box`, `Vec`, tuples of up to 12, the \
                               standard maps and sets, and other types with `#[derive(Value)]`";
                errors.on(ty, message);
            }
        }
    }
    errors.count() == before
}

const NOT_GENERIC: &str = "a value is generic over the lifetime of the tree and nothing else; \
                           write a type for each instance";
