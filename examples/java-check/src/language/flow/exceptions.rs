//! Which checked exceptions can be thrown, and which are handled, §11.2.

use crate::{
    language::{
        context::Surroundings,
        inference::{Form, Overloads, Stage},
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

impl<'t> Type<'t> {
    /// Whether this is a checked exception class, §11.1.1.
    pub(crate) fn is_checked(&self, program: ProgramRef<'t>) -> bool {
        let is = |known| self.is_subtype_of(&program.known_type(known));
        !self.is_proper()
            || !is(Known::RuntimeException) && !is(Known::Error) && is(Known::Throwable)
    }

    fn is_among(&self, handled: impl IntoIterator<Item = Self>) -> bool {
        handled.into_iter().any(|it| self.is_subtype_of(&it))
    }
}

#[aspect]
pub(crate) trait Handlers<'t> {
    /// Whether the exception is caught or declared.
    #[inh(uncached)]
    fn handles(self, _exception: Type<'t>) -> bool {
        false
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[inh(child = body)]
    fn handles(self, exception: Type<'t>) -> bool {
        exception.is_among(self.thrown_types())
    }
}

#[aspect]
impl<'t> MemberRef<'t> {
    /// §11.2.3: an initializer may throw what all constructors declare.
    #[inh(child = _)]
    fn handles(self, exception: Type<'t>) -> bool {
        match self.enclosing_class().filter(|_| !self.is_static()) {
            Some(class) if class.header().is_none() => class.handles(exception),
            Some(class) => class.constructors().iter().all(|it| {
                it.constructor_call().is_some_and(|it| !it.is_super())
                    || exception.is_among(it.thrown_types())
            }),
            None => false,
        }
    }
}

#[aspect]
impl<'t> LambdaRef<'t> {
    #[inh(child = [block, expression])]
    fn handles(self, exception: Type<'t>) -> bool {
        self.function_type(Stage::Inferred).is_none_or(|it| exception.is_among(it.thrown))
    }

    /// Inference asks for these, and may be needed to know them.
    #[syn_attr]
    #[circular(recover = Vec::new())]
    pub(crate) fn thrown_by_body(self) -> Vec<Type<'t>> {
        self.children().flat_map(|it| it.thrown_within()).collect()
    }
}

#[aspect]
impl<'t> TryRef<'t> {
    #[inh(child = [resources, body, catches], asker = part)]
    fn handles(self, exception: Type<'t>, part: AnyRef<'t>) -> bool {
        part.cast::<Catch>().is_none()
            && exception.is_among(self.catches().iter().flat_map(CatchRef::caught))
            || self.finally().is_some_and(|it| !it.can_complete_normally())
            || self.handles(exception)
    }

    /// What the resources and the `try` block can throw.
    #[syn_attr(by_ref)]
    pub(crate) fn thrown_by_body(self) -> Vec<Type<'t>> {
        let resources = self.resources().iter().map(NodeRef::any);
        resources.chain([self.body().any()]).flat_map(|it| it.thrown_within()).collect()
    }

    fn thrown(self) -> Vec<Type<'t>> {
        let mut thrown = Vec::new();
        if self.finally().is_none_or(BlockRef::can_complete_normally) {
            thrown.extend(self.thrown_by_body().iter().filter(|it| {
                !it.is_among(self.catches().iter().flat_map(CatchRef::caught)) || it.is_unknown()
            }));
            thrown.extend(self.catches().iter().flat_map(|it| it.thrown_within()));
        }
        thrown.extend(self.finally().into_iter().flat_map(|it| it.thrown_within()));
        thrown
    }
}

#[aspect]
impl<'t> CatchRef<'t> {
    pub(crate) fn caught(self) -> impl Iterator<Item = Type<'t>> {
        self.parameter().alternatives().iter().map(TypeNameRef::ty)
    }

    /// What the clauses before this one catch.
    pub(crate) fn caught_earlier(self) -> impl Iterator<Item = Type<'t>> {
        let clauses = self.enclosing::<Try>().into_iter().flat_map(|it| it.catches());
        clauses.take_while(move |it| *it != self).flat_map(CatchRef::caught)
    }

    /// What the parameter can hold, if it is never assigned, §11.2.2.
    fn rethrown(self) -> Vec<Type<'t>> {
        let thrown = self.enclosing::<Try>().into_iter().flat_map(|it| it.thrown_by_body());
        let narrowed = thrown.filter(|it| !it.is_among(self.caught_earlier())).flat_map(|thrown| {
            self.caught().filter_map(move |caught| match () {
                () if thrown.is_subtype_of(&caught) => Some(thrown.clone()),
                () => caught.is_subtype_of(&thrown).then_some(caught),
            })
        });
        narrowed.collect()
    }
}

#[aspect]
impl<'t> InvocationRef<'t> {
    /// An error leaves it unknown.
    pub(crate) fn thrown(self) -> Vec<Type<'t>> {
        match self.method() {
            Some(method) if method.throws().is_empty() => Vec::new(),
            _ => self.choice().map_or(vec![Type::Unknown], |it| {
                it.thrown().into_iter().map(|it| self.instantiated(it)).collect()
            }),
        }
    }
}

#[aspect]
impl<'t> ResourceRef<'t> {
    pub(crate) fn thrown_by_close(self) -> Vec<Type<'t>> {
        let ty = self.variable().map_or_else(|| self.value().ty(), VariableRef::ty);
        let overloads = Overloads::of_methods(ty, "close".into(), Form::Selected, self.program());
        overloads.select(&[], self.any()).choice().map_or(vec![Type::Unknown], |it| it.thrown())
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    /// What `throw` throws with this operand.
    pub(crate) fn thrown_as_operand(self) -> Vec<Type<'t>> {
        let parameter = self
            .meaning()
            .variable()
            .filter(|it| it.parent().is_some_and(|it| it.cast::<CatchParameter>().is_some()));
        match parameter
            .filter(|it| it.is_effectively_final())
            .and_then(|it| it.enclosing::<Catch>())
        {
            Some(clause) => clause.rethrown(),
            None => vec![self.ty()],
        }
    }
}

#[aspect]
trait Throwing<'t> {
    /// What running this node can throw. Lambdas and methods within it do not run.
    #[syn_attr(uncached)]
    fn thrown_within(self) -> Vec<Type<'t>> {
        if let Some(statement) = self.cast::<Try>() {
            return statement.thrown();
        }
        if self.cast::<Lambda>().is_some()
            || self.cast::<Method>().is_some()
            || self.cast::<ClassDeclaration>().is_some()
        {
            return Vec::new();
        }
        let mut thrown = match (
            self.cast::<Invocation>(),
            self.cast::<Resource>(),
            self.cast::<Stmt>().map(StmtRef::view),
        ) {
            (Some(invocation), ..) => invocation.thrown(),
            (_, Some(resource), _) => resource.thrown_by_close(),
            (.., Some(StmtView::Throw(operand, _))) => operand.thrown_as_operand(),
            _ => Vec::new(),
        };
        for inner in self.children().flat_map(|it| it.thrown_within()) {
            if !thrown.contains(&inner) {
                thrown.push(inner);
            }
        }
        thrown
    }
}
