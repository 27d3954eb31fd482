//! The rules for class and interface declarations, §8.1, §8.4.8, §9.1 and §9.4.1.

use super::problem::{Verdict, broken, require};
use crate::{
    language::{
        context::Surroundings,
        scopes::Lookup,
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ClassRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let name = self.simple_name();
        require!(!self.is_duplicate(), self, "the class `{name}` is already defined");
        require!(!self.is_first_on_cycle(), self, "cyclic inheritance involving `{name}`");
        self.check_supertypes()?;
        require!(
            !self.flags().contains(Flags::ABSTRACT | Flags::FINAL)
                || self.kind() == ClassKind::Enum,
            self,
            "a class cannot be both abstract and final"
        );
        if self.is_incomplete() {
            return Ok(());
        }
        self.check_implementations()?;
        self.check_inherited_methods()?;
        self.check_blank_fields()?;
        for member in self.members() {
            if let MemberView::Initializer(block) | MemberView::StaticInitializer(block) =
                member.view()
            {
                require!(
                    block.can_complete_normally(),
                    member,
                    "an initializer must be able to complete normally"
                );
            }
        }
        match self.constructors().first() {
            Some(implicit) if !self.written_methods().any(|it| it.is_constructor()) => {
                implicit.check_implicit_super(self.any())
            }
            _ => Ok(()),
        }
    }

    fn is_duplicate(self) -> bool {
        let (Some(header), name) = (self.header(), self.simple_name()) else {
            return false;
        };
        let first = match (self.declaring_class(), header.parent().and_then(|it| it.cast::<Stmt>()))
        {
            (Some(outer), _) => outer.declared_class(name),
            (_, Some(statement)) => {
                let before = statement
                    .prev_sibling()
                    .filter(|it| it.cast::<Stmt>().is_some())
                    .or(statement.parent());
                let is_in_same_member = |it: &ClassRef<'t>| {
                    it.declaring_class().is_none()
                        && it.enclosing::<Member>() == self.enclosing::<Member>()
                };
                before.and_then(|it| it.lookup_type(name).class()).filter(is_in_same_member)
            }
            _ => self.program().top_level_class(self.package(), name),
        };
        first.is_some_and(|it| it != self)
            || self.enclosing_classes().any(|it| it.simple_name() == name)
    }

    /// A cycle is reported once, at the class on it that comes first.
    fn is_first_on_cycle(self) -> bool {
        if self.named_parents().is_some() {
            return false;
        }
        let mut cycle = vec![self];
        let mut next = 0;
        while let Some(&class) = cycle.get(next) {
            let new: Vec<_> = class
                .dependencies()
                .filter(|it| it.named_parents().is_none() && !cycle.contains(it))
                .collect();
            cycle.extend(new);
            next += 1;
        }
        let order = |class: &ClassRef<'t>| {
            (class.unit().list_index(), class.header().map(|it| it.name().span().start))
        };
        cycle.into_iter().filter(|it| !it.is_compiled()).min_by_key(order) == Some(self)
    }

    fn check_supertypes(self) -> Verdict<'t> {
        let superclass = self.header().and_then(|it| it.superclass());
        let names = self.supertype_names();
        for (place, &written) in names.iter().enumerate() {
            let Some(parent) = written.class() else {
                require!(
                    written.ty().is_unknown(),
                    written,
                    "`{}` is not a class or an interface",
                    written.ty()
                );
                continue;
            };
            let name = parent.simple_name();
            if Some(written) == superclass {
                require!(
                    !parent.is_interface(),
                    written,
                    "a class cannot extend the interface `{name}`"
                );
                require!(
                    !parent.is(Known::Enum) && !parent.is(Known::Record),
                    written,
                    "a class cannot extend `{name}` directly"
                );
            } else if self.header().is_some() {
                require!(parent.is_interface(), written, "`{name}` is not an interface");
            }
            require!(
                !parent.flags().contains(Flags::FINAL),
                written,
                "cannot inherit from the final class `{name}`"
            );
            require!(
                !parent.flags().contains(Flags::SEALED) || parent.permitted().contains(&self),
                written,
                "the sealed `{name}` does not permit this subclass"
            );
            require!(
                names[..place].iter().all(|it| it.class() != Some(parent)),
                written,
                "`{name}` is repeated"
            );
            require!(
                !written.ty().arguments().iter().any(Type::is_wildcard),
                written,
                "a supertype cannot have a wildcard as an argument"
            );
        }
        let is_throwable =
            self.program().known_class(Known::Throwable).is_some_and(|it| self.is_subclass_of(it));
        require!(
            !self.is_generic() || !is_throwable,
            self,
            "a generic class cannot extend `Throwable`"
        );
        if names.len() > 1 {
            for ancestor in self.lineage().iter().skip(1).filter(|it| it.is_generic()) {
                let paths: Vec<_> = self
                    .supertypes()
                    .iter()
                    .filter_map(|it| it.as_super(ancestor))
                    .filter(|it| !it.is_raw())
                    .collect();
                if let Some(pair) = paths.windows(2).find(|pair| !pair[0].is_same_as(&pair[1])) {
                    return broken!(
                        self,
                        "cannot inherit from both `{}` and `{}`",
                        pair[0],
                        pair[1]
                    );
                }
            }
        }
        Ok(())
    }

    fn check_implementations(self) -> Verdict<'t> {
        let has_body = |member: MemberRef<'t>| matches!(member.view(), MemberView::Constant(constant) if constant.body().is_some());
        let may_be_abstract = self.flags().contains(Flags::ABSTRACT)
            || self.kind() == ClassKind::Enum && self.members().iter().any(has_body);
        // A superclass that is not abstract has the error for what it lacks.
        let at_fault = self
            .superclass()
            .filter(|it| !it.flags().contains(Flags::ABSTRACT) && it.kind() != ClassKind::Enum);
        let is_own_fault = |method: &MethodRef<'t>| {
            !at_fault.is_some_and(|it| it.abstract_methods().contains(method))
        };
        match self.abstract_methods().iter().find(is_own_fault).filter(|_| !may_be_abstract) {
            Some(missing) => broken!(
                self,
                "`{}` is not abstract, and does not override `{}` of `{}`",
                self.simple_name(),
                missing.signature(),
                missing.owner().simple_name()
            ),
            None => Ok(()),
        }
    }

    /// Each blank `final` field is assigned by the initializers, unless a constructor can do it.
    fn check_blank_fields(self) -> Verdict<'t> {
        let has_constructor = self.written_methods().any(|it| it.is_constructor())
            || self.kind() == ClassKind::Record;
        for field in
            self.blank_fields(true).chain(self.blank_fields(false).filter(|_| !has_constructor))
        {
            let assigned = self.initialized(field.is_static(), self.members().len());
            require!(
                assigned.is_definitely_assigned(field),
                field,
                "`{}` might not have been initialized",
                field.symbol()
            );
        }
        Ok(())
    }
}
