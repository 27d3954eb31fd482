//! What is in scope throughout a compilation unit, §7.3 and §7.5.

use super::{access::Access, lookup::Lookup, meaning::Meaning};
use crate::{language::context::Surroundings, syntax::*};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ImportRef<'t> {
    /// The name that a single import brings into scope.
    pub(crate) fn single_name(self) -> Option<Symbol> {
        self.path().last_name().filter(|_| !self.is_on_demand()).map(|it| *it.symbol())
    }

    /// The package or class whose members are imported.
    #[syn_attr]
    pub(crate) fn source(self) -> Meaning<'t> {
        match self.path().view() {
            _ if self.is_on_demand() => self.path().meaning(),
            TypeNameView::Qualified(qualifier, ..) => qualifier.meaning(),
            _ => Meaning::Unknown,
        }
    }

    /// Whether an error leaves unknown what is imported.
    fn is_broken(self) -> bool {
        match self.source() {
            Meaning::Class(class) => class.is_incomplete(),
            Meaning::Package(name) => self.is_static() || !self.program().has_package(name),
            _ => true,
        }
    }

    fn takes(self, flags: Flags, owner: ClassRef<'t>) -> bool {
        (flags.contains(Flags::STATIC) || !self.is_static()) && self.can_access(flags, owner, None)
    }

    pub(crate) fn fields(self, name: Symbol) -> impl Iterator<Item = VariableRef<'t>> {
        let fields = self.source().class().into_iter().flat_map(move |it| it.fields_named(name));
        fields.filter(move |it| self.takes(it.flags(), it.owner()))
    }

    pub(crate) fn methods(self, name: Symbol) -> impl Iterator<Item = MethodRef<'t>> {
        let methods = self.source().class().into_iter().flat_map(move |it| it.methods_named(name));
        methods.filter(move |it| self.takes(it.flags(), it.owner()))
    }

    /// With those that the source inherits.
    pub(crate) fn member_classes(self, name: Symbol) -> impl Iterator<Item = ClassRef<'t>> {
        let classes = self.source().class().into_iter().flat_map(move |it| it.classes_named(name));
        classes.filter(move |it| self.takes(it.flags(), *it))
    }

    pub(crate) fn has_member(self, name: Symbol) -> bool {
        self.fields(name).next().is_some()
            || self.methods(name).next().is_some()
            || self.member_classes(name).next().is_some()
    }

    fn declared_class(self, name: Symbol) -> Option<ClassRef<'t>> {
        let class = match self.source() {
            Meaning::Package(package) => self.program().top_level_class(package, name),
            source => source.class()?.declared_class(name),
        };
        class.filter(|it| self.takes(it.flags(), *it))
    }
}

#[aspect]
impl<'t> UnitRef<'t> {
    #[inh(child = [package, classes])]
    fn lookup_type(self, name: Symbol) -> Meaning<'t> {
        self.type_in_unit(name)
    }

    #[inh(child = [package, classes])]
    fn lookup_variable(self, name: Symbol) -> Meaning<'t> {
        let fields = |imports: Vec<ImportRef<'t>>| {
            Meaning::of_fields(imports.into_iter().flat_map(|it| it.fields(name)))
        };
        let [single, on_demand] = self.static_imports(name);
        fields(single).or_else(|| fields(on_demand)).unless_hidden(|| self.may_hide_member(name))
    }

    #[syn_attr]
    fn type_in_unit(self, name: Symbol) -> Meaning<'t> {
        let program = self.program();
        let single = || self.imports().iter().filter(|it| it.single_name() == Some(name));
        let on_demand = || self.imports().iter().filter(|it| it.is_on_demand());
        let of_java_lang = || {
            program
                .top_level_class(WORDS.java_lang, name)
                .filter(|it| it.flags().contains(Flags::PUBLIC))
        };
        let imported = |import: ImportRef<'t>| match import.path().meaning() {
            _ if import.is_static() => import.member_classes(name).next().map(Meaning::Class),
            class @ Meaning::Class(_) => Some(class),
            _ => Some(Meaning::Unknown),
        };
        Meaning::of_classes(
            self.classes().iter().find(|it| *it.name().symbol() == name).map(|it| it.body()),
        )
        .or_else(|| single().find_map(imported).unwrap_or(Meaning::Missing))
        .or_else(|| Meaning::of_classes(program.top_level_class(self.package_name(), name)))
        .or_else(|| {
            Meaning::of_classes(
                on_demand().filter_map(|it| it.declared_class(name)).chain(of_java_lang()),
            )
        })
        .unless_hidden(|| {
            !program.has_package(name)
                && on_demand().any(|it| it.source().class().is_none() && it.is_broken())
        })
    }

    /// A class that an import on demand has by inheritance. These are searched last, since finding
    /// them takes the names after `extends`, which is why such a name gets none from its own file.
    pub(super) fn inherited_import(self, name: Symbol, is_supertype: bool) -> Meaning<'t> {
        let is_searched = |source: ClassRef<'t>| !is_supertype || source.unit() != self;
        let imports = self
            .imports()
            .iter()
            .filter(|it| it.is_on_demand() && it.source().class().is_some_and(is_searched));
        Meaning::of_classes(imports.flat_map(|it| it.member_classes(name)))
    }

    /// Those that name `name`, which shadow the others, and those on demand.
    pub(crate) fn static_imports(self, name: Symbol) -> [Vec<ImportRef<'t>>; 2] {
        [Some(name), None].map(|name| {
            self.imports().iter().filter(|it| it.is_static() && it.single_name() == name).collect()
        })
    }

    /// Whether a static import that has an error might have brought in the name.
    pub(crate) fn may_hide_member(self, name: Symbol) -> bool {
        let [single, on_demand] = self.static_imports(name);
        single.into_iter().any(|it| !it.has_member(name))
            || !self.program().has_package(name) && on_demand.into_iter().any(ImportRef::is_broken)
    }
}
