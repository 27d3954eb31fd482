//! The rules for invocations: the choice of a method or a constructor, and §15.12.3.

use super::{
    names::InstanceUse,
    problem::{Verdict, broken, require},
    statements::Throwing,
};
use crate::{
    language::{
        context::Surroundings,
        inference::{Argument, Callees, DEEPEST_NESTING, Mismatch, Overloads, Phase, Selection},
        types::{Conversion, listed},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> InvocationRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let parent = self.parent().expect("arguments belong to something");
        if let Some(creation) = parent.cast::<New>() {
            creation.check()?;
        }
        let Some(method) = self.method() else {
            return self.overloads().check(&self.selection(), &self.actuals(), self.any());
        };
        if let Some(call) = parent.cast::<Call>() {
            call.check(method)?;
        }
        if self.is_generic() {
            self.check_inference()?;
        }
        self.check_handled(self.thrown())
    }

    fn check_inference(self) -> Verdict<'t> {
        let mismatch =
            if self.outermost() == self { self.solution().err() } else { self.constraints().err() };
        match mismatch {
            None => Ok(()),
            Some(Mismatch::Expr(culprit)) => broken!(
                culprit,
                "incompatible types: {} does not fit the type that is inferred for it",
                Argument::Expr(culprit).described()
            ),
            Some(Mismatch::Result(result, target)) => broken!(
                self,
                "incompatible types: no type arguments make the result `{result}` compatible with `{target}`"
            ),
            Some(Mismatch::Nesting) => broken!(
                self,
                "more than {DEEPEST_NESTING} generic calls are arguments of each other"
            ),
            Some(Mismatch::Bounds) => broken!(
                self,
                "incompatible types: no type arguments are within all of their bounds"
            ),
        }
    }
}

impl<'t> Overloads<'t> {
    /// Says why `selection` is no method, if it is none.
    pub(super) fn check(
        &self,
        selection: &Selection<'t>,
        arguments: &[Argument<'t>],
        site: AnyRef<'t>,
    ) -> Verdict<'t> {
        match selection {
            Selection::Chosen(_) | Selection::Unknown => Ok(()),
            Selection::Ambiguous(one, other) => broken!(
                site,
                "ambiguous: both `{}` and `{}` match",
                one.signature(),
                other.signature()
            ),
            Selection::Inaccessible(method) => broken!(
                site,
                "`{}` has {} access in `{}`",
                method.signature(),
                method.flags().access_name(),
                method.owner().simple_name()
            ),
            Selection::Inapplicable => self.explain(arguments, site),
        }
    }

    fn explain(&self, arguments: &[Argument<'t>], site: AnyRef<'t>) -> Verdict<'t> {
        let Some(first) = self.methods.first() else {
            return self.missing(site);
        };
        let candidates: Vec<_> =
            self.methods.iter().filter(|it| it.takes(arguments.len())).collect();
        if let [&only] = candidates[..]
            && let Some(callee) = self.callee(only, site)
        {
            let phase = if only.has_variable_arity() { Phase::VariableArity } else { Phase::Loose };
            if let Err(Some(culprit)) = callee.tried(arguments, phase, site) {
                // Where inference fails, the other arguments share the blame.
                let place = culprit.list_index().filter(|_| culprit.parent() == Some(site));
                let fits_alone = place.is_some_and(|it| {
                    culprit.fits(&callee.parameter(it, phase), Conversion::Loose)
                });
                return broken!(
                    if fits_alone || culprit.poly_invocation().is_some() {
                        site
                    } else {
                        culprit.any()
                    },
                    "incompatible types: {} does not fit `{}`",
                    Argument::Expr(culprit).described(),
                    only.signature()
                );
            }
        }
        let kind = if first.is_constructor() { "constructor" } else { "method" };
        broken!(
            site,
            "no {kind} `{}` is applicable to ({})",
            first.symbol(),
            listed(arguments.iter().map(Argument::described), ", ")
        )
    }

    fn missing(&self, site: AnyRef<'t>) -> Verdict<'t> {
        let name = site
            .parent()
            .and_then(|it| it.cast::<Call>())
            .map(CallRef::name)
            .or_else(|| site.cast::<Reference>()?.name());
        let Some(name) = name.map(|it| *it.symbol()) else {
            return broken!(site, "`{}` has no constructor", self.receiver);
        };
        let classes = self
            .receiver
            .concrete_bounds()
            .into_iter()
            .filter_map(|it| it.class())
            .flat_map(|it| it.lineage());
        match classes
            .flat_map(|it| it.declared_methods_named(name))
            .find(|it| !self.is_accessible(*it, site))
        {
            Some(hidden) => self.check(&Selection::Inaccessible(hidden), &[], site),
            None if self.receiver.is_void() => broken!(site, "cannot find the method `{name}`"),
            None => broken!(site, "cannot find the method `{name}` in `{}`", self.receiver),
        }
    }
}

impl Argument<'_> {
    fn described(&self) -> String {
        let expression = match self {
            Self::Type(ty) => return format!("`{ty}`"),
            Self::Expr(expression) => expression,
        };
        match (expression.view(), expression.poly_invocation().and_then(InvocationRef::choice)) {
            (_, Some(choice)) => format!("`{}`", choice.result()),
            (ExprView::Lambda(_), _) => "a lambda".into(),
            (ExprView::Reference(_), _) => "a method reference".into(),
            _ => format!("`{}`", expression.ty()),
        }
    }
}

#[aspect]
impl<'t> CallRef<'t> {
    fn check(self, method: MethodRef<'t>) -> Verdict<'t> {
        let what = || format!("the method `{}`", method.signature());
        let Some(qualifier) = self.qualifier() else {
            return self
                .class_with_method()
                .filter(|_| !method.is_static())
                .map_or(Ok(()), |it| self.check_instance(it, what));
        };
        if self.is_on_super() {
            require!(
                !method.is_abstract(),
                self,
                "{} is abstract, and cannot be invoked through `super`",
                what()
            );
            if let (Some(named), Some(around)) =
                (qualifier.meaning().class().filter(|it| it.is_interface()), self.enclosing_class())
            {
                let (name, parents) = (named.simple_name(), around.parents());
                require!(parents.contains(&named), self, "`{name}` is not a direct superinterface");
                require!(
                    parents.iter().all(|it| it == named || !it.is_subclass_of(named)),
                    self,
                    "`{name}.super` bypasses another supertype that extends it"
                );
                let overrides = |it: MethodRef<'t>| {
                    it != method
                        && it.owner().is_subclass_of(method.owner())
                        && it.is_subsignature_of(method, around)
                };
                require!(
                    !parents.iter().flat_map(|it| it.methods_named(method.symbol())).any(overrides),
                    self,
                    "`{name}.super` bypasses another supertype that overrides {}",
                    what()
                );
            }
            let class = qualifier
                .meaning()
                .class()
                .and_then(|it| if it.is_interface() { self.enclosing_class() } else { Some(it) });
            return class.map_or(Ok(()), |it| self.check_instance(it, || "`super`".into()));
        }
        qualifier.check_as_receiver(self.any(), method.flags())?;
        let is_on_type = qualifier.meaning().is_type();
        require!(
            method.is_static() || !is_on_type,
            self,
            "{} cannot be used in a static context",
            what()
        );
        require!(
            !method.is_static() || is_on_type || !method.owner().is_interface(),
            self,
            "{} is static, and must be invoked through its interface",
            what()
        );
        Ok(())
    }
}
