//! The fields and the member classes of a class, declared and inherited, §8.2, §8.3 and §8.5.

use crate::{class_file, language::context::Surroundings, syntax::*};
use ag_runtime::prelude::*;
use rustc_hash::FxHashMap;

#[aspect]
impl<'t> ClassRef<'t> {
    /// With the components of a record, and the constants of an enum.
    #[syn_attr(by_ref)]
    pub(crate) fn declared_fields(self) -> Vec<VariableRef<'t>> {
        let components = self.header().into_iter().flat_map(|it| it.components());
        let mut fields: Vec<_> = components.map(ParameterRef::variable).collect();
        for member in self.members() {
            match member.view() {
                MemberView::Fields(it) => {
                    fields.extend(it.declarators().iter().map(DeclaratorRef::variable))
                }
                MemberView::Constant(constant) => fields.push(constant.variable()),
                _ => {}
            }
        }
        fields
    }

    /// Of two with one name, the first.
    #[syn_attr(by_ref)]
    pub(crate) fn fields_by_name(self) -> FxHashMap<Symbol, VariableRef<'t>> {
        self.declared_fields().iter().rev().map(|it| (*it.symbol(), it)).collect()
    }

    /// The members of this name. A use of it is ambiguous if there are several.
    #[syn_attr(by_ref)]
    pub(crate) fn fields_named(self, name: Symbol) -> Vec<VariableRef<'t>> {
        if let Some(declared) = self.fields_by_name().get(&name) {
            return vec![declared];
        }
        let candidates = self.parents().iter().flat_map(|it| it.fields_named(name));
        distinct(candidates.filter(|it| self.inherits(it.flags(), it.owner())))
    }

    #[syn_attr(by_ref)]
    fn classes_by_name(self) -> FxHashMap<Symbol, ClassRef<'t>> {
        let classes = self.members().iter().rev().filter_map(|member| match member.view() {
            MemberView::Class(class) => Some((*class.name().symbol(), class.body())),
            _ => None,
        });
        classes.collect()
    }

    pub(crate) fn declared_class(self, name: Symbol) -> Option<ClassRef<'t>> {
        if self.compiled_member_names().contains(&name) {
            return self.compiled_member(name).map(ClassDeclarationRef::body);
        }
        self.classes_by_name().get(&name)
    }

    #[syn_attr(input)]
    #[higher_order]
    fn compiled_member(self, name: Symbol) -> Option<ClassDeclaration> {
        let file = format!("{}${name}", self.binary_name());
        self.program().class_path().read(&file, |bytes| class_file::decode(bytes, true))
    }

    /// That of a top-level or member class, as the path of its file has it.
    fn binary_name(self) -> String {
        match self.declaring_class() {
            Some(outer) => format!("{}${}", outer.binary_name(), self.simple_name()),
            None => self.full_name().replace('.', "/"),
        }
    }

    /// The members of this name. A use of it is ambiguous if there are several.
    #[syn_attr(by_ref)]
    pub(crate) fn classes_named(self, name: Symbol) -> Vec<ClassRef<'t>> {
        if let Some(declared) = self.declared_class(name) {
            return vec![declared];
        }
        let candidates = self.parents().iter().flat_map(|it| it.classes_named(name));
        distinct(candidates.filter(|it| self.inherits(it.flags(), *it)))
    }

    /// Whether a parent's member, which is declared in the package of `owner`, is inherited.
    pub(crate) fn inherits(self, flags: Flags, owner: ClassRef<'t>) -> bool {
        flags.intersects(Flags::PUBLIC | Flags::PROTECTED)
            || !flags.contains(Flags::PRIVATE) && owner.package() == self.package()
    }
}

pub(super) fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
