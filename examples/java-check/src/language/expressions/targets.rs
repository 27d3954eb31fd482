//! The context that each construct gives its expressions, §5.2 to §5.5.

use crate::{
    language::{
        inference::{Stage, Target, Targeted},
        types::Type,
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect(extends = [ExprRef, StmtRef, ForRef, ForEachRef, SwitchRef, ConstructorCallRef, CallRef, NewRef, ReferenceRef])]
trait NoTarget<'t> {
    #[inh(child = _)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::None
    }
}

#[aspect(extends = [DeclaratorRef, ResourceRef])]
trait InitializerTarget<'t> {
    #[inh(child = value)]
    fn target(self, _stage: Stage) -> Target<'t> {
        let variable = self.children().find_map(|it| it.cast::<Variable>());
        variable.and_then(VariableRef::written_type).map_or(Target::None, Target::Assignment)
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::Assign { left, operator: None, right, .. }, child = right)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Assignment(left.variable_type())
    }

    #[inh(on = ExprView::Cast(written, operand, _), child = operand)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Cast(Type::intersection(written.iter().map(TypeNameRef::ty).collect()))
    }

    #[inh(on = ExprView::Conditional { condition, .. }, child = condition)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Assignment(Type::BOOLEAN)
    }

    #[inh(on = ExprView::Conditional { then, otherwise, .. }, child = [then, otherwise])]
    fn target(self, stage: Stage) -> Target<'t> {
        if self.is_reference_conditional() { self.target(stage) } else { Target::None }
    }

    #[inh(on = ExprView::Index(_, index, _), child = index)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Assignment(Type::INT)
    }

    #[inh(on = ExprView::NewArray { sizes, initializer, .. }, child = [sizes, initializer], asker = part)]
    fn target(self, _stage: Stage, part: ExprRef<'t>) -> Target<'t> {
        Target::Assignment(if Some(part) == initializer { self.ty() } else { Type::INT })
    }

    #[inh(on = ExprView::ArrayInitializer(elements, _), child = elements)]
    fn target(self, stage: Stage) -> Target<'t> {
        Target::Assignment(
            self.target(stage).ty().and_then(|it| it.component()).unwrap_or(Type::Unknown),
        )
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    #[inh(on = StmtView::If { condition, .. } | StmtView::While { condition, .. } | StmtView::Do { condition, .. } | StmtView::Assert(condition, ..), child = condition)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Assignment(Type::BOOLEAN)
    }

    #[inh(on = StmtView::Return(value, _), child = value)]
    fn target(self, stage: Stage) -> Target<'t> {
        Target::Assignment(
            self.returned_type(stage).filter(|it| !it.is_void()).unwrap_or(Type::Unknown),
        )
    }

    #[inh(on = StmtView::Yield(value, _) | StmtView::Expr(value, _), child = value)]
    fn target(self, stage: Stage) -> Target<'t> {
        let switch = self.yielded().and_then(|_| self.enclosing::<Expr>());
        switch.map_or(Target::None, |it| it.target(stage))
    }

    /// What a `return` here gives back. `None` in an initializer.
    pub(crate) fn returned_type(self, stage: Stage) -> Option<Type<'t>> {
        let body = self.ancestors().find(|it| {
            it.cast::<Lambda>().is_some()
                || it.cast::<Member>().is_some()
                || it.cast::<Method>().is_some()
        })?;
        body.cast::<Lambda>()
            .map(|it| it.result_type(stage))
            .or_else(|| body.cast::<Method>().map(MethodRef::result_type))
    }
}

#[aspect]
impl<'t> ForRef<'t> {
    #[inh(child = condition)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::Assignment(Type::BOOLEAN)
    }
}

#[aspect]
impl<'t> LambdaRef<'t> {
    #[inh(child = expression)]
    fn target(self, stage: Stage) -> Target<'t> {
        Some(self.result_type(stage))
            .filter(|it| !it.is_void())
            .map_or(Target::None, Target::Assignment)
    }
}

#[aspect]
impl<'t> LabelRef<'t> {
    #[inh(child = values)]
    fn target(self, _stage: Stage) -> Target<'t> {
        let selector =
            self.enclosing::<Switch>().map(|it| it.selector().ty()).filter(Type::is_switchable);
        Target::Assignment(selector.map_or(Type::Unknown, |it| it.erased()))
    }
}

#[aspect]
impl<'t> ElementRef<'t> {
    /// §9.7.1: a single value stands for an array of one.
    #[inh(on = ElementView::Expr(value), child = value)]
    fn target(self, _stage: Stage) -> Target<'t> {
        let declared = self.method().map_or(Type::Unknown, MethodRef::result_type);
        Target::Assignment(declared.component().unwrap_or(declared))
    }

    /// The element of the annotation interface that this is a value for.
    pub(crate) fn method(self) -> Option<MethodRef<'t>> {
        let parent = self.parent()?;
        let name = match self.view() {
            ElementView::Pair(name, _) => *name.symbol(),
            _ => WORDS.value,
        };
        match parent.cast::<Annotation>() {
            Some(annotation) => annotation.type_name().class()?.declared_methods_named(name).next(),
            None => parent.cast::<Method>().or_else(|| parent.cast::<Element>()?.method()),
        }
    }
}

impl Type<'_> {
    /// Whether the selector of a switch may have this type, §14.11.
    pub(crate) fn is_switchable(&self) -> bool {
        self.unboxed().is_some_and(|it| it.is_integral() && it != Primitive::Long)
            || self.erased().is_string()
            || self.enum_class().is_some()
    }
}
