//! Written types must be well-formed, §4.4 and §4.5.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        types::{Substitution, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> TypeNameRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        match self.view() {
            TypeNameView::Generic(_, arguments) => self.check_arguments(arguments),
            TypeNameView::Qualified(qualifier, ..)
                if matches!(qualifier.view(), TypeNameView::Generic(..))
                    && self.class().is_some_and(ClassRef::is_static) =>
            {
                broken!(self, "a static class cannot be selected from a parameterized type")
            }
            TypeNameView::Qualified(qualifier, ..)
                if matches!(qualifier.view(), TypeNameView::Generic(..))
                    && self.ty().is_raw()
                    && self.parent().and_then(|it| it.cast::<TypeName>()?.last_name())
                        != self.last_name() =>
            {
                broken!(self, "a raw type cannot be selected from a parameterized type")
            }
            TypeNameView::Array(element, _) if element.ty().is_void() => {
                broken!(self, "there are no arrays of `void`")
            }
            TypeNameView::Wildcard { bound: Some(bound), .. } if !bound.ty().is_reference() => {
                broken!(bound, "a wildcard's bound must be a reference type")
            }
            _ => Ok(()),
        }
    }

    fn check_arguments(self, written: List<'t, TypeName>) -> Verdict<'t> {
        require!(
            self.meaning().type_parameter().is_none(),
            self,
            "a type variable takes no type arguments"
        );
        let Some(class) = self.class() else {
            return Ok(());
        };
        let (name, count) = (class.simple_name(), class.own_type_parameters().count());
        require!(count > 0, self, "`{name}` takes no type arguments");
        if written.is_empty() {
            require!(
                self.parent().is_some_and(|it| it.cast::<New>().is_some()),
                self,
                "`<>` is allowed only after `new`"
            );
            return Ok(());
        }
        require!(
            written.len() == count,
            self,
            "`{name}` takes {count} type arguments, not {}",
            written.len()
        );
        require!(
            self.outer_arguments(class).is_some() || self.created_within().is_some(),
            self,
            "`{name}` takes no type arguments while its outer class is raw"
        );
        for (argument, parameter) in written.iter().zip(class.own_type_parameters()) {
            let ty = argument.ty();
            require!(
                ty.is_reference(),
                argument,
                "the type argument `{ty}` is not a reference type"
            );
            for bound in parameter.bounds().into_iter().filter(|it| !it.is_object()) {
                let whole = self.ty();
                let exact = Substitution::of_class(class, whole.arguments()).apply(bound.clone());
                let is_within = match &ty {
                    Type::Unbounded | Type::Super(_) => true,
                    Type::Extends(upper) => {
                        upper.erased().is_castable_to(&bound.erased(), self.program())
                    }
                    _ if whole.arguments().iter().any(Type::is_wildcard) => {
                        ty.is_subtype_of(&bound.erased())
                    }
                    _ => ty.is_subtype_of(&exact),
                };
                require!(
                    is_within,
                    argument,
                    "the type argument `{ty}` is not within the bound `{exact}`"
                );
            }
        }
        Ok(())
    }
}

#[aspect]
impl<'t> TypeParameterRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let name = self.name();
        let earlier = std::iter::successors(self.prev_sibling(), |it| it.prev_sibling())
            .filter_map(|it| it.cast::<TypeParameter>());
        require!(
            earlier.into_iter().all(|it| it.name().symbol() != name.symbol()),
            name,
            "the type variable `{}` is already defined",
            name.symbol()
        );
        let bound_by =
            |it: &TypeParameterRef<'t>| it.bound_names().first()?.meaning().type_parameter();
        let count = self.parent().map_or(0, |it| it.children().count());
        let cycle: Vec<_> = std::iter::successors(bound_by(&self), bound_by).take(count).collect();
        let is_first_on_cycle =
            cycle.contains(&self) && cycle.iter().all(|it| it.list_index() >= self.list_index());
        require!(!is_first_on_cycle, name, "cyclic inheritance involving `{}`", name.symbol());
        for (place, bound) in self.bound_names().iter().enumerate() {
            let ty = bound.ty();
            require!(
                matches!(ty, Type::Class(..) | Type::Variable(_) | Type::Unknown),
                bound,
                "`{ty}` cannot be a bound"
            );
            require!(
                place == 0 || ty.is_unknown() || ty.class().is_some_and(ClassRef::is_interface),
                bound,
                "an interface is expected here"
            );
            for earlier in self.bound_names().iter().take(place) {
                self.check_bounds_together(&earlier.ty(), bound)?;
            }
        }
        Ok(())
    }

    /// One class must be able to extend both, §4.9.
    fn check_bounds_together(self, earlier: &Type<'t>, written: TypeNameRef<'t>) -> Verdict<'t> {
        let later = written.ty();
        require!(
            !matches!(earlier, Type::Variable(_)),
            written,
            "a type variable cannot be followed by other bounds"
        );
        let Some((first, second)) = earlier.class().zip(later.class()) else {
            return Ok(());
        };
        require!(first != second, written, "`{}` is repeated", first.simple_name());
        for ancestor in second.lineage().iter().filter(|it| it.is_interface()) {
            if let Some((left, right)) = earlier.as_super(ancestor).zip(later.as_super(ancestor)) {
                require!(
                    left.is_raw() || right.is_raw() || left.is_same_as(&right),
                    self.name(),
                    "cannot inherit from both `{left}` and `{right}`"
                );
            }
            for method in ancestor.written_methods().filter(|it| it.is_abstract()) {
                let result = |it: MethodRef<'t>| it.result_type().erased();
                let differs = |other: &MethodRef<'t>| {
                    let (own, theirs) = (result(method), result(*other));
                    let are_related = own.is_reference()
                        && (own.is_subtype_of(&theirs) || theirs.is_subtype_of(&own));
                    other.has_erasure_of(method) && !are_related && !own.is_same_as(&theirs)
                };
                let others = first.methods_named(method.symbol()).iter();
                require!(
                    !others.filter(|it| it.is_abstract()).any(|it| differs(&it)),
                    self.name(),
                    "`{earlier}` and `{later}` give `{}` incompatible return types",
                    method.signature()
                );
            }
        }
        Ok(())
    }
}
