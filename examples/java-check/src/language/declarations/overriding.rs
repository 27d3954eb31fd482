//! Signatures, §8.4.2, and which methods a class inherits and overrides, §8.4.8 and §9.4.1.

use super::members::distinct;
use crate::{
    language::{
        context::Surroundings,
        types::{Known, Substitution, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> MethodRef<'t> {
    /// A type of this method's signature as a member of `class`, with the type parameters of `model`.
    pub(crate) fn adapted(
        self,
        declared: Type<'t>,
        class: ClassRef<'t>,
        model: MethodRef<'t>,
    ) -> Type<'t> {
        let renaming = Substitution::default()
            .with(self.type_parameters(), model.type_parameters().iter().map(Type::Variable));
        renaming.apply(class.this_type().member_type(self.owner(), declared))
    }

    /// With both as members of `class`. The names are not compared.
    pub(crate) fn is_subsignature_of(self, other: MethodRef<'t>, class: ClassRef<'t>) -> bool {
        if self.parameters().len() != other.parameters().len() {
            return false;
        }
        let types = |method: MethodRef<'t>| {
            method.parameter_types().iter().map(move |it| method.adapted(it, class, self))
        };
        let bounds = |method: MethodRef<'t>| {
            method.type_parameters().iter().map(move |it| {
                Type::intersection(
                    it.bounds().into_iter().map(|it| method.adapted(it, class, self)).collect(),
                )
            })
        };
        let is_same = self.type_parameters().len() == other.type_parameters().len()
            && types(self).zip(types(other)).all(|(own, theirs)| own.is_same_as(&theirs))
            && bounds(self).zip(bounds(other)).all(|(own, theirs)| own.is_same_as(&theirs));
        is_same
            || self.type_parameters().is_empty()
                && types(self)
                    .zip(other.parameter_types())
                    .all(|(own, theirs)| own.is_same_as(&other.erased_in(theirs, class)))
    }

    /// The erasure of a type of this method's signature as a member of `class`.
    fn erased_in(self, declared: Type<'t>, class: ClassRef<'t>) -> Type<'t> {
        match class.this_type().member_type(self.owner(), declared) {
            Type::Array(component) => self.erased_in(*component, class).array(1),
            Type::Variable(own) if own.parent() == Some(self.any()) => {
                self.erased_in(own.bounds().swap_remove(0), class)
            }
            other => other.erased(),
        }
    }

    pub(crate) fn has_erasure_of(self, other: MethodRef<'t>) -> bool {
        let erased = |method: MethodRef<'t>| method.parameter_types().iter().map(|it| it.erased());
        erased(self).eq(erased(other)) && !erased(self).any(|it| it.is_unknown())
    }

    pub(crate) fn is_public_in_object(self) -> bool {
        let object = self.program().known_class(Known::Object).into_iter();
        object
            .flat_map(|it| it.declared_methods_named(self.symbol()))
            .any(|it| it.flags().contains(Flags::PUBLIC) && it.has_erasure_of(self))
    }

    /// The methods of the direct supertypes that this one overrides or hides.
    #[syn_attr(by_ref)]
    pub(crate) fn overridden(self) -> Vec<MethodRef<'t>> {
        if self.is_constructor() {
            return Vec::new();
        }
        let candidates = self.owner().methods_of_parents(self.symbol());
        candidates.into_iter().filter(|it| self.is_subsignature_of(*it, self.owner())).collect()
    }

    /// Those of all supertypes that it overrides or hides, and that have another erasure.
    #[syn_attr(by_ref)]
    pub(crate) fn bridged(self) -> Vec<MethodRef<'t>> {
        let all = self.overridden().iter().flat_map(|it| [it].into_iter().chain(it.bridged()));
        distinct(all.filter(|it| !it.has_erasure_of(self)))
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// Those that this class inherits unless they are overridden.
    pub(crate) fn methods_of_parents(self, name: Symbol) -> Vec<MethodRef<'t>> {
        let candidates = self.parents().iter().flat_map(|parent| {
            // An interface has the methods of `Object` for want of others, and does not hand them on.
            parent.methods_named(name).iter().filter(move |it| {
                !parent.is_interface() || it.owner().is_interface() && !it.is_static()
            })
        });
        let is_inherited = |it: &MethodRef<'t>| {
            self.inherits(it.flags(), it.owner())
                && (!self.is_interface() || it.flags().contains(Flags::PUBLIC))
        };
        distinct(candidates.filter(is_inherited))
    }

    /// The members of this name: the declared ones, then those of the superclass, then the rest.
    #[syn_attr(by_ref)]
    pub(crate) fn methods_named(self, name: Symbol) -> Vec<MethodRef<'t>> {
        let mut methods: Vec<_> = self.declared_methods_named(name).collect();
        let mut inherited = self.methods_of_parents(name);
        inherited.retain(|&it| !methods.iter().any(|own| own.is_subsignature_of(it, self)));
        let prevails = |one: MethodRef<'t>, other: MethodRef<'t>| {
            let (owner, rival) = (one.owner(), other.owner());
            let is_concrete = !owner.is_interface() && !one.is_abstract();
            let has_precedence = match rival.is_interface() {
                true => owner != rival && (is_concrete || owner.is_subclass_of(rival)),
                false => is_concrete && other.is_abstract() && owner.is_subclass_of(rival),
            };
            has_precedence && one.is_subsignature_of(other, self)
        };
        methods.extend(
            inherited.iter().filter(|&&it| !inherited.iter().any(|&one| prevails(one, it))),
        );
        methods
    }

    /// The members that are abstract, §8.1.1.1.
    #[syn_attr(by_ref)]
    pub(crate) fn abstract_methods(self) -> Vec<MethodRef<'t>> {
        let own = self.written_methods().filter(|it| it.is_abstract());
        let candidates = own.chain(self.parents().iter().flat_map(|it| it.abstract_methods()));
        distinct(candidates.filter(|it| self.methods_named(it.symbol()).contains(it)))
    }
}
