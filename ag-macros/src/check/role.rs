//! Rules for each marker.

use super::{children, options};
use crate::errors::Errors;
use crate::syntax::pattern::{bindings, free_use};
use crate::syntax::{Aspect, Collection, Declaration, Equation, Kind, Method, Role, Shape, bare};
use syn::{Type, Visibility};

/// Whether the method can be expanded.
pub fn check(aspect: &Aspect, method: &mut Method, errors: &mut Errors) -> bool {
    let mut role = method.role.clone();
    let is_sound = match &mut role {
        Role::Declaration(it) => declaration(aspect, method, it, errors),
        Role::Equation(it) => {
            is_a_rule(aspect, method, "an equation", errors)
                && children::check(method, it, errors)
                && guard_has_no_parameters(method, it, errors)
        }
        Role::Contributions(_) => {
            is_a_rule(aspect, method, "a contribution", errors)
                && has_no_parameters(method, "a contribution", errors)
        }
        Role::Rewrite { .. } => {
            is_a_rule(aspect, method, "a rewrite", errors)
                && has_no_parameters(method, "a rewrite", errors)
                && rewrite_may_decline(method, errors)
        }
    };
    method.role = role;
    is_sound && bindings_hide_no_parameter(method, errors)
}

fn declaration(
    aspect: &Aspect,
    method: &Method,
    it: &mut Declaration,
    errors: &mut Errors,
) -> bool {
    options::check(aspect, method, it, errors);
    children::check_replaced(aspect, it, errors);
    new_nodes_are_plain(method, it, errors)
        && match it.kind {
            Kind::Synthesized { .. } => true,
            Kind::Inherited => is_for_every_node(aspect, method, errors),
            Kind::Collection(ref collection) => {
                is_for_one_type(aspect, method, "a collection", errors)
                    && item_is_known(method, collection, errors)
                    && has_no_parameters(method, "a collection", errors)
            }
            Kind::Forward { .. } => {
                is_for_one_type(aspect, method, "forwarding", errors)
                    && has_a_body(method, "forwarding", errors)
                    && has_no_parameters(method, "forwarding", errors)
            }
        }
}

/// An equation, a contribution or a rewrite: code that the runtime calls, and users do not.
fn is_a_rule(aspect: &Aspect, method: &Method, what: &str, errors: &mut Errors) -> bool {
    if !matches!(method.function.vis, Visibility::Inherited) {
        let message = format!("{what} is not called by name, so it has no visibility; remove this");
        errors.on(&method.function.vis, message);
    }
    is_for_one_type(aspect, method, what, errors) && has_a_body(method, what, errors)
}

fn is_for_one_type(aspect: &Aspect, method: &Method, what: &str, errors: &mut Errors) -> bool {
    if aspect.self_ty().is_none() {
        let message = format!(
            "{what} belongs to one node type; move it to an `#[aspect] impl XRef<'_>`, \
             or to a trait under `#[aspect(extends = XRef)]`"
        );
        errors.on(&method.marker, message);
    }
    aspect.self_ty().is_some()
}

fn is_for_every_node(aspect: &Aspect, method: &Method, errors: &mut Errors) -> bool {
    if aspect.self_ty().is_some() {
        let message = "an inherited attribute belongs to every node; declare it in a trait \
                       without `extends`, or add `child = ...` to make this an equation";
        errors.on(&method.marker, message);
    }
    aspect.self_ty().is_none()
}

fn guard_has_no_parameters(method: &Method, it: &Equation, errors: &mut Errors) -> bool {
    let mut names = method.parameters.iter().flat_map(|it| bindings(&it.pat));
    let used = names.find_map(|name| free_use(it.when.as_ref()?, name));
    if let Some(name) = used {
        let message = format!(
            "`when` chooses an equation for the node, whatever the arguments; \
             test `{name}` in the body"
        );
        errors.on(name, message);
    }
    used.is_none()
}

fn has_a_body(method: &Method, what: &str, errors: &mut Errors) -> bool {
    if method.function.body.is_none() {
        errors.on(&method.function.sig, format!("{what} needs a body"));
    }
    method.function.body.is_some()
}

fn has_no_parameters(method: &Method, what: &str, errors: &mut Errors) -> bool {
    if let Some(parameter) = method.parameters.first() {
        let message = format!("{what} takes no parameters but `self`; remove this");
        errors.on(&parameter.pat, message);
    }
    method.parameters.is_empty()
}

fn rewrite_may_decline(method: &Method, errors: &mut Errors) -> bool {
    let is_option = matches!(bare(&method.output), Type::Path(ty)
        if ty.path.segments.last().is_some_and(|last| last.ident == "Option"));
    let is_sound = is_option && Shape::of(&method.output).is_plain();
    if !is_sound {
        let message = "a rewrite gives `Option<X>`: the new node as a plain value, \
                       or `None` where the rule does not apply";
        errors.on(&method.output, message);
    }
    is_sound
}

fn bindings_hide_no_parameter(method: &Method, errors: &mut Errors) -> bool {
    let parameters: Vec<_> = method
        .parameters
        .iter()
        .flat_map(|it| bindings(&it.pat))
        .collect();
    let mut bound = method.role.patterns().into_iter().flat_map(bindings);
    let hiding = bound.find(|name| parameters.contains(name));
    if let Some(name) = hiding {
        errors.on(
            name,
            format!("`{name}` would hide the parameter of that name; rename one"),
        );
    }
    hiding.is_none()
}

fn item_is_known(method: &Method, collection: &Collection, errors: &mut Errors) -> bool {
    let is_known =
        Shape::of(&method.output).is_plain() || collection.item_type(&method.output).is_some();
    if !is_known {
        errors.on(
            &method.output,
            "say what this collection's items are: add `item = Type` to `#[coll]`",
        );
    }
    is_known
}

fn new_nodes_are_plain(method: &Method, it: &Declaration, errors: &mut Errors) -> bool {
    let shape = Shape::of(&method.output);
    let is_sound = !it.makes_nodes() || shape.is_plain();
    if !is_sound {
        let message = if shape.parts().iter().any(|it| it.is_surely_a_handle()) {
            "the body gives the new node as a plain value (`Expr`, not `ExprRef<'t>`), \
             and callers get its handle; `to_node()` copies an existing one"
        } else {
            "the body gives plain nodes that borrow nothing; for a type with a lifetime, write \
             `'static`, and hold text in a `String` or a `Cow::Owned`"
        };
        errors.on(&method.output, message);
    }
    is_sound
}
