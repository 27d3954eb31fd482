//! Rules for `child = ...`, `index = ...`, `asker = ...` and `instead_of = ...`.

use crate::errors::Errors;
use crate::syntax::pattern::{alternatives, bindings};
use crate::syntax::{Aspect, Declaration, Equation, Method, bare};
use syn::{Ident, Pat, Type};

/// Whether the equation can be expanded.
pub fn check(method: &Method, equation: &Equation, errors: &mut Errors) -> bool {
    let is_field =
        |name| (equation.on.as_ref()).is_none_or(|on| binding_is_a_field(on, name, errors));
    equation.named_children().iter().all(is_field)
        && index_is_a_parameter(method, equation, errors)
        && asker_is_a_parameter(method, equation, errors)
        && children_are_distinct(equation.named_children(), errors)
}

/// Reports and drops an `instead_of` that cannot apply.
pub fn check_replaced(aspect: &Aspect, it: &mut Declaration, errors: &mut Errors) {
    let on = it.forwards_on().cloned();
    let Some(higher_order) = &mut it.higher_order else {
        return;
    };
    higher_order.instead_of.take_if(|(children, word)| {
        let message = if higher_order.contributes.is_empty() {
            "say which collections get the new nodes instead: add `contributes = [...]`"
        } else if aspect.self_ty().is_none() {
            "`instead_of` names children of one node type; declare the attribute on that type"
        } else {
            let is_field = |name| on.iter().all(|on| binding_is_a_field(on, name, errors));
            let names = children.names();
            return !(names.iter().all(is_field) && children_are_distinct(names, errors));
        };
        errors.at(*word, message);
        true
    });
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

fn asker_is_a_parameter(method: &Method, equation: &Equation, errors: &mut Errors) -> bool {
    let Some(asker) = &equation.asker else {
        return true;
    };
    let message = if equation.children.is_none() {
        "`asker` is the child that an inherited equation runs for; add `child = ...`".into()
    } else if equation.index.as_ref() == Some(asker) {
        format!("`{asker}` is the `index` already; add a parameter for each")
    } else if method.parameters.iter().any(|it| method.is_asker(it)) {
        return true;
    } else {
        format!("no parameter is called `{asker}`; add `{asker}: AnyRef<'t>` after `self`")
    };
    errors.on(asker, message);
    false
}

fn children_are_distinct(names: &[Ident], errors: &mut Errors) -> bool {
    let before = errors.count();
    for (place, name) in names.iter().enumerate() {
        if names[..place].contains(name) {
            errors.on(name, format!("`{name}` is listed twice; remove one"));
        }
    }
    errors.count() == before
}

/// The runtime knows a bound child by its variant and field.
fn binding_is_a_field(on: &Pat, name: &Ident, errors: &mut Errors) -> bool {
    if !bindings(on).contains(&name) {
        return true;
    }
    let fields: Option<Vec<_>> = alternatives(on)
        .iter()
        .map(|it| it.field_of(name))
        .collect();
    let message = match fields {
        None => format!(
            "`{name}` is not a field; bind it inside a variant, as in `ExprView::Neg({name})`"
        ),
        Some(all)
            if all
                .iter()
                .any(|a| all.iter().any(|b| a.0 == b.0 && a.1 != b.1)) =>
        {
            format!("`{name}` stands for two fields of one variant; write an equation for each")
        }
        Some(_) => return true,
    };
    errors.on(name, message);
    false
}
