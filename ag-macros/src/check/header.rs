//! Rules for an aspect as a whole.

use crate::errors::{Errors, nearest};
use crate::syntax::{Aspect, Faulty, Function, Host, Member, Role, bare, handle_with};
use quote::format_ident;
use std::collections::HashSet;
use syn::{GenericArgument, GenericParam, PathArguments, Type, parse_quote};

/// Whether attributes can be expanded under this header, once it is mended.
pub fn check(aspect: &mut Aspect, errors: &mut Errors) -> bool {
    trait_names_its_lifetime(aspect, errors);
    is_not_generic(aspect, errors);
    is_for_a_handle(aspect, errors)
}

fn trait_names_its_lifetime(aspect: &Aspect, errors: &mut Errors) {
    if let Host::Trait { ident, .. } = &aspect.host
        && aspect.generics.params.is_empty()
    {
        let message =
            format!("an aspect needs the lifetime of the tree: write `trait {ident}<'t>`");
        errors.on(ident, message);
    }
}

fn is_not_generic(aspect: &mut Aspect, errors: &mut Errors) {
    let message =
        "an aspect is generic over the lifetime of the tree and nothing else; remove this";
    let mut parameters = aspect.generics.params.iter().enumerate();
    let extra =
        parameters.find(|(place, it)| *place > 0 || !matches!(it, GenericParam::Lifetime(_)));
    match (extra, &aspect.generics.where_clause) {
        (Some((_, parameter)), _) => errors.on(parameter, message),
        (None, Some(clause)) => errors.on(clause, message),
        (None, None) => return,
    }
    let lifetime = aspect.declared_lifetime();
    aspect.generics = parse_quote!(<#lifetime>);
}

fn is_for_a_handle(aspect: &mut Aspect, errors: &mut Errors) -> bool {
    let Some(self_ty) = aspect.self_ty() else {
        return true;
    };
    let last = match bare(self_ty) {
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    };
    let Some(last) = last else {
        errors.on(
            self_ty,
            "expected the handle of a node, as in `ExprRef<'_>`",
        );
        return false;
    };
    let name = last.ident.to_string();
    let is_impl = matches!(aspect.host, Host::Impl { .. });
    if name == "AnyRef" {
        let message =
            "attributes of every node are declared in an `#[aspect] trait`, without `extends`";
        errors.on(self_ty, message);
        return false;
    }
    let mut meant = last.ident.clone();
    let message = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => match arguments.args.first() {
            Some(GenericArgument::Lifetime(lifetime)) if lifetime.ident != "static" => {
                return true;
            }
            Some(GenericArgument::Lifetime(_)) | None => takes_a_lifetime(&name, ""),
            Some(_) if is_impl => takes_a_lifetime(&name, ", ..."),
            Some(_) => return true,
        },
        _ if !is_impl => return true,
        _ if name.ends_with("Ref") || name.ends_with("Handle") => takes_a_lifetime(&name, ""),
        _ => {
            meant = format_ident!("{}Ref", meant);
            format!("attributes belong to the node's handle: write `{name}Ref<'_>`")
        }
    };
    errors.on(self_ty, message);
    let mut handle = aspect.handle();
    if let Some(last) = handle.as_mut().and_then(|path| path.segments.last_mut()) {
        last.ident = meant;
    }
    if let Host::Impl { self_ty }
    | Host::Trait {
        extends: Some(self_ty),
        ..
    } = &mut aspect.host
        && let Some(handle) = handle
    {
        **self_ty = handle_with(&handle, &parse_quote!('_));
    }
    true
}

fn takes_a_lifetime(handle: &str, rest: &str) -> String {
    format!("a handle takes the lifetime of the tree: write `{handle}<'_{rest}>`")
}

pub fn ordinary_methods_have_bodies(aspect: &mut Aspect, errors: &mut Errors) {
    for member in &mut aspect.members {
        if let Member::Ordinary(function) = member
            && (function.body.is_none() || is_marked_syn(function))
        {
            let mut function = (**function).clone();
            if !has_a_misspelt_marker(&mut function, errors) {
                let message = "a method without a marker is an ordinary one and needs a body; to \
                               declare an attribute, add `#[syn_attr]`, `#[inh]` or `#[coll]`";
                errors.on(&function.sig, message);
            }
            *member = Member::Faulty(Box::new(Faulty {
                function,
                can_compile: false,
                error: errors.last(),
            }));
        }
    }
}

/// The usual word in other tools. The compiler would not suggest `syn_attr` for it.
fn is_marked_syn(function: &Function) -> bool {
    function.attrs.iter().any(|it| it.path().is_ident("syn"))
}

/// Reports and removes it.
fn has_a_misspelt_marker(function: &mut Function, errors: &mut Errors) -> bool {
    for (place, attribute) in function.attrs.iter().enumerate() {
        if let Some(written) = attribute.path().get_ident()
            && let Some(meant) = nearest(&written.to_string(), ["syn_attr", "inh", "coll"])
        {
            errors.on(written, format!("unknown marker; did you mean `{meant}`?"));
            function.attrs.remove(place);
            return true;
        }
    }
    false
}

/// The compiler would say so too, but once for each item that a declaration expands to.
pub fn names_are_declared_once(aspect: &mut Aspect, errors: &mut Errors) {
    let mut declared = HashSet::new();
    aspect.members.retain(|member| {
        let Member::Marked(method) = member else {
            return true;
        };
        let (name, declares) = (method.name(), matches!(method.role, Role::Declaration(_)));
        let is_repeated =
            declares && method.attrs.cfgs.is_empty() && !declared.insert(name.clone());
        if is_repeated {
            let message = format!(
                "`{name}` is declared twice; rename one, \
                 or make this an equation with `#[eq(on = ...)]`"
            );
            errors.on(method.ident(), message);
        }
        !is_repeated
    });
}
