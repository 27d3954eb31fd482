//! The rules that a well-formed node or aspect obeys, one function a rule.
//!
//! Rules that need types are left to the compiler: the expansion states them as bounds.

mod chain;
mod children;
mod header;
mod matching;
mod node;
mod options;
mod role;
mod signature;
mod value_type;

pub use matching::variants_of_self;
pub use node::{node, token};
pub use value_type::value_type;

use crate::errors::Errors;
use crate::syntax::{Aspect, Faulty, Member, Method, Role, Sharing};

/// Checks what one `#[aspect]` stands for, and gives those that can be expanded.
pub fn aspects(mut aspects: Vec<Aspect>, errors: &mut Errors) -> Vec<Aspect> {
    aspects.retain_mut(|it| aspect(it, errors));
    if let Some(first) = aspects
        .first_mut()
        .filter(|it| it.sharing == Sharing::Further)
    {
        first.sharing = Sharing::First;
    }
    aspects
}

/// Reports the mistakes in `aspect`, mends what was plainly meant, and sets aside the methods that
/// cannot be expanded. False if none of it can be.
fn aspect(aspect: &mut Aspect, errors: &mut Errors) -> bool {
    if !header::check(aspect, errors) {
        return false;
    }
    let members = std::mem::take(&mut aspect.members);
    aspect.members = (members.into_iter())
        .filter_map(|member| match member {
            Member::Marked(method) => self::method(aspect, method, errors),
            other => Some(other),
        })
        .collect();
    header::ordinary_methods_have_bodies(aspect, errors);
    header::names_are_declared_once(aspect, errors);
    chain::check(aspect, errors);
    true
}

fn method(aspect: &Aspect, mut method: Box<Method>, errors: &mut Errors) -> Option<Member> {
    if signature::check(aspect, &mut method, errors) & role::check(aspect, &mut method, errors) {
        return Some(Member::Marked(method));
    }
    let faulty = Faulty {
        can_compile: method.role.patterns().is_empty(),
        function: method.function,
        error: errors.last(),
    };
    matches!(method.role, Role::Declaration(_)).then(|| Member::Faulty(Box::new(faulty)))
}
