//! Rules for each marker, and for the ways they combine.

use crate::errors::Errors;
use crate::syntax::pattern::{alternatives, bindings, mention};
use crate::syntax::{
    Aspect, Collection, Declaration, Equation, Kind, Method, Role, Shape, Strategy, bare,
};
use quote::ToTokens;
use syn::{Type, Visibility};

/// Whether the method can be expanded. An option that cannot apply is reported and dropped.
pub fn check(aspect: &Aspect, method: &mut Method, errors: &mut Errors) -> bool {
    let mut role = method.role.clone();
    let is_sound = match &mut role {
        Role::Declaration(it) => declaration(aspect, method, it, errors),
        Role::Equation(it) => {
            is_a_rule(aspect, method, "an equation", errors)
                && index_is_a_parameter(method, it, errors)
                && children_are_distinct(it, errors)
                && bound_children_are_fields(it, errors)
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
    forwarding_is_plain(it, errors);
    higher_order_fits(method, it, errors);
    by_ref_fits(method, it, errors);
    uncached_fits(it, errors);
    decorators_fit(it, errors);
    strategy_fits(it, errors);
    inherited_bottom_has_no_self(it, errors);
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

fn index_is_a_parameter(method: &Method, equation: &Equation, errors: &mut Errors) -> bool {
    let Some(index) = &equation.index else {
        return true;
    };
    let message = if equation.children.is_none() {
        "`index` is the place of a child in its list; add `child = ...`".into()
    } else if let Some(parameter) = method.parameters.iter().find(|it| method.is_index(it)) {
        let is_usize = matches!(bare(&parameter.ty), Type::Path(ty)
            if ty.path.segments.last().is_some_and(|last| last.ident == "usize"));
        if !is_usize {
            errors.on(
                &parameter.ty,
                "the place of a child in its list is a `usize`",
            );
        }
        return is_usize;
    } else {
        format!("no parameter is called `{index}`; add `{index}: usize` after `self`")
    };
    errors.on(index, message);
    false
}

fn children_are_distinct(equation: &Equation, errors: &mut Errors) -> bool {
    let names = equation.named_children();
    let before = errors.count();
    for (place, name) in names.iter().enumerate() {
        if names[..place].contains(name) {
            errors.on(name, format!("`{name}` is listed twice; remove one"));
        }
    }
    errors.count() == before
}

/// The runtime knows a bound child by its variant and field.
fn bound_children_are_fields(equation: &Equation, errors: &mut Errors) -> bool {
    let Some(on) = &equation.on else { return true };
    let before = errors.count();
    for name in equation
        .named_children()
        .iter()
        .filter(|name| bindings(on).contains(name))
    {
        let fields: Option<Vec<_>> = alternatives(on)
            .iter()
            .map(|it| it.field_of(name))
            .collect();
        let Some(fields) = fields else {
            errors.on(name, format!("`{name}` is not a field; bind it inside a variant, as in `ExprView::Neg({name})`"));
            continue;
        };
        if fields
            .iter()
            .any(|a| fields.iter().any(|b| a.0 == b.0 && a.1 != b.1))
        {
            errors.on(
                name,
                format!(
                    "`{name}` stands for two fields of one variant; write an equation for each"
                ),
            );
        }
    }
    errors.count() == before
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

fn inherited_bottom_has_no_self(it: &mut Declaration, errors: &mut Errors) {
    if matches!(it.kind, Kind::Inherited)
        && let Some(this) = mention(it.bottom.to_token_stream(), "self")
    {
        let message = "many nodes share an inherited value, so its `bottom` cannot use `self`; \
                       use a constant, or the parameters";
        errors.on(this, message);
        it.bottom = None;
    }
}

fn forwarding_is_plain(it: &mut Declaration, errors: &mut Errors) {
    if !matches!(it.kind, Kind::Forward { .. }) {
        return;
    }
    if let Some(bottom) = it.bottom.take() {
        errors.on(
            bottom,
            "forwarding cannot be circular; remove `#[circular]`",
        );
    }
}

fn new_nodes_are_plain(method: &Method, it: &Declaration, errors: &mut Errors) -> bool {
    let is_sound = !it.makes_nodes() || Shape::of(&method.output).is_plain();
    if !is_sound {
        let message = "the body gives the new node as a plain value (`Expr`, not `ExprRef<'t>`), \
                       and callers get its handle; `to_node()` copies an existing one";
        errors.on(&method.output, message);
    }
    is_sound
}

fn higher_order_fits(method: &Method, it: &mut Declaration, errors: &mut Errors) {
    let Some(higher_order) = &mut it.higher_order else {
        return;
    };
    if matches!(it.kind, Kind::Collection(_)) {
        let message = "a collection cannot be higher-order; \
                       build the nodes in a `#[syn_attr]` that reads the collection";
        errors.at(higher_order.span, message);
        it.higher_order = None;
    } else if let Some(first) = higher_order.contributes.first()
        && (matches!(it.kind, Kind::Inherited) || !method.parameters.is_empty())
    {
        let message = "a survey can visit only the nodes of a synthesized attribute \
                       without parameters; remove `contributes`";
        errors.on(first, message);
        higher_order.contributes.clear();
    }
}

fn by_ref_fits(method: &Method, it: &mut Declaration, errors: &mut Errors) {
    let Some(by_ref) = it.by_ref else { return };
    let message = if it.higher_order.is_some() {
        "callers of a higher-order attribute get a handle, which is `Copy`; remove `by_ref`"
    } else if !Shape::of(&method.output).is_plain() {
        "handles are stored as ids, so a value that holds them cannot be lent; \
         remove `by_ref`, or hold `Id<X>` in the value"
    } else if it.uncached.take().is_some() {
        errors.at(
            by_ref,
            "`by_ref` lends the stored value, and `uncached` stores none; remove one",
        );
        return;
    } else {
        return;
    };
    errors.at(by_ref, message);
    it.by_ref = None;
}

fn uncached_fits(it: &mut Declaration, errors: &mut Errors) {
    let Some(uncached) = it.uncached else { return };
    let message = if it.bottom.is_some() {
        "a circular attribute must store its approximations; remove `uncached`"
    } else if it.higher_order.is_some() {
        "a higher-order attribute must give the same node each time; remove `uncached`"
    } else {
        return;
    };
    errors.at(uncached, message);
    it.uncached = None;
}

fn decorators_fit(it: &mut Declaration, errors: &mut Errors) {
    let Some(first) = it.decorators.first() else {
        return;
    };
    let message = if !matches!(it.kind, Kind::Synthesized { .. }) {
        "only a `#[syn_attr]` can be decorated; decorate one that reads this attribute"
    } else if it.higher_order.is_some() {
        "a higher-order attribute cannot be decorated; decorate one that gives the plain value"
    } else if it.by_ref.is_some() {
        "decorators pass values on, so they need them by value; remove `by_ref`"
    } else {
        return;
    };
    errors.on(&first.function, message);
    it.decorators.clear();
}

fn strategy_fits(it: &mut Declaration, errors: &mut Errors) {
    let Kind::Collection(collection) = &mut it.kind else {
        return;
    };
    let Some((Strategy::OnePhase, span)) = collection.strategy else {
        return;
    };
    let message = if it.bottom.is_some() {
        "`one_phase` computes all instances at once, so it cannot be circular; use `two_phase`"
    } else if it.by_ref.is_some() {
        "`one_phase` cannot lend its values; remove `by_ref`, or use `two_phase`"
    } else {
        return;
    };
    errors.at(span, message);
    collection.strategy = None;
}
