//! Devirtualization by class hierarchy: the virtual calls that can reach only one method.
//!
//! The sources are taken to be the whole program. The subclasses of a compiled class are unknown.

use crate::syntax::*;
use ag_runtime::prelude::*;

/// The methods that a virtual call may run.
#[derive(Clone, Copy, Debug, PartialEq, Value)]
enum Targets<'t> {
    None,
    One(MethodRef<'t>),
    Many,
}

impl Targets<'_> {
    fn and(self, others: Self) -> Self {
        match (self, others) {
            (Self::None, only) | (only, Self::None) => only,
            _ => {
                if self == others {
                    self
                } else {
                    Self::Many
                }
            }
        }
    }
}

pub(crate) fn devirtualized(unit: UnitRef<'_>) -> Vec<(Span, String)> {
    let calls = unit.descendants().filter_map(|it| it.cast::<Call>());
    calls
        .filter_map(|call| {
            Some((call.name().span().clone(), call.only_target()?.full_signature().clone()))
        })
        .collect()
}

#[aspect]
impl<'t> CallRef<'t> {
    /// `None` also for a call that is not virtual.
    fn only_target(self) -> Option<MethodRef<'t>> {
        let method = self.invocation().method().filter(|it| {
            !it.flags().intersects(Flags::STATIC | Flags::PRIVATE) && !self.is_on_super()
        })?;
        let receiver = match self.qualifier() {
            Some(qualifier) => qualifier
                .ty()
                .concrete_bounds()
                .iter()
                .filter_map(|it| it.class())
                .find(|it| it.is_subclass_of(method.owner())),
            None => self.class_with_method(),
        };
        if let Targets::One(target) = receiver?.targets(method) { Some(target) } else { None }
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// For a call of `method` on an instance of this class or of a subclass.
    #[syn_attr]
    fn targets(self, method: MethodRef<'t>) -> Targets<'t> {
        if method.flags().contains(Flags::FINAL) {
            return Targets::One(method);
        }
        let is_open_library_class = self.is_compiled()
            && (!self.flags().contains(Flags::FINAL) || self.kind() == ClassKind::Enum);
        if is_open_library_class || self.is_incomplete() || self.has_function_instance() {
            return Targets::Many;
        }
        let own =
            match self.methods_named(method.symbol()).iter().find(|it| {
                *it == method || it.is_subsignature_of(method, self) && !it.is_abstract()
            }) {
                _ if self.flags().contains(Flags::ABSTRACT) => Targets::None,
                Some(abstract_one) if abstract_one.is_abstract() => Targets::None,
                // A method with package access may not be a member here, and still run.
                found => found
                    .filter(|it| {
                        *it == method
                            || method.flags().openness() > 1
                            || it.owner().package() == method.owner().package()
                    })
                    .map_or(Targets::Many, Targets::One),
            };
        self.subclasses().iter().fold(own, |all, it| all.and(it.targets(method)))
    }
}
