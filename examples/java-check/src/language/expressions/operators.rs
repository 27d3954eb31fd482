//! The types of unary and binary operations, §15.14 to §15.24.

use crate::{
    language::types::{Known, Type},
    syntax::*,
};

impl UnaryOperator {
    /// `None` if the operator does not apply.
    pub fn result<'t>(self, operand: &Type<'t>) -> Option<Type<'t>> {
        if operand.is_unknown() {
            return Some(Type::Unknown);
        }
        let primitive = operand.unboxed()?;
        let promoted = Type::Primitive(primitive.promoted_with(Primitive::Int));
        match self {
            Self::Not => (primitive == Primitive::Boolean).then_some(Type::BOOLEAN),
            Self::Step => primitive.is_numeric().then(|| operand.clone()),
            Self::Plus | Self::Minus => primitive.is_numeric().then_some(promoted),
            Self::Complement => primitive.is_integral().then_some(promoted),
        }
    }
}

impl Operator {
    /// `None` if the operator does not apply.
    pub fn result<'t>(
        self,
        left: &Type<'t>,
        right: &Type<'t>,
        program: ProgramRef<'t>,
    ) -> Option<Type<'t>> {
        use Operator::*;
        if left.is_unknown() || right.is_unknown() {
            return Some(Type::Unknown);
        }
        if left.is_void() || right.is_void() {
            return None;
        }
        let is_string = |ty: &Type<'t>| ty.concrete_bounds().iter().any(Type::is_string);
        if self == Add
            && (!left.is_primitive() && is_string(left)
                || !right.is_primitive() && is_string(right))
        {
            return Some(program.known_type(Known::String));
        }
        if matches!(self, Equal | NotEqual) && left.is_reference() && right.is_reference() {
            return left.is_castable_to(right, program).then_some(Type::BOOLEAN);
        }
        let (left, right) = (left.unboxed()?, right.unboxed()?);
        let are_numeric = left.is_numeric() && right.is_numeric();
        let are_integral = left.is_integral() && right.is_integral();
        let are_boolean = !left.is_numeric() && !right.is_numeric();
        let (applies, result) = match self {
            Add | Subtract | Multiply | Divide | Remainder => {
                (are_numeric, left.promoted_with(right))
            }
            ShiftLeft | ShiftRight | ShiftRightUnsigned => {
                (are_integral, left.promoted_with(Primitive::Int))
            }
            BitAnd | BitOr | BitXor if are_integral => (true, left.promoted_with(right)),
            BitAnd | BitOr | BitXor | And | Or => (are_boolean, Primitive::Boolean),
            Less | Greater | LessOrEqual | GreaterOrEqual => (are_numeric, Primitive::Boolean),
            Equal | NotEqual => (are_numeric || are_boolean, Primitive::Boolean),
        };
        applies.then_some(Type::Primitive(result))
    }
}
