//! The descriptors and signatures of a class file (JVMS §4.3, §4.7.9.1) as written types.

use crate::syntax::{Name, Primitive, TypeName, TypeParameter};
use cafebabe::{
    attributes::InnerClassEntry,
    descriptors::{FieldDescriptor, FieldType, ReturnDescriptor},
};
use java_signatures::{
    BaseType, ClassType, JavaType, ReferenceType, ResultType, ThrowsType, TypeArgument,
};

pub(super) struct Signatures<'a> {
    /// The nested classes that the file mentions. A `$` alone does not tell.
    pub nested: &'a [InnerClassEntry<'a>],
}

impl Signatures<'_> {
    pub fn named(&self, binary_name: &str) -> TypeName {
        let entry = self.nested.iter().find(|it| it.inner_class_info == binary_name);
        match entry.and_then(|it| it.outer_class_info.as_deref().zip(it.inner_name.as_deref())) {
            Some((outer, name)) if outer.len() < binary_name.len() => {
                member(self.named(outer), name)
            }
            _ => {
                let (folder, name) = binary_name.rsplit_once('/').unwrap_or(("", binary_name));
                TypeName::Canonical(folder.replace('/', ".").into(), name.into())
            }
        }
    }

    pub fn descriptor(&self, descriptor: &FieldDescriptor<'_>) -> TypeName {
        let element = match &descriptor.field_type {
            FieldType::Boolean => primitive(Primitive::Boolean),
            FieldType::Byte => primitive(Primitive::Byte),
            FieldType::Short => primitive(Primitive::Short),
            FieldType::Char => primitive(Primitive::Char),
            FieldType::Integer => primitive(Primitive::Int),
            FieldType::Long => primitive(Primitive::Long),
            FieldType::Float => primitive(Primitive::Float),
            FieldType::Double => primitive(Primitive::Double),
            FieldType::Object(name) => self.named(name),
        };
        element.array(descriptor.dimensions.into())
    }

    pub fn result_descriptor(&self, result: &ReturnDescriptor<'_>) -> TypeName {
        match result {
            ReturnDescriptor::Return(descriptor) => self.descriptor(descriptor),
            ReturnDescriptor::Void => TypeName::Void,
        }
    }

    pub fn any(&self, signature: &JavaType<'_>) -> TypeName {
        match signature {
            JavaType::Reference(reference) => self.reference(reference),
            JavaType::Base(base) => primitive(match base {
                BaseType::Boolean => Primitive::Boolean,
                BaseType::Byte => Primitive::Byte,
                BaseType::Short => Primitive::Short,
                BaseType::Char => Primitive::Char,
                BaseType::Int => Primitive::Int,
                BaseType::Long => Primitive::Long,
                BaseType::Float => Primitive::Float,
                BaseType::Double => Primitive::Double,
            }),
        }
    }

    pub fn reference(&self, signature: &ReferenceType<'_>) -> TypeName {
        match signature {
            ReferenceType::Class(class) => self.class(class),
            ReferenceType::Variable(name) => TypeName::Simple(Name::new(*name)),
            ReferenceType::Array(array) => self.any(&array.ty).array(array.dimension),
        }
    }

    pub fn class(&self, signature: &ClassType<'_>) -> TypeName {
        let outermost = self.applied(self.named(signature.base.name), &signature.base.type_args);
        signature
            .nested
            .iter()
            .fold(outermost, |outer, it| self.applied(member(outer, it.name), &it.type_args))
    }

    pub fn result(&self, signature: &ResultType<'_>) -> TypeName {
        match signature {
            ResultType::ValueType(value) => self.any(value),
            ResultType::VoidType => TypeName::Void,
        }
    }

    pub fn thrown(&self, signature: &ThrowsType<'_>) -> TypeName {
        match signature {
            ThrowsType::ClassType(class) => self.class(class),
            ThrowsType::TypeVariable(name) => TypeName::Simple(Name::new(*name)),
        }
    }

    pub fn type_parameters(
        &self,
        signatures: &[java_signatures::TypeParameter<'_>],
    ) -> Vec<TypeParameter> {
        let declare = |it: &java_signatures::TypeParameter<'_>| TypeParameter {
            annotations: Vec::new(),
            name: Name::new(it.name),
            bound_names: it
                .class_bound
                .iter()
                .chain(&it.iface_bounds)
                .map(|it| self.reference(it))
                .collect(),
        };
        signatures.iter().map(declare).collect()
    }

    fn applied(&self, class: TypeName, arguments: &[TypeArgument<'_>]) -> TypeName {
        if arguments.is_empty() {
            return class;
        }
        let wildcard = |is_lower, bound: Option<&ReferenceType<'_>>| TypeName::Wildcard {
            annotations: Vec::new(),
            is_lower,
            bound: bound.map(|it| Box::new(self.reference(it))),
            span: 0..0,
        };
        let arguments = arguments.iter().map(|argument| match argument {
            TypeArgument::Default(exact) => self.reference(exact),
            TypeArgument::Unbounded => wildcard(false, None),
            TypeArgument::Extends(bound) => wildcard(false, Some(bound)),
            TypeArgument::Super(bound) => wildcard(true, Some(bound)),
        });
        TypeName::Generic(Box::new(class), arguments.collect())
    }
}

fn primitive(primitive: Primitive) -> TypeName {
    TypeName::Primitive(primitive, 0..0)
}

fn member(outer: TypeName, name: &str) -> TypeName {
    TypeName::Qualified(Box::new(outer), Vec::new(), Name::new(name))
}
