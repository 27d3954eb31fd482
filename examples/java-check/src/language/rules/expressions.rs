//! The rules for expressions, §15, and for their contexts, §5.

use super::{
    names::InstanceUse,
    problem::{Problem, Verdict, broken, require},
};
use crate::{
    language::{
        context::Surroundings,
        inference::{Stage, Target, Targeted},
        types::{Conversion, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ExprRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        self.check_form()?;
        if let Some(operand) = self.written() {
            operand.check_written()?;
        }
        self.check_context()
    }

    fn check_form(self) -> Verdict<'t> {
        match self.view() {
            ExprView::Literal(None, _) => {
                return broken!(self, "this literal is malformed or out of range");
            }
            ExprView::This(_) => self.check_this(self.enclosing_class(), "`this`")?,
            ExprView::Super(_) => {
                require!(
                    !self.enclosing_class().is_some_and(ClassRef::is_interface),
                    self,
                    "an interface has no `super`"
                );
                self.check_this(self.enclosing_class(), "`super`")?;
            }
            ExprView::Select { qualifier, name, .. } if *name.symbol() == WORDS.this => {
                self.check_this(qualifier.meaning().class(), "`this`")?
            }
            ExprView::Unary(operator, operand, _) => {
                let ty = self.written().unwrap_or(operand).ty();
                require!(
                    operator.result(&ty).is_some(),
                    self,
                    "this operator cannot be applied to `{ty}`"
                );
            }
            ExprView::Binary { left, operator, right, .. } => {
                self.check_operands(left, *operator, right)?;
                if matches!(operator, Operator::And | Operator::Or) {
                    let ends_on = *operator == Operator::Or;
                    check_distinct(&left.bindings(ends_on), &right.bindings(ends_on))?;
                }
            }
            ExprView::Assign { left, operator: Some(operator), right, .. } => {
                let (result, variable) = (self.check_operands(left, *operator, right)?, left.ty());
                require!(
                    result.is_castable_to(&variable, self.program()),
                    right,
                    "incompatible types: `{result}` cannot be converted to `{variable}`"
                );
            }
            ExprView::Index(array, ..) => {
                let ty = array.ty();
                require!(
                    ty.is_unknown() || ty.component().is_some(),
                    self,
                    "an array is needed, not `{ty}`"
                );
            }
            ExprView::Cast(written, operand, _)
                if !matches!(operand.view(), ExprView::Lambda(_) | ExprView::Reference(_)) =>
            {
                for target in written.iter().map(TypeNameRef::ty) {
                    require!(
                        operand.ty().is_castable_to(&target, self.program()),
                        operand,
                        "incompatible types: `{}` cannot be cast to `{target}`",
                        operand.ty()
                    );
                }
            }
            ExprView::InstanceOf { operand, type_name: Some(written), binding, .. } => {
                let (ty, target) = (operand.ty(), written.ty());
                require!(ty.is_reference(), operand, "`{ty}` is not a reference type");
                require!(target.is_reference(), written, "`{target}` is not a reference type");
                require!(
                    ty.is_castable_to(&target, self.program()),
                    operand,
                    "incompatible types: `{ty}` cannot be cast to `{target}`"
                );
                require!(
                    ty.determines_arguments_of(&target),
                    operand,
                    "`{ty}` cannot be safely cast to `{target}`"
                );
                let is_always =
                    !ty.is_incomplete() && !target.is_unknown() && ty.is_subtype_of(&target);
                require!(
                    binding.is_none() || !is_always,
                    self,
                    "the pattern `{target}` matches every `{ty}`"
                );
            }
            ExprView::ClassLiteral(written, _) => {
                let element = std::iter::successors(Some(written.ty()), Type::component).last();
                require!(
                    !matches!(element, Some(Type::Variable(_))),
                    self,
                    "a type variable has no class literal"
                );
            }
            ExprView::NewArray { type_name, .. } => require!(
                type_name.ty().is_reifiable(),
                self,
                "cannot create an array of the generic type `{}`",
                type_name.ty()
            ),
            ExprView::ArrayInitializer(..) => {
                let target = self.target(Stage::Inferred).ty().unwrap_or(Type::Unknown);
                require!(
                    matches!(target, Type::Array(_) | Type::Unknown),
                    self,
                    "incompatible types: an array initializer cannot be converted to `{target}`"
                );
            }
            ExprView::Conditional { condition, then, otherwise, .. } => {
                require!(
                    self.target(Stage::Open) != Target::None
                        || !then.ty().is_void() && !otherwise.ty().is_void(),
                    self,
                    "an operand of `?:` cannot be `void`"
                );
                for outcome in [true, false] {
                    let (first, second) = (then.bindings(outcome), otherwise.bindings(outcome));
                    check_distinct(&condition.bindings(false), &first)?;
                    check_distinct(&[condition.bindings(true), first].concat(), &second)?;
                }
            }
            ExprView::Switch(switch) => switch.check()?,
            ExprView::Lambda(lambda) => lambda.check()?,
            ExprView::Reference(reference) => reference.check()?,
            _ => {}
        }
        Ok(())
    }

    fn check_this(self, class: Option<ClassRef<'t>>, keyword: &str) -> Verdict<'t> {
        class.map_or(Ok(()), |it| self.check_instance(it, || keyword.into()))
    }

    /// Gives the type of the result.
    fn check_operands(
        self,
        left: ExprRef<'t>,
        operator: Operator,
        right: ExprRef<'t>,
    ) -> Result<Type<'t>, Problem<'t>> {
        let (left, right) = (left.ty(), right.ty());
        match operator.result(&left, &right, self.program()) {
            Some(result) => Ok(result),
            None => broken!(self, "`{operator}` cannot be applied to `{left}` and `{right}`"),
        }
    }

    /// Arguments have been checked by overload resolution, and poly expressions check themselves.
    fn check_context(self) -> Verdict<'t> {
        if self.parent().is_some_and(|it| it.cast::<Invocation>().is_some()) {
            return Ok(());
        }
        let Target::Assignment(target) = self.target(Stage::Open) else {
            return Ok(());
        };
        if target.is_proper() && !self.is_poly() && !self.fits(&target, Conversion::Assignment) {
            let ty = self.ty();
            let is_lossy = ty
                .unboxed()
                .zip(target.unboxed())
                .is_some_and(|(from, to)| from.is_numeric() && to.is_numeric())
                && target.is_primitive();
            return broken!(
                self,
                "incompatible types: `{ty}` cannot be converted to `{target}`{}",
                if is_lossy { " without a cast" } else { "" }
            );
        }
        Ok(())
    }
}

/// Two operands must not introduce one name where neither is in the other's scope, §6.3.1.
fn check_distinct<'t>(earlier: &[VariableRef<'t>], later: &[VariableRef<'t>]) -> Verdict<'t> {
    for &binding in later {
        let name = binding.symbol();
        require!(
            earlier.iter().all(|it| it.symbol() != name),
            binding,
            "`{name}` is already defined"
        );
    }
    Ok(())
}
