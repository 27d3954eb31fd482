//! The rules for statements, §14.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        flow::Handlers,
        inference::Stage,
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> StmtRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        require!(self.is_reachable(), self, "unreachable statement");
        match self.view() {
            StmtView::Expr(value, _) => require!(
                value.is_statement_expression() || self.yielded().is_some(),
                value,
                "not a statement"
            ),
            StmtView::Break(label, _) | StmtView::Continue(label, _) if self.jump().is_none() => {
                return match label {
                    Some(label) => broken!(
                        self,
                        "there is no fitting statement with the label `{}` around this one",
                        label.symbol()
                    ),
                    None => broken!(self, "there is no loop or switch that this could leave"),
                };
            }
            StmtView::Labeled(label, ..) => {
                let around = self
                    .ancestors()
                    .take_while(|it| it.cast::<Expr>().is_none() && it.cast::<Member>().is_none());
                require!(
                    around.filter_map(|it| it.cast::<Stmt>()).all(|it| it.label() != self.label()),
                    self,
                    "the label `{}` is already in use",
                    label.symbol()
                );
            }
            StmtView::Return(value, _) => self.check_return(value)?,
            StmtView::Yield(..) => require!(
                self.enclosing::<Expr>().is_some_and(|it| matches!(it.view(), ExprView::Switch(_))),
                self,
                "`yield` outside a switch expression"
            ),
            StmtView::Throw(operand, _) => {
                let ty = operand.ty();
                require!(
                    ty.is_subtype_of(&self.program().known_type(Known::Throwable)),
                    operand,
                    "incompatible types: `{ty}` is not a `Throwable`"
                );
                self.check_handled(operand.thrown_as_operand())?;
            }
            StmtView::Synchronized(lock, ..) => require!(
                lock.ty().is_reference() && lock.ty() != Type::Null,
                self,
                "`{}` is not a reference type",
                lock.ty()
            ),
            StmtView::ForEach(header) => {
                let (iterable, variable) = (header.iterable(), header.variable().ty());
                let Some(element) = header.element_type() else {
                    return broken!(
                        iterable,
                        "`{}` is neither an array nor an `Iterable`",
                        iterable.ty()
                    );
                };
                require!(
                    element.is_assignable_to(&variable, self.program()),
                    iterable,
                    "incompatible types: `{element}` cannot be converted to `{variable}`"
                );
            }
            StmtView::Switch(switch) => switch.check()?,
            StmtView::Construct(call) => {
                let constructor = self.parent().and_then(|it| it.parent()?.cast::<Method>());
                require!(
                    constructor.is_some_and(|it| it.constructor_call() == Some(call)),
                    self,
                    "a constructor is invoked only at the start of another"
                );
                if let Some(class) = self.enclosing_class().filter(|_| call.is_super()) {
                    let is_inner = class.superclass().is_none_or(|it| it.outer_class().is_some());
                    match call.outer() {
                        Some(outer) => require!(
                            is_inner || class.is_incomplete(),
                            outer,
                            "the superclass is not an inner class"
                        ),
                        None => class.check_instance_for_super(self.any())?,
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn check_return(self, value: Option<ExprRef<'t>>) -> Verdict<'t> {
        let is_in_switch = self.enclosing::<Expr>().is_some_and(|it| {
            matches!(it.view(), ExprView::Switch(_)) && it.enclosing_body() == self.enclosing_body()
        });
        require!(!is_in_switch, self, "`return` cannot leave a switch expression");
        let Some(expected) = self.returned_type(Stage::Inferred) else {
            return broken!(self, "`return` outside a method");
        };
        match value {
            Some(value) => require!(
                !expected.is_void(),
                value,
                "incompatible types: no value can be returned here"
            ),
            None => require!(
                expected.is_void() || expected.is_unknown(),
                self,
                "incompatible types: a value of type `{expected}` must be returned"
            ),
        }
        Ok(())
    }
}

#[aspect]
pub(super) trait Throwing<'t> {
    /// §11.2.3
    fn check_handled(self, thrown: Vec<Type<'t>>) -> Verdict<'t> {
        for exception in
            thrown.into_iter().filter(|it| it.is_proper() && it.is_checked(self.program()))
        {
            require!(
                self.handles(exception.clone()),
                self,
                "unreported exception `{exception}`; it must be caught or declared"
            );
        }
        Ok(())
    }
}

#[aspect]
impl<'t> ResourceRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let (place, ty) = self
            .variable()
            .map_or_else(|| (self.value().any(), self.value().ty()), |it| (it.any(), it.ty()));
        require!(
            ty.is_subtype_of(&self.program().known_type(Known::AutoCloseable)),
            place,
            "incompatible types: `{ty}` is not an `AutoCloseable`"
        );
        if let Some(used) = self.value().meaning().variable().filter(|_| self.variable().is_none())
        {
            require!(
                used.is_final() || !used.is_field() && used.is_effectively_final(),
                place,
                "the resource `{}` must be final or effectively final",
                used.symbol()
            );
        }
        place.check_handled(self.thrown_by_close())
    }
}

#[aspect]
impl<'t> CatchRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let program = self.program();
        let alternatives = self.parameter().alternatives();
        for written in alternatives.iter().filter(|it| !it.ty().is_incomplete()) {
            let ty = written.ty();
            require!(
                ty.class().is_some() && ty.is_subtype_of(&program.known_type(Known::Throwable)),
                written,
                "incompatible types: `{ty}` is not a subclass of `Throwable`"
            );
            let covers = |other: Type<'t>| !other.is_unknown() && ty.is_subtype_of(&other);
            require!(
                !alternatives.iter().any(|it| it != written && covers(it.ty())),
                written,
                "`{ty}` is a subclass of another alternative"
            );
            let place = if alternatives.len() > 1 { written.any() } else { self.any() };
            require!(
                !self.caught_earlier().any(covers),
                place,
                "the exception `{ty}` has already been caught"
            );
            if ty.is_checked(program) && !program.known_type(Known::Exception).is_subtype_of(&ty) {
                let mut thrown =
                    self.enclosing::<Try>().into_iter().flat_map(|it| it.thrown_by_body());
                require!(
                    thrown.any(|it| it != Type::Null
                        && (it.is_subtype_of(&ty) || ty.is_subtype_of(&it.erased()))),
                    place,
                    "the exception `{ty}` is never thrown in the `try` block"
                );
            }
        }
        Ok(())
    }
}
