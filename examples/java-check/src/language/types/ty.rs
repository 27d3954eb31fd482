//! The kinds of types, §4.1 to §4.9.

use crate::syntax::{ClassRef, Primitive, TypeParameterRef};
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Value)]
pub(crate) enum Type<'t> {
    /// Stands where an error has been reported. It fits everywhere, so that no other follows.
    Unknown,
    Void,
    Null,
    Primitive(Primitive),
    /// The arguments of an inner class begin with those of its outer class. A raw type has none.
    Class(ClassRef<'t>, Vec<Type<'t>>),
    Array(Box<Type<'t>>),
    Variable(TypeParameterRef<'t>),
    Intersection(Vec<Type<'t>>),
    /// `?`
    Unbounded,
    /// `? extends T`
    Extends(Box<Type<'t>>),
    /// `? super T`
    Super(Box<Type<'t>>),
    Captured(Box<Capture<'t>>),
    Inference(InferenceVariable),
}

/// The variable that stands for the wildcard `arguments[index]` of `class`. Its bounds may mention
/// itself, so they are worked out when they are needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Value)]
pub(crate) struct Capture<'t> {
    /// The expression whose type was captured, which tells two captures of one type apart.
    pub site: Option<AnyId>,
    pub class: ClassRef<'t>,
    pub arguments: Vec<Type<'t>>,
    pub index: usize,
}

/// Stands for a type argument of the invocation at `site`, §18.1.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InferenceVariable {
    pub site: AnyId,
    pub index: usize,
}

impl<'t> Type<'t> {
    pub const BOOLEAN: Self = Self::Primitive(Primitive::Boolean);
    pub const INT: Self = Self::Primitive(Primitive::Int);

    pub fn raw(class: ClassRef<'t>) -> Self {
        Self::Class(class, Vec::new())
    }

    pub fn array(self, rank: usize) -> Self {
        if matches!(self, Self::Unknown | Self::Void) && rank > 0 {
            return Self::Unknown;
        }
        (0..rank).fold(self, |element, _| Self::Array(Box::new(element)))
    }

    pub fn class(&self) -> Option<ClassRef<'t>> {
        match self {
            Self::Class(class, _) => Some(*class),
            _ => None,
        }
    }

    pub fn arguments(&self) -> &[Self] {
        match self {
            Self::Class(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown)
    }

    pub fn is_void(&self) -> bool {
        matches!(self, Self::Void)
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Primitive(_))
    }

    pub fn is_reference(&self) -> bool {
        !matches!(self, Self::Primitive(_) | Self::Void)
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self, Self::Unbounded | Self::Extends(_) | Self::Super(_))
    }

    pub fn is_raw(&self) -> bool {
        matches!(self, Self::Class(class, arguments) if arguments.is_empty() && class.is_generic())
    }

    /// Whether it mentions no inference variable.
    pub fn is_proper(&self) -> bool {
        !self.mentions(&mut |it| matches!(it, Self::Inference(_)))
    }

    /// Whether this type, or one that it is made of, passes the test.
    pub fn mentions(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.mentions(test))
    }

    pub fn inference_variables(&self) -> Vec<InferenceVariable> {
        let mut found = Vec::new();
        self.mentions(&mut |part| {
            if let Self::Inference(variable) = part {
                found.push(*variable);
            }
            false
        });
        found
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Class(_, parts) | Self::Intersection(parts) => parts,
            Self::Array(part) | Self::Extends(part) | Self::Super(part) => {
                std::slice::from_ref(part)
            }
            Self::Captured(capture) => &capture.arguments,
            _ => &[],
        }
    }
}
