//! Choosing the most specific method, §15.12.2.5 and §18.5.4.

use super::{
    bound_set::BoundSet,
    callee::{Choice, Phase},
    constraints::Argument,
};
use crate::{
    language::types::{Relations, Type},
    syntax::*,
};

impl<'t> Choice<'t> {
    pub(super) fn is_more_specific_than(&self, other: &Self, arguments: &[Argument<'t>]) -> bool {
        let lengths = [self, other].map(|it| it.method().parameters().len());
        let count = if self.phase == Phase::VariableArity {
            arguments.len().max(lengths[0]).max(lengths[1])
        } else {
            arguments.len()
        };
        let mut bounds = other.callee.initial_bounds();
        (0..count).all(|place| {
            let own = self.parameter(place).replaced(&|part| match part {
                Type::Inference(variable) => {
                    self.callee.inferred.get(variable.index).copied().map(Type::Variable)
                }
                _ => None,
            });
            let theirs = other.parameter(place);
            match arguments.get(place) {
                Some(Argument::Expr(argument))
                    if are_unrelated_functions(&own, &theirs) && is_typed_function(*argument) =>
                {
                    is_better_function(&own, &theirs, *argument, &mut bounds)
                }
                _ => bounds.subtype(&own, &theirs),
            }
        })
    }
}

fn are_unrelated_functions<'t>(left: &Type<'t>, right: &Type<'t>) -> bool {
    let interface = |ty: &Type<'t>| ty.functional_interface()?.class();
    interface(left)
        .zip(interface(right))
        .is_some_and(|(left, right)| !left.is_subclass_of(right) && !right.is_subclass_of(left))
}

/// An explicitly typed lambda, an exact method reference, or a choice among such.
fn is_typed_function(argument: ExprRef<'_>) -> bool {
    match argument.view() {
        ExprView::Lambda(lambda) => lambda.is_explicitly_typed(),
        ExprView::Reference(reference) => reference.exact_choice().is_some(),
        ExprView::Conditional { then, otherwise, .. } => {
            is_typed_function(then) && is_typed_function(otherwise)
        }
        ExprView::Switch(switch) => switch.results().iter().all(is_typed_function),
        _ => false,
    }
}

fn is_better_function<'t>(
    own: &Type<'t>,
    theirs: &Type<'t>,
    argument: ExprRef<'t>,
    bounds: &mut BoundSet<'t>,
) -> bool {
    let Some((own_function, their_function)) = own.function_type().zip(theirs.function_type())
    else {
        return false;
    };
    let (own_result, their_result) = (&own_function.result, &their_function.result);
    if !bounds.all_same(&own_function.parameters, &their_function.parameters) {
        return false;
    }
    if their_result.is_void() || own_result.is_void() {
        return their_result.is_void();
    }
    let differ_in_boxing = own_result.is_primitive() != their_result.is_primitive();
    match argument.view() {
        ExprView::Conditional { then, otherwise, .. } => {
            [then, otherwise].into_iter().all(|it| is_better_function(own, theirs, it, bounds))
        }
        ExprView::Switch(switch) => {
            switch.results().iter().all(|it| is_better_function(own, theirs, it, bounds))
        }
        ExprView::Reference(reference) if differ_in_boxing => reference
            .exact_choice()
            .is_some_and(|it| it.result().is_primitive() == own_result.is_primitive()),
        ExprView::Lambda(lambda) if !lambda.results().is_empty() => {
            lambda.results().iter().all(|result| match () {
                () if differ_in_boxing => {
                    (!result.is_poly() && result.ty().is_primitive()) == own_result.is_primitive()
                }
                () if are_unrelated_functions(own_result, their_result)
                    && is_typed_function(result) =>
                {
                    is_better_function(own_result, their_result, result, bounds)
                }
                () => bounds.subtype(own_result, their_result),
            })
        }
        _ => bounds.subtype(own_result, their_result),
    }
}
