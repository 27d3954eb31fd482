//! The reduction of "this expression is compatible with that type" to bounds, §18.2.1.

use super::{
    bound_set::BoundSet,
    callee::Choice,
    target::{Stage, Targeted},
};
use crate::{
    language::{
        context::Surroundings,
        types::{Conversion, FunctionType, Relations, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

/// The arguments that a method reference is searched with are only types.
#[derive(Clone, Debug)]
pub(crate) enum Argument<'t> {
    Expr(ExprRef<'t>),
    Type(Type<'t>),
}

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Constraints<'t> {
    pub bounds: BoundSet<'t>,
    /// Lambdas and method references that wait for the types of their parameters, with their targets.
    pub deferred: Vec<(ExprRef<'t>, Type<'t>)>,
    /// False while overloads are compared. Then only what is pertinent to applicability counts, §15.12.2.2.
    is_chosen: bool,
    pub is_unchecked: bool,
    /// How many levels of nested invocations have joined it.
    pub nesting: usize,
    /// The innermost expression that did not fit.
    pub culprit: Option<ExprRef<'t>>,
    pub program: ProgramRef<'t>,
}

impl<'t> Constraints<'t> {
    pub fn for_applicability(bounds: BoundSet<'t>, program: ProgramRef<'t>) -> Self {
        Self {
            bounds,
            deferred: Vec::new(),
            is_chosen: false,
            is_unchecked: false,
            nesting: 0,
            culprit: None,
            program,
        }
    }

    pub fn for_invocation(bounds: BoundSet<'t>, program: ProgramRef<'t>) -> Self {
        Self { is_chosen: true, ..Self::for_applicability(bounds, program) }
    }

    pub fn argument(
        &mut self,
        argument: &Argument<'t>,
        target: &Type<'t>,
        conversion: Conversion,
    ) -> bool {
        match argument {
            Argument::Expr(expression) => self.expression(*expression, target, conversion),
            Argument::Type(ty) => self.value(ty, target, conversion),
        }
    }

    pub fn expression(
        &mut self,
        expression: ExprRef<'t>,
        target: &Type<'t>,
        conversion: Conversion,
    ) -> bool {
        // An expression with a proper target is checked on its own.
        if self.is_chosen && !expression.target(Stage::Open).is_open() {
            return true;
        }
        let fits = match expression.view() {
            _ if target.is_unknown() => true,
            ExprView::Lambda(lambda) => self.lambda(lambda, target),
            ExprView::Reference(reference) => self.reference(reference, target),
            ExprView::Switch(switch) => {
                switch.results().iter().all(|it| self.expression(it, target, conversion))
            }
            ExprView::Conditional { then, otherwise, .. }
                if expression.is_reference_conditional() =>
            {
                self.expression(then, target, conversion)
                    && self.expression(otherwise, target, conversion)
            }
            _ => match expression.poly_invocation() {
                Some(invocation) => self.invocation(invocation, target, conversion),
                None => {
                    self.value(&expression.ty(), target, conversion)
                        || conversion == Conversion::Assignment
                            && expression.constant().is_some_and(|it| target.can_hold(&it))
                }
            },
        };
        if !fits {
            self.culprit.get_or_insert(expression);
        }
        fits
    }

    fn value(&mut self, ty: &Type<'t>, target: &Type<'t>, conversion: Conversion) -> bool {
        if conversion == Conversion::Strict
            && ty.is_primitive() != target.is_primitive()
            && !ty.is_unknown()
            && !target.is_unknown()
        {
            return false;
        }
        self.is_unchecked |=
            conversion != Conversion::Assignment && ty.is_raw_for(target) && !target.is_reifiable();
        ty.converts_to(target, self.program, &mut self.bounds)
    }

    /// A generic method or a diamond: its inference joins this one.
    fn invocation(
        &mut self,
        invocation: InvocationRef<'t>,
        target: &Type<'t>,
        conversion: Conversion,
    ) -> bool {
        let (Ok(nested), Some(choice)) = (invocation.constraints(), invocation.choice()) else {
            return self.bounds.unknown(target);
        };
        self.bounds.join(nested.bounds);
        self.deferred.extend(nested.deferred);
        self.nesting = self.nesting.max(nested.nesting + 1);
        self.is_unchecked |= conversion != Conversion::Assignment
            && !target.is_reifiable()
            && self.bounds.is_raw_for(choice.result(), target);
        !(conversion == Conversion::Strict && target.is_primitive()) && self.result(&choice, target)
    }

    /// §18.5.2.1
    pub fn result(&mut self, choice: &Choice<'t>, target: &Type<'t>) -> bool {
        let mut result = self.bounds.apply(choice.result());
        if self.bounds.of(&result).is_some_and(|it| it.is_resolved_early_for(target)) {
            self.bounds.resolve(std::slice::from_ref(&result), self.program);
            result = self.bounds.apply(result);
        }
        result.captured_at(Some(choice.callee.site)).converts_to(
            target,
            self.program,
            &mut self.bounds,
        )
    }

    fn lambda(&mut self, lambda: LambdaRef<'t>, target: &Type<'t>) -> bool {
        if self.is_chosen && (matches!(target, Type::Inference(_)) || lambda.waits_for_inference())
        {
            self.deferred.push((lambda.expr(), target.clone()));
            return true;
        }
        match lambda.function_type_for(target) {
            None => matches!(target, Type::Inference(_)),
            Some(function) if !self.is_chosen && !lambda.is_explicitly_typed() => {
                lambda.has_shape_of(&function)
            }
            Some(function) => self.lambda_against(lambda, target, &function),
        }
    }

    /// The types of the lambda's parameters are known by now.
    pub fn lambda_against(
        &mut self,
        lambda: LambdaRef<'t>,
        target: &Type<'t>,
        function: &FunctionType<'t>,
    ) -> bool {
        if !lambda.has_shape_of(function) {
            return false;
        }
        if lambda.is_explicitly_typed() {
            let declared: Vec<_> = lambda.variables().map(VariableRef::ty).collect();
            if !self.bounds.all_same(&declared, &function.parameters)
                || !self.bounds.subtype(&lambda.ground_type(target), target)
            {
                return false;
            }
        }
        let fits = function.result.is_void()
            || lambda
                .results()
                .iter()
                .all(|it| self.expression(it, &function.result, Conversion::Assignment));
        fits && (!self.is_chosen || self.thrown(|| lambda.thrown_by_body(), function))
    }

    fn reference(&mut self, reference: ReferenceRef<'t>, target: &Type<'t>) -> bool {
        let Some(function) = target.function_type() else {
            self.deferred.push((reference.expr(), target.clone()));
            return matches!(target, Type::Inference(_));
        };
        match reference.exact_choice() {
            Some(choice) => self.exact_reference(reference, &choice, &function),
            None if !self.is_chosen => reference.has_method_of_arity(function.parameters.len()),
            None if function.parameters.iter().all(Type::is_proper) => {
                self.reference_against(reference, &function)
            }
            None => {
                self.deferred.push((reference.expr(), target.clone()));
                true
            }
        }
    }

    fn exact_reference(
        &mut self,
        reference: ReferenceRef<'t>,
        choice: &Choice<'t>,
        function: &FunctionType<'t>,
    ) -> bool {
        let mut arguments = &function.parameters[..];
        if reference.takes_receiver(choice.method()) {
            let Some((receiver, rest)) = arguments.split_first() else {
                return false;
            };
            if !self.bounds.subtype_unchecked(receiver, &reference.searched_type()) {
                return false;
            }
            arguments = rest;
        }
        arguments.len() == choice.method().parameters().len()
            && arguments.iter().enumerate().all(|(place, it)| {
                it.converts_to(&choice.parameter(place), self.program, &mut self.bounds)
            })
            && self.outcome(choice, function)
    }

    /// The parameter types of `function` are proper.
    pub fn reference_against(
        &mut self,
        reference: ReferenceRef<'t>,
        function: &FunctionType<'t>,
    ) -> bool {
        if let Some(array) = reference.created_array() {
            return matches!(&function.parameters[..], [length] if length.is_assignable_to(&Type::INT, self.program))
                && (function.result.is_void()
                    || self.bounds.subtype_unchecked(&array, &function.result));
        }
        let selection = reference.select(&function.parameters);
        let Some(choice) = selection.choice() else {
            return selection.is_unknown() && self.bounds.unknown(&function.result);
        };
        self.bounds.join(choice.callee.initial_bounds());
        let arguments =
            function.parameters.iter().skip(usize::from(reference.takes_receiver(choice.method())));
        arguments.enumerate().all(|(place, it)| {
            it.clone().captured(reference).converts_to(
                &choice.parameter(place),
                self.program,
                &mut self.bounds,
            )
        }) && self.outcome(choice, function)
    }

    fn outcome(&mut self, choice: &Choice<'t>, function: &FunctionType<'t>) -> bool {
        (function.result.is_void() || self.result(choice, &function.result))
            && (!self.is_chosen || self.thrown(|| choice.thrown(), function))
    }

    /// §18.2.5
    fn thrown(
        &mut self,
        actual: impl FnOnce() -> Vec<Type<'t>>,
        function: &FunctionType<'t>,
    ) -> bool {
        let (proper, open): (Vec<_>, Vec<_>) =
            function.thrown.iter().partition(|it| it.is_proper());
        if open.is_empty() {
            return true;
        }
        let program = self.program;
        open.iter().for_each(|it| self.bounds.mark_thrown(it));
        // An exception that does not fit is reported where it is thrown.
        for ty in actual()
            .iter()
            .filter(|ty| ty.is_checked(program) && !proper.iter().any(|it| ty.is_subtype_of(it)))
        {
            let mut trial = self.bounds.clone();
            if open.iter().all(|it| trial.subtype(ty, it)) {
                self.bounds = trial;
            }
        }
        true
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// Whether it is compatible with a proper type, with no look at its own context.
    pub(crate) fn fits(self, target: &Type<'t>, conversion: Conversion) -> bool {
        Constraints::for_applicability(BoundSet::default(), self.program())
            .expression(self, target, conversion)
    }
}
