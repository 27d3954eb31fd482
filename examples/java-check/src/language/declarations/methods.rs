//! The declarations of methods and constructors, §8.4 and §8.8.

use crate::{
    language::{
        context::Surroundings,
        types::{Type, listed},
    },
    syntax::*,
};
use ag_runtime::prelude::*;
use rustc_hash::FxHashMap;

#[aspect]
impl<'t> MethodRef<'t> {
    pub(crate) fn symbol(self) -> Symbol {
        *self.name().symbol()
    }

    #[syn_attr]
    pub(crate) fn owner(self) -> ClassRef<'t> {
        self.enclosing_class().expect("a method is a member")
    }

    pub(crate) fn is_constructor(self) -> bool {
        self.result_name().is_none()
    }

    pub(crate) fn is_static(self) -> bool {
        self.flags().contains(Flags::STATIC)
    }

    pub(crate) fn is_abstract(self) -> bool {
        self.flags().contains(Flags::ABSTRACT)
    }

    /// With those that are implied.
    #[syn_attr]
    pub(crate) fn flags(self) -> Flags {
        let mut flags = self.modifiers().map(ModifiersRef::flags).unwrap_or_default();
        if self.owner().is_interface() && !self.owner().is_compiled() {
            flags.set(Flags::PUBLIC, !flags.contains(Flags::PRIVATE));
            flags.set(
                Flags::ABSTRACT,
                !flags.intersects(Flags::PRIVATE | Flags::STATIC | Flags::DEFAULT),
            );
        }
        if self.is_constructor() && self.owner().kind() == ClassKind::Enum {
            flags |= Flags::PRIVATE;
        }
        flags
    }

    pub(crate) fn parameters(self) -> List<'t, Parameter> {
        if self.has_parameter_list() {
            self.written_parameters()
        } else {
            self.implicit_parameters()
        }
    }

    pub(crate) fn has_variable_arity(self) -> bool {
        self.parameters().last().is_some_and(ParameterRef::has_variable_arity)
    }

    #[syn_attr(by_ref)]
    pub(crate) fn parameter_types(self) -> Vec<Type<'t>> {
        self.parameters().iter().map(|it| it.variable().ty()).collect()
    }

    #[syn_attr]
    pub(crate) fn result_type(self) -> Type<'t> {
        let rank = self.dimensions().map_or(0, |it| it.brackets().len());
        self.result_name().map_or(Type::Void, |it| it.ty().array(rank))
    }

    #[syn_attr(by_ref)]
    pub(crate) fn thrown_types(self) -> Vec<Type<'t>> {
        self.throws().iter().map(TypeNameRef::ty).collect()
    }

    /// As messages show it.
    pub(crate) fn signature(self) -> String {
        format!("{}({})", self.symbol(), listed(self.parameter_types(), ", "))
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    pub(crate) fn written_methods(self) -> impl Iterator<Item = MethodRef<'t>> {
        self.members().iter().filter_map(|member| match member.view() {
            MemberView::Method(method) => Some(method),
            _ => None,
        })
    }

    /// With the constructors, and with what is declared implicitly.
    pub(crate) fn declared_methods(self) -> impl Iterator<Item = MethodRef<'t>> {
        self.written_methods().chain(self.implicit_methods())
    }

    #[syn_attr(by_ref)]
    pub(crate) fn constructors(self) -> Vec<MethodRef<'t>> {
        self.declared_methods().filter(|it| it.is_constructor()).collect()
    }

    #[syn_attr(by_ref)]
    fn methods_by_name(self) -> FxHashMap<Symbol, Vec<MethodRef<'t>>> {
        let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for method in self.declared_methods().filter(|it| !it.is_constructor()) {
            table.entry(method.symbol()).or_default().push(method);
        }
        table
    }

    pub(crate) fn declared_methods_named(
        self,
        name: Symbol,
    ) -> impl Iterator<Item = MethodRef<'t>> {
        self.methods_by_name().get(&name).into_iter().flatten()
    }
}
