//! The method that an invocation chooses, and the inference of its type, §18.5.2.

use super::{
    bound_set::BoundSet,
    callee::Choice,
    constraints::{Argument, Constraints},
    overloading::{Overloads, Selection},
    target::{Stage, Target, Targeted},
};
use crate::{
    language::{
        context::Surroundings,
        types::{Conversion, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

/// So many generic invocations may be arguments of each other. Their variables all bound each other,
/// so the time grows with the fourth power of this.
pub(crate) const DEEPEST_NESTING: usize = 50;

/// Why inference has failed.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) enum Mismatch<'t> {
    /// An argument, or a result of a lambda in one.
    Expr(ExprRef<'t>),
    /// The result, and the target that it does not fit.
    Result(Type<'t>, Type<'t>),
    Bounds,
    Nesting,
}

/// Why inference has not reached its end.
enum Stop<'t> {
    Failed(Mismatch<'t>),
    /// At the lambda that was asked about, with the types of its parameters.
    Reached(Vec<Type<'t>>),
}

#[aspect]
pub(crate) trait Callees<'t> {
    /// What an invocation chooses from.
    #[inh(uncached)]
    fn overloads(self) -> Overloads<'t>;
}

#[aspect]
impl<'t> InvocationRef<'t> {
    pub(crate) fn actuals(self) -> Vec<Argument<'t>> {
        self.arguments().iter().map(Argument::Expr).collect()
    }

    #[syn_attr]
    pub(crate) fn selection(self) -> Selection<'t> {
        self.overloads().select(&self.actuals(), self.any())
    }

    pub(crate) fn choice(self) -> Option<Box<Choice<'t>>> {
        if let Selection::Chosen(choice) = self.selection() { Some(choice) } else { None }
    }

    #[syn_attr]
    pub(crate) fn method(self) -> Option<MethodRef<'t>> {
        self.choice().map(|it| it.method())
    }

    /// Whether it has type arguments to infer.
    #[syn_attr]
    pub(crate) fn is_generic(self) -> bool {
        self.choice().is_some_and(|it| !it.callee.inferred.is_empty())
    }

    /// The method invocation or the class instance creation, if its type depends on its target, §15.12.
    pub(crate) fn poly_expression(self) -> Option<ExprRef<'t>> {
        let expression = self.parent()?.parent()?.cast::<Expr>().filter(|_| self.is_generic())?;
        self.choice()
            .is_some_and(|it| !it.is_unchecked && !it.result().is_proper())
            .then_some(expression)
    }

    #[inh(child = arguments, index = place)]
    fn target(self, stage: Stage, place: usize) -> Target<'t> {
        let parameter = self.choice().map_or(Type::Unknown, |it| it.parameter(place));
        Target::Invocation(if stage == Stage::Open {
            parameter
        } else {
            self.instantiated(parameter)
        })
    }

    /// What the arguments say about the type arguments, whatever the target is.
    #[syn_attr]
    pub(crate) fn constraints(self) -> Result<Box<Constraints<'t>>, Mismatch<'t>> {
        let choice = self.choice().ok_or(Mismatch::Bounds)?;
        let mut constraints =
            Constraints::for_invocation(choice.callee.initial_bounds(), self.program());
        for (place, argument) in self.arguments().iter().enumerate() {
            if !constraints.expression(argument, &choice.parameter(place), Conversion::Loose) {
                return Err(Mismatch::Expr(constraints.culprit.unwrap_or(argument)));
            }
        }
        if constraints.nesting >= DEEPEST_NESTING {
            return Err(Mismatch::Nesting);
        }
        Ok(Box::new(constraints))
    }

    /// The invocation whose inference this one is part of.
    #[syn_attr]
    pub(crate) fn outermost(self) -> InvocationRef<'t> {
        let nested = self.poly_expression().filter(|it| it.target(Stage::Open).is_open());
        nested.and_then(|it| it.enclosing::<Invocation>()).map_or(self, InvocationRef::outermost)
    }

    /// Of an outermost invocation: an instantiation for each variable in it.
    #[syn_attr]
    pub(crate) fn solution(self) -> Result<BoundSet<'t>, Mismatch<'t>> {
        self.infer(None).map_err(|stop| match stop {
            Stop::Failed(mismatch) => mismatch,
            Stop::Reached(_) => Mismatch::Bounds,
        })
    }

    pub(crate) fn instantiated(self, ty: Type<'t>) -> Type<'t> {
        if ty.is_proper() {
            return ty;
        }
        self.outermost()
            .solution()
            .ok()
            .map(|it| it.apply(ty))
            .filter(Type::is_proper)
            .unwrap_or(Type::Unknown)
    }

    /// Of an outermost invocation: the parameter types that it infers for a lambda within it.
    pub(crate) fn parameter_types_of(self, lambda: LambdaRef<'t>) -> Vec<Type<'t>> {
        if let Err(Stop::Reached(types)) = self.infer(Some(lambda)) { types } else { Vec::new() }
    }

    fn infer(self, until: Option<LambdaRef<'t>>) -> Result<BoundSet<'t>, Stop<'t>> {
        let mut constraints = self.constraints().map_err(Stop::Failed)?;
        let target = self.poly_expression().map(|it| it.target(Stage::Open));
        if let (Some(Target::Assignment(target) | Target::Invocation(target)), Some(choice)) =
            (target, self.choice())
            && !constraints.result(&choice, &target)
        {
            return Err(Stop::Failed(Mismatch::Result(choice.result(), target)));
        }
        while !constraints.deferred.is_empty() {
            let (expression, target) = constraints.deferred.remove(constraints.next_deferred());
            if !constraints.resume(expression, target, until)? {
                return Err(Stop::Failed(Mismatch::Expr(
                    constraints.culprit.unwrap_or(expression),
                )));
            }
        }
        if constraints.bounds.resolve_all(self.program()) {
            Ok(constraints.bounds)
        } else {
            Err(Stop::Failed(Mismatch::Bounds))
        }
    }
}

impl<'t> Constraints<'t> {
    /// The types that a deferred expression waits for, and those that it says something about, §18.5.2.2.
    fn inputs_and_outputs(&self, target: &Type<'t>) -> (Vec<Type<'t>>, Vec<Type<'t>>) {
        let target = self.bounds.apply(target.clone());
        match target.function_type() {
            Some(function) => {
                (function.parameters, [vec![function.result], function.thrown].concat())
            }
            None => (vec![target], Vec::new()),
        }
    }

    /// The first whose inputs no other can influence.
    fn next_deferred(&self) -> usize {
        if self.deferred.len() == 1 {
            return 0;
        }
        let ends: Vec<_> =
            self.deferred.iter().map(|(_, target)| self.inputs_and_outputs(target)).collect();
        let outputs: Vec<_> =
            ends.iter().map(|(_, outputs)| self.bounds.open_places(outputs)).collect();
        let is_ready = |place: &usize| {
            let inputs = self.bounds.dependencies(self.bounds.open_places(&ends[*place].0));
            outputs.iter().enumerate().all(|(other, outputs)| {
                other == *place || !outputs.iter().any(|it| inputs.contains(it))
            })
        };
        (0..ends.len()).find(is_ready).unwrap_or(0)
    }

    fn resume(
        &mut self,
        expression: ExprRef<'t>,
        target: Type<'t>,
        until: Option<LambdaRef<'t>>,
    ) -> Result<bool, Stop<'t>> {
        let mut target = self.bounds.apply(target);
        if matches!(target, Type::Inference(_)) {
            self.bounds.resolve(std::slice::from_ref(&target), self.program);
            target = self.bounds.apply(target);
        }
        let function = match expression.view() {
            ExprView::Lambda(lambda) => lambda.function_type_for(&target),
            _ => target.function_type(),
        };
        let Some(mut function) = function else {
            return Ok(target.is_incomplete() || !target.is_proper());
        };
        if !matches!(expression.view(), ExprView::Lambda(lambda) if lambda.is_explicitly_typed()) {
            if !self.bounds.resolve(&function.parameters, self.program) {
                return Err(Stop::Failed(Mismatch::Bounds));
            }
            function.parameters =
                function.parameters.into_iter().map(|it| self.bounds.apply(it)).collect();
        }
        Ok(match expression.view() {
            ExprView::Lambda(lambda) if until == Some(lambda) => {
                return Err(Stop::Reached(function.parameters));
            }
            ExprView::Lambda(lambda) => self.lambda_against(lambda, &target, &function),
            ExprView::Reference(reference) => self.reference_against(reference, &function),
            _ => true,
        })
    }
}
