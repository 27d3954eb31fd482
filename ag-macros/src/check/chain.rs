//! Rules for `#[syn_attr(leaving = ...)]`.

use crate::errors::Errors;
use crate::syntax::{Aspect, Declaration, Faulty, Member, Method, Role, with_lifetime};
use quote::ToTokens;
use syn::{Error, Ident};

/// Sets aside each such attribute that has no chain to go with.
pub fn check(aspect: &mut Aspect, errors: &mut Errors) {
    for place in 0..aspect.members.len() {
        if let Member::Marked(method) = &aspect.members[place]
            && let Role::Declaration(it) = &method.role
            && let Some(chain) = &it.leaving
            && let Some(error) = mistake(aspect, method, it, chain)
        {
            errors.push(error.clone());
            aspect.members[place] = Member::Faulty(Box::new(Faulty {
                function: method.function.clone(),
                can_compile: false,
                error: Some(error),
            }));
        }
    }
}

fn mistake(aspect: &Aspect, method: &Method, it: &Declaration, chain: &Ident) -> Option<Error> {
    let types = |method: &Method| {
        let parameters = method.parameters.iter().map(|it| &it.ty);
        let text = |ty| {
            with_lifetime(ty, &aspect.lifetime())
                .to_token_stream()
                .to_string()
        };
        Vec::from_iter(parameters.chain([&method.output]).map(text))
    };
    let adds_more = it.by_ref.is_some()
        || it.input.is_some()
        || it.circular.is_some()
        || it.higher_order.is_some()
        || !it.decorators.is_empty();
    let message = match aspect.chain_named(chain) {
        None => format!(
            "this aspect declares no `{chain}` with `#[decorate(chain(...))]` or \
             `chain_backward`; put the two attributes side by side"
        ),
        Some(_) if method.function.body.is_some() => {
            format!("the equations of `{chain}` give this value; remove the body")
        }
        Some(_) if adds_more => format!(
            "the equations of `{chain}` give this value; remove the other markers and options, \
             or read it from an attribute that has them"
        ),
        Some((_, theirs, _)) if types(theirs) != types(method) => {
            format!("write the parameters and the result of `{chain}` here too")
        }
        Some(_) => return None,
    };
    Some(Error::new(chain.span(), message))
}
