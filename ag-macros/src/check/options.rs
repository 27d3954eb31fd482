//! Rules for the ways that the options of a declaration combine.

use crate::errors::Errors;
use crate::syntax::pattern::mention;
use crate::syntax::{Aspect, Declaration, Kind, Method, Shape, Sharing, Strategy};
use quote::ToTokens;

/// Reports and drops each option that cannot apply.
pub fn check(aspect: &Aspect, method: &Method, it: &mut Declaration, errors: &mut Errors) {
    forwarding_is_plain(it, errors);
    higher_order_fits(method, it, errors);
    by_ref_fits(aspect, method, it, errors);
    uncached_fits(it, errors);
    decorators_fit(it, errors);
    same_fits(method, it, errors);
    strategy_fits(it, errors);
    inherited_cycle_has_no_self(it, errors);
    input_fits(method, it, errors);
}

fn inherited_cycle_has_no_self(it: &mut Declaration, errors: &mut Errors) {
    if matches!(it.kind, Kind::Inherited)
        && let Some(circular) = &it.circular
        && let Some(this) = mention(circular.value.to_token_stream(), "self")
    {
        let word = if circular.recovers {
            "recover"
        } else {
            "bottom"
        };
        let message = format!(
            "many nodes share an inherited value, so its `{word}` cannot use `self`; \
             use a constant, or the parameters"
        );
        errors.on(this, message);
        it.circular = None;
    }
}

fn input_fits(method: &Method, it: &mut Declaration, errors: &mut Errors) {
    let Some(input) = it.input else { return };
    let message = if it.uncached.is_some() {
        "all readers of an input get one value, so it must be stored; remove `uncached`"
    } else if it.circular.is_some() {
        "an input is read once, so it cannot be circular; read it from an attribute that is"
    } else if !it.decorators.is_empty() {
        "an input cannot be decorated; decorate an attribute that reads it"
    } else if method.function.body.is_none() {
        "an input needs a body, which reads the outside world"
    } else {
        return;
    };
    errors.at(input, message);
    it.input = None;
}

fn forwarding_is_plain(it: &mut Declaration, errors: &mut Errors) {
    if !matches!(it.kind, Kind::Forward { .. }) {
        return;
    }
    if let Some(circular) = it.circular.take() {
        errors.on(
            circular.value,
            "forwarding cannot be circular; remove `#[circular]`",
        );
    }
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
        higher_order.instead_of = None;
    }
}

fn by_ref_fits(aspect: &Aspect, method: &Method, it: &mut Declaration, errors: &mut Errors) {
    let Some(by_ref) = it.by_ref else { return };
    let (shape, is_shared) = (Shape::of(&method.output), aspect.sharing != Sharing::Alone);
    let message = if it.higher_order.is_some() {
        "callers of a higher-order attribute get a handle, which is `Copy`; remove `by_ref`"
    } else if !shape.is_plain() && !shape.parts().into_iter().any(Shape::is_container) {
        "handles are stored as ids, so only a list, set or map of them can be lent; remove `by_ref`"
    } else if !shape.is_plain()
        && is_shared
        && mention(method.output.to_token_stream(), "Self").is_some()
    {
        "this trait is for several types, so it cannot lend a value with `Self` in it; \
         remove `by_ref`, or write `AnyRef<'t>`"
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
    let message = if it.circular.is_some() {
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

fn same_fits(method: &Method, it: &mut Declaration, errors: &mut Errors) {
    let Some(same) = &it.same else { return };
    let message = if it.uncached.is_some() {
        "`same` compares stored values, and `uncached` stores none; remove one"
    } else if it.makes_nodes() {
        "new nodes are compared field by field; put `same` on a `#[token]` of theirs"
    } else if !Shape::of(&method.output).is_plain() {
        "handles are stored as ids, so `same` cannot see this value; hold `Id<X>` in it"
    } else {
        return;
    };
    errors.on(same, message);
    it.same = None;
}

fn strategy_fits(it: &mut Declaration, errors: &mut Errors) {
    let Kind::Collection(collection) = &mut it.kind else {
        return;
    };
    let Some((Strategy::OnePhase, span)) = collection.strategy else {
        return;
    };
    let message = if it.circular.is_some() {
        "`one_phase` computes all instances at once, so it cannot be circular; use `two_phase`"
    } else if it.by_ref.is_some() {
        "`one_phase` cannot lend its values; remove `by_ref`, or use `two_phase`"
    } else {
        return;
    };
    errors.at(span, message);
    collection.strategy = None;
}
