//! Class files as declarations, so that the same attributes serve libraries and sources.

mod signatures;

use crate::syntax::*;
use cafebabe::{
    ClassAccessFlags, ClassFile, FieldAccessFlags, FieldInfo, MethodAccessFlags, MethodInfo,
    ParseOptions,
    attributes::{AttributeData, AttributeInfo, InnerClassEntry},
    constant_pool::LiteralConstant,
};
use signatures::Signatures;

/// The data of the first attribute of a kind.
macro_rules! attribute {
    ($attributes:expr, $kind:ident) => {
        $attributes.iter().find_map(|it: &AttributeInfo<'_>| match &it.data {
            AttributeData::$kind(data) => Some(data),
            _ => None,
        })
    };
}

/// The class in a file. `None` if it is nested and `is_member` is false, or the other way round.
pub(crate) fn decode(bytes: &[u8], is_member: bool) -> Result<Option<ClassDeclaration>, String> {
    let mut options = ParseOptions::default();
    let file = cafebabe::parse_class_with_options(bytes, options.parse_bytecode(false))
        .map_err(|it| it.to_string())?;
    let nested: &[InnerClassEntry<'_>] =
        attribute!(file.attributes, InnerClasses).map_or(&[], Vec::as_slice);
    let as_nested = nested.iter().find(|it| it.inner_class_info == *file.this_class);
    if as_nested.is_some() != is_member {
        return Ok(None);
    }
    let types = Signatures { nested };
    let permits = attribute!(file.attributes, PermittedSubclasses);
    let mut flags =
        flags_of(as_nested.map_or(file.access_flags.bits(), |it| it.access_flags.bits()));
    flags.set(Flags::SEALED, permits.is_some());
    let top_level_name = file.this_class.rsplit('/').next().unwrap_or_default();
    let name = as_nested.and_then(|it| it.inner_name.as_deref()).unwrap_or(top_level_name);

    let mut class = ClassDeclaration::new(flags, kind_of(&file), name);
    class.permits = permits.into_iter().flatten().map(|it| types.named(it)).collect();
    if let Some(signature) = attribute!(file.attributes, Signature) {
        let signature =
            java_signatures::parse_class_signature(signature).map_err(|it| it.to_string())?;
        class.type_parameters = types.type_parameters(&signature.type_params);
        class.superclass = Some(types.class(&signature.super_class));
        class.interfaces = signature.super_ifaces.iter().map(|it| types.class(it)).collect();
    } else {
        class.superclass = file.super_class.as_ref().map(|it| types.named(it));
        class.interfaces = file.interfaces.iter().map(|it| types.named(it)).collect();
    }

    for info in
        file.fields.iter().filter(|it| !it.access_flags.contains(FieldAccessFlags::SYNTHETIC))
    {
        class.body.members.push(field(info, &types)?);
    }
    let is_inner = is_member && !flags.contains(Flags::STATIC);
    for info in &file.methods {
        if !info.access_flags.contains(MethodAccessFlags::SYNTHETIC) && info.name != "<clinit>" {
            let mut method = method(info, &types, is_inner)?;
            if method.result_name.is_none() {
                method.name = Name::new(name);
            }
            class.body.members.push(Member::Method(Box::new(method)));
        }
    }
    let members =
        nested.iter().filter(|it| it.outer_class_info.as_deref() == Some(&file.this_class));
    class.body.compiled_member_names =
        members.filter_map(|it| it.inner_name.as_deref().map(Symbol::from)).collect();
    Ok(Some(class))
}

/// These bits mean the same for classes, fields and methods (JVMS §4.1, §4.5, §4.6).
fn flags_of(bits: u16) -> Flags {
    let known = [
        (0x1, Flags::PUBLIC),
        (0x2, Flags::PRIVATE),
        (0x4, Flags::PROTECTED),
        (0x8, Flags::STATIC),
        (0x10, Flags::FINAL),
        (0x100, Flags::NATIVE),
        (0x400, Flags::ABSTRACT),
    ];
    known.into_iter().filter(|(bit, _)| bits & bit != 0).map(|(_, flag)| flag).collect()
}

fn kind_of(file: &ClassFile<'_>) -> ClassKind {
    let kinds = [
        (ClassAccessFlags::ANNOTATION, ClassKind::Annotation),
        (ClassAccessFlags::INTERFACE, ClassKind::Interface),
        (ClassAccessFlags::ENUM, ClassKind::Enum),
    ];
    kinds
        .into_iter()
        .find(|(flag, _)| file.access_flags.contains(*flag))
        .map_or(ClassKind::Class, |(_, kind)| kind)
}

fn field(info: &FieldInfo<'_>, types: &Signatures<'_>) -> Result<Member, String> {
    let variable = Variable::new(&*info.name);
    if info.access_flags.contains(FieldAccessFlags::ENUM) {
        return Ok(Member::Constant(Box::new(EnumConstant {
            modifiers: None,
            variable,
            invocation: None,
            body: None,
        })));
    }
    let type_name = match attribute!(info.attributes, Signature) {
        Some(signature) => types.reference(
            &java_signatures::parse_field_signature(signature).map_err(|it| it.to_string())?.0,
        ),
        None => types.descriptor(&info.descriptor),
    };
    let is_boolean = matches!(type_name, TypeName::Primitive(Primitive::Boolean, _));
    let value = attribute!(info.attributes, ConstantValue).map(|value| match value {
        LiteralConstant::Integer(value) if is_boolean => Constant::Boolean(*value != 0),
        LiteralConstant::Integer(value) => Constant::Integer(Primitive::Int, (*value).into()),
        LiteralConstant::Long(value) => Constant::Integer(Primitive::Long, *value),
        LiteralConstant::Float(value) => Constant::Floating(Primitive::Float, (*value).into()),
        LiteralConstant::Double(value) => Constant::Floating(Primitive::Double, *value),
        LiteralConstant::String(text) => Constant::string(text.to_string()),
        LiteralConstant::StringBytes(bytes) => {
            Constant::string(String::from_utf8_lossy(bytes).into())
        }
    });
    let value = value.map(|it| Expr::Literal(Some(it), 0..0));
    Ok(Member::Fields(Box::new(Variables {
        modifiers: Modifiers::of(flags_of(info.access_flags.bits())),
        type_name,
        declarators: vec![Declarator { variable, dimensions: None, value }],
    })))
}

fn method(
    info: &MethodInfo<'_>,
    types: &Signatures<'_>,
    is_of_inner_class: bool,
) -> Result<Method, String> {
    let is_constructor = info.name == "<init>";
    let mut method = Method::new(flags_of(info.access_flags.bits()), None, &*info.name, Vec::new());
    let (mut parameters, result): (Vec<TypeName>, _);
    if let Some(signature) = attribute!(info.attributes, Signature) {
        let signature =
            java_signatures::parse_method_signature(signature).map_err(|it| it.to_string())?;
        method.type_parameters = types.type_parameters(&signature.type_params);
        method.throws = signature.throws.iter().map(|it| types.thrown(it)).collect();
        parameters = signature.parameters.iter().map(|it| types.any(it)).collect();
        result = types.result(&signature.result);
    } else {
        // Only the descriptor lists the enclosing instance.
        let written = info
            .descriptor
            .parameters
            .iter()
            .skip(usize::from(is_constructor && is_of_inner_class));
        parameters = written.map(|it| types.descriptor(it)).collect();
        result = types.result_descriptor(&info.descriptor.return_type);
    }
    method.result_name = (!is_constructor).then_some(result);
    if method.throws.is_empty() {
        let thrown = attribute!(info.attributes, Exceptions).into_iter().flatten();
        method.throws = thrown.map(|it| types.named(it)).collect();
    }
    let has_variable_arity = info.access_flags.contains(MethodAccessFlags::VARARGS);
    let last = parameters.pop().map(|last| match last {
        TypeName::Array(element, dimensions) if has_variable_arity => Parameter {
            has_variable_arity,
            ..Parameter::unnamed(element.array(dimensions.brackets.len() - 1))
        },
        _ => Parameter::unnamed(last),
    });
    method.written_parameters =
        parameters.into_iter().map(Parameter::unnamed).chain(last).collect();
    // Only its presence matters.
    method.default_value = attribute!(info.attributes, AnnotationDefault)
        .map(|_| Box::new(Element::Array(Vec::new())));
    Ok(method)
}
