//! Choosing the most specific method, §15.12.2.5 and §18.5.4.

use super::{
    bound_set::BoundSet,
    callee::{Choice, Phase},
    constraints::Argument,
};
use crate::{
    language::types::{FunctionType, Relations, Substitution, Type},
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

/// The two function types, with the type parameters of the first, unless those cannot be matched.
/// Their bounds come last among the parameters, since they too must be the same.
fn comparable_functions<'t>(own: &Type<'t>, theirs: &Type<'t>) -> Option<[FunctionType<'t>; 2]> {
    let kept = own.function_type()?.method.type_parameters();
    let [first, second] = [own, theirs].map(|ty| {
        let mut function = ty.function_type()?;
        let (owner, declared) = (function.method.owner(), function.method.type_parameters());
        let renaming = Substitution::default().with(declared, kept.iter().map(Type::Variable));
        let bounds =
            declared.iter().map(|it| ty.member_type(owner, Type::intersection(it.bounds())));
        function.parameters =
            function.parameters.into_iter().chain(bounds).map(|it| renaming.apply(it)).collect();
        function.result = renaming.apply(function.result);
        (declared.len() == kept.len()).then_some(function)
    });
    let (first, second) = first.zip(second)?;
    // An inference variable cannot stand for a type that mentions them.
    let is_kept = &mut |it: &Type<'t>| kept.iter().any(|kept| *it == Type::Variable(kept));
    let escapes = (first.parameters.iter().zip(&second.parameters))
        .chain([(&first.result, &second.result)])
        .any(|(left, right)| left.mentions(is_kept) && !right.is_proper());
    (!escapes).then_some([first, second])
}

fn is_better_function<'t>(
    own: &Type<'t>,
    theirs: &Type<'t>,
    argument: ExprRef<'t>,
    bounds: &mut BoundSet<'t>,
) -> bool {
    let Some([own_function, their_function]) = comparable_functions(own, theirs) else {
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
