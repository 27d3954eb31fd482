//! The rules that a well-formed node or aspect obeys, one function a rule.
//!
//! Rules that need types are left to the compiler: the expansion states them as bounds.

mod header;
mod node;
mod role;
mod signature;

pub use node::node;

use crate::errors::Errors;
use crate::syntax::{Aspect, Member};

/// Reports the mistakes in `aspect`, and marks as faulty the methods that cannot be expanded.
pub fn aspect(aspect: &mut Aspect, errors: &mut Errors) {
    let header_is_sound = header::check(aspect, errors);
    let mut members = std::mem::take(&mut aspect.members);
    for member in &mut members {
        if let Member::Marked(method) = member {
            let is_sound =
                signature::check(aspect, method, errors) & role::check(aspect, method, errors);
            if !(is_sound && header_is_sound) {
                *member = Member::Faulty(Box::new(method.function.clone()));
            }
        }
    }
    aspect.members = members;
    header::ordinary_methods_have_bodies(aspect, errors);
    header::names_are_declared_once(aspect, errors);
}
