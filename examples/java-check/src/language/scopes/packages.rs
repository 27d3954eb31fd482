//! Packages and their classes, §7.1 to §7.4. A source hides a compiled class of its name.

use super::meaning::Meaning;
use crate::{class_file, language::types::listed, syntax::*};
use ag_runtime::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[aspect]
impl<'t> ProgramRef<'t> {
    /// By package and name. Of two with one name, the first.
    #[syn_attr(by_ref)]
    pub(crate) fn source_classes(self) -> FxHashMap<(Symbol, Symbol), ClassRef<'t>> {
        let of_unit = |unit: UnitRef<'t>| {
            unit.classes()
                .iter()
                .map(move |it| ((unit.package_name(), *it.name().symbol()), it.body()))
        };
        self.units().iter().flat_map(of_unit).rev().collect()
    }

    #[syn_attr(input)]
    #[higher_order]
    fn compiled_unit(self, package: Symbol, name: Symbol) -> Option<Unit> {
        let file = qualified(package, name).replace('.', "/");
        let class = self.class_path().read(&file, |bytes| class_file::decode(bytes, false))?;
        let package = Package { annotations: Vec::new(), parts: vec![Name::new(package)] };
        Some(Unit {
            package: Some(package),
            imports: Vec::new(),
            classes: vec![class],
            origin: Origin::ClassFile,
        })
    }

    #[syn_attr]
    pub(crate) fn top_level_class(self, package: Symbol, name: Symbol) -> Option<ClassRef<'t>> {
        let compiled = || Some(self.compiled_unit(package, name)?.classes().first()?.body());
        self.source_classes().get(&(package, name)).or_else(compiled)
    }

    /// With all that their names begin with.
    #[syn_attr(by_ref)]
    fn source_packages(self) -> FxHashSet<Symbol> {
        let with_prefixes = |name: Symbol| {
            name.as_str()
                .match_indices('.')
                .map(move |(end, _)| Symbol::from(&name[..end]))
                .chain([name])
        };
        self.units().iter().flat_map(|it| with_prefixes(it.package_name())).collect()
    }

    #[syn_attr]
    pub(crate) fn has_package(self, name: Symbol) -> bool {
        self.source_packages().contains(&name) || self.class_path().has_package(&name)
    }

    /// A class of the package, or else a package within it, which need not exist.
    #[syn_attr]
    pub(super) fn package_member(self, package: Symbol, name: Symbol) -> Meaning<'t> {
        self.top_level_class(package, name)
            .map_or_else(|| Meaning::Package(qualified(package, name).into()), Meaning::Class)
    }
}

#[aspect]
impl UnitRef<'_> {
    #[syn_attr]
    pub(crate) fn package_name(self) -> Symbol {
        listed(self.package().into_iter().flat_map(|it| it.parts()).map(|it| it.symbol()), ".")
            .into()
    }
}

fn qualified(package: Symbol, name: Symbol) -> String {
    if package.is_empty() { name.to_string() } else { format!("{package}.{name}") }
}
