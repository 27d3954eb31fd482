//! Members that are declared implicitly: §8.8.9, §8.9.3, §8.10.3 and §8.10.4.

use crate::{language::types::Type, syntax::*};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ClassRef<'t> {
    #[syn_attr]
    #[higher_order]
    pub(crate) fn implicit_methods(self) -> Vec<Method> {
        let Some(header) = self.header().filter(|_| !self.is_compiled() && !self.is_interface())
        else {
            return Vec::new();
        };
        let name = self.simple_name();
        let access = self.flags() & (Flags::PUBLIC | Flags::PROTECTED | Flags::PRIVATE);
        let mut methods = Vec::new();
        let is_record = self.kind() == ClassKind::Record;
        if !self
            .written_methods()
            .any(|it| it.is_constructor() && (!is_record || it.is_canonical()))
        {
            methods.push(Method::new(
                access,
                None,
                name,
                header.components().iter().map(copy).collect(),
            ));
        }
        let string = || TypeName::of_java_lang("String");
        if self.kind() == ClassKind::Enum {
            let (flags, own) =
                (Flags::PUBLIC | Flags::STATIC, || TypeName::Simple(Name::new(name)));
            methods.push(Method::new(flags, Some(own().array(1)), "values", Vec::new()));
            methods.push(Method::new(
                flags,
                Some(own()),
                "valueOf",
                vec![Parameter::unnamed(string())],
            ));
        }
        if is_record {
            let primitive = |primitive| TypeName::Primitive(primitive, 0..0);
            let accessors = header.components().iter().map(|it| {
                let result = it.type_name().to_node().array(usize::from(it.has_variable_arity()));
                Method::new(Flags::PUBLIC, Some(result), *it.variable().symbol(), Vec::new())
            });
            let flags = Flags::PUBLIC | Flags::FINAL;
            let of_object = [
                Method::new(flags, Some(string()), "toString", Vec::new()),
                Method::new(flags, Some(primitive(Primitive::Int)), "hashCode", Vec::new()),
                Method::new(
                    flags,
                    Some(primitive(Primitive::Boolean)),
                    "equals",
                    vec![Parameter::unnamed(TypeName::of_java_lang("Object"))],
                ),
            ];
            let is_written = |implicit: &Method| {
                self.written_methods().any(|it| {
                    it.symbol() == implicit.name.symbol
                        && it.parameters().len() == implicit.written_parameters.len()
                        && it.parameter_types().iter().all(|it| it.is_object())
                })
            };
            methods.extend(accessors.chain(of_object).filter(|it| !is_written(it)));
        }
        methods
    }

    pub(crate) fn has_component(self, name: Symbol) -> bool {
        self.header()
            .is_some_and(|it| it.components().iter().any(|it| *it.variable().symbol() == name))
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    /// Those of a compact constructor. They stand where the components do.
    #[syn_attr]
    #[higher_order]
    pub(crate) fn implicit_parameters(self) -> Vec<Parameter> {
        self.owner().header().into_iter().flat_map(|it| it.components()).map(copy).collect()
    }

    /// Whether this constructor of a record takes its components.
    pub(crate) fn is_canonical(self) -> bool {
        let components = self.owner().header().into_iter().flat_map(|it| it.components());
        let erased = |ty: Type<'t>| ty.erased();
        !self.has_parameter_list()
            || self
                .parameter_types()
                .iter()
                .map(erased)
                .eq(components.map(|it| erased(it.variable().ty())))
    }
}

fn copy(component: ParameterRef<'_>) -> Parameter {
    Parameter { modifiers: None, ..component.to_node() }
}
