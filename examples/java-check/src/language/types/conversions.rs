//! Boxing, §5.1.7, and the conversions of assignments and invocations, §5.2 and §5.3.

use super::{
    known::Known,
    subtyping::{Effort, Relations},
    ty::Type,
};
use crate::syntax::{Constant, Primitive, ProgramRef};

/// Which conversions a context allows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Conversion {
    /// Widening.
    Strict,
    /// Also boxing and unboxing.
    Loose,
    /// Also the narrowing of constants.
    Assignment,
}

impl<'t> Type<'t> {
    pub fn boxed(self, program: ProgramRef<'t>) -> Self {
        match self {
            Self::Primitive(primitive) => program.known_type(Known::Box(primitive)),
            _ => self,
        }
    }

    /// The primitive type that this is, or unboxes to.
    pub fn unboxed(&self) -> Option<Primitive> {
        match self {
            Self::Primitive(primitive) => Some(*primitive),
            Self::Class(class, _) => class.unboxed(),
            _ => self.upper_bounds().iter().find_map(Self::unboxed),
        }
    }

    /// Compatibility in a loose invocation context, §18.2.2.
    pub fn converts_to(
        &self,
        target: &Self,
        program: ProgramRef<'t>,
        relations: &mut impl Relations<'t>,
    ) -> bool {
        match (self, target) {
            (Self::Void, _) => target.is_unknown(),
            (Self::Primitive(_), Self::Primitive(_)) | (Self::Unknown, _) => {
                relations.subtype(self, target)
            }
            (Self::Primitive(_), _) => relations.subtype(&self.clone().boxed(program), target),
            (Self::Inference(_), Self::Primitive(_)) => {
                relations.subtype(self, &target.clone().boxed(program))
            }
            (_, Self::Primitive(target)) => {
                self.unboxed().is_some_and(|it| it.is_subtype_of(*target))
            }
            _ => relations.subtype_unchecked(self, target),
        }
    }

    pub fn is_assignable_to(&self, target: &Self, program: ProgramRef<'t>) -> bool {
        self.converts_to(target, program, &mut Effort::default())
    }

    /// Whether a variable of this type takes the constant by narrowing it.
    pub fn can_hold(&self, constant: &Constant) -> bool {
        let &Constant::Integer(
            Primitive::Byte | Primitive::Short | Primitive::Char | Primitive::Int,
            value,
        ) = constant
        else {
            return false;
        };
        let narrow = self
            .unboxed()
            .filter(|it| it.is_integral() && *it < Primitive::Int && !self.has_bounds());
        matches!(narrow.and_then(|it| constant.converted_to(it)), Some(Constant::Integer(_, narrowed)) if narrowed == value)
    }
}
