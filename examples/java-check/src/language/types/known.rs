//! The classes that the language itself refers to.

use super::ty::Type;
use crate::{language::context::Surroundings, syntax::*};
use ag_runtime::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Known {
    Object,
    String,
    Class,
    Enum,
    Record,
    Annotation,
    Cloneable,
    Serializable,
    Iterable,
    AutoCloseable,
    Throwable,
    Exception,
    RuntimeException,
    Error,
    Override,
    FunctionalInterface,
    Void,
    Box(Primitive),
}

const BOXES: [&str; 8] =
    ["Boolean", "Byte", "Short", "Character", "Integer", "Long", "Float", "Double"];

#[aspect]
impl<'t> ProgramRef<'t> {
    #[syn_attr]
    pub(crate) fn known_class(self, known: Known) -> Option<ClassRef<'t>> {
        let package = match known {
            Known::Annotation => "java.lang.annotation".into(),
            Known::Serializable => "java.io".into(),
            _ => WORDS.java_lang,
        };
        let name = match known {
            Known::Box(primitive) => BOXES[primitive as usize].into(),
            _ => format!("{known:?}").into(),
        };
        self.top_level_class(package, name)
    }

    /// Raw, if the class is generic.
    pub(crate) fn known_type(self, known: Known) -> Type<'t> {
        self.known_class(known).map_or(Type::Unknown, Type::raw)
    }
}

#[aspect]
impl ClassRef<'_> {
    pub(crate) fn is(self, known: Known) -> bool {
        self.program().known_class(known) == Some(self)
    }

    #[syn_attr]
    pub(crate) fn is_object(self) -> bool {
        self.is(Known::Object)
    }

    #[syn_attr]
    pub(crate) fn is_string(self) -> bool {
        self.is(Known::String)
    }

    /// The primitive type that this class boxes.
    #[syn_attr]
    pub(crate) fn unboxed(self) -> Option<Primitive> {
        let place = BOXES.iter().position(|&it| it == self.simple_name().as_str())?;
        Some(Primitive::ALL[place]).filter(|&it| self.is(Known::Box(it)))
    }
}

impl Type<'_> {
    pub fn is_object(&self) -> bool {
        self.class().is_some_and(ClassRef::is_object)
    }

    pub fn is_string(&self) -> bool {
        self.class().is_some_and(ClassRef::is_string)
    }
}
