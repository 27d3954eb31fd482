//! Constant expressions, §15.29, and constant variables, §4.12.4.

use crate::{language::types::Type, syntax::*};
use ag_runtime::prelude::*;

/// The longest string that a class file can hold, JVMS §4.4.7.
const LONGEST_STRING: usize = 65_535;

#[aspect]
impl<'t> ExprRef<'t> {
    /// It asks for the type of no expression, so that reachability can be known before overloads are.
    #[syn_attr(uncached)]
    pub(crate) fn constant(self) -> Option<Constant> {
        match self.view() {
            ExprView::Literal(value, _) => value.clone(),
            ExprView::Name(name) => name.meaning().variable()?.constant(),
            ExprView::Select { qualifier, name, .. } if qualifier.is_type_name() => {
                name.meaning().variable()?.constant()
            }
            ExprView::Cast(written, operand, _) => {
                converted(operand.constant()?, &written.first()?.ty())
            }
            ExprView::Unary(operator, operand, _) => unary(*operator, operand.constant()?),
            ExprView::Binary { left, operator, right, .. } => {
                let right = right.constant()?;
                binary(left.constant()?, *operator, right)
            }
            ExprView::Conditional { condition, then, otherwise, .. } => {
                let (condition, then, otherwise) =
                    (condition.constant()?, then.constant()?, otherwise.constant()?);
                let (chosen, other) = if condition == Constant::Boolean(true) {
                    (then, otherwise)
                } else {
                    (otherwise, then)
                };
                match (chosen.primitive(), other.primitive()) {
                    (own, others) if own == others => Some(chosen),
                    (Some(own), Some(_)) if Type::Primitive(own).can_hold(&other) => Some(chosen),
                    (Some(_), Some(others)) if Type::Primitive(others).can_hold(&chosen) => {
                        chosen.converted_to(others)
                    }
                    (own, others) => chosen.converted_to(own?.promoted_with(others?)),
                }
            }
            _ => None,
        }
    }

    pub(crate) fn is_constantly(self, value: bool) -> bool {
        self.constant() == Some(Constant::Boolean(value))
    }

    /// Whether this names a package or a type. What follows a variable is not looked up.
    fn is_type_name(self) -> bool {
        let is_candidate = match self.view() {
            ExprView::Select { qualifier, .. } => qualifier.is_type_name(),
            view => matches!(view, ExprView::Name(_)),
        };
        is_candidate && self.meaning().is_type_or_package()
    }
}

#[aspect]
impl VariableRef<'_> {
    pub(crate) fn constant(self) -> Option<Constant> {
        self.is_final().then(|| self.initial_constant())?
    }

    #[syn_attr]
    #[circular(recover = None)]
    fn initial_constant(self) -> Option<Constant> {
        let value = self.initializer()?.constant()?;
        self.written_type().map_or(Some(value.clone()), |it| converted(value, &it))
    }
}

fn converted(value: Constant, ty: &Type<'_>) -> Option<Constant> {
    match ty {
        Type::Primitive(primitive) => value.converted_to(*primitive),
        _ => (ty.is_string() && value.primitive().is_none()).then_some(value),
    }
}

fn unary(operator: UnaryOperator, operand: Constant) -> Option<Constant> {
    let promoted = operand.primitive()?.promoted_with(Primitive::Int);
    let result = match (operator, operand) {
        (UnaryOperator::Not, Constant::Boolean(value)) => return Some(Constant::Boolean(!value)),
        (UnaryOperator::Plus, number) => number,
        (UnaryOperator::Minus, Constant::Integer(_, value)) => {
            Constant::Integer(Primitive::Long, value.wrapping_neg())
        }
        (UnaryOperator::Minus, Constant::Floating(primitive, value)) => {
            Constant::Floating(primitive, -value)
        }
        (UnaryOperator::Complement, Constant::Integer(_, value)) => {
            Constant::Integer(Primitive::Long, !value)
        }
        _ => return None,
    };
    result.converted_to(promoted)
}

fn binary(left: Constant, operator: Operator, right: Constant) -> Option<Constant> {
    use Operator::*;
    let (Some(left_type), Some(right_type)) = (left.primitive(), right.primitive()) else {
        return match operator {
            Add => Some(format!("{left}{right}"))
                .filter(|it| it.chars().count() <= LONGEST_STRING)
                .map(Constant::string),
            _ => compared(left != right, operator, None),
        };
    };
    if let (Constant::Boolean(left), Constant::Boolean(right)) = (&left, &right) {
        return match operator {
            And | BitAnd => Some(Constant::Boolean(*left && *right)),
            Or | BitOr => Some(Constant::Boolean(*left || *right)),
            BitXor => Some(Constant::Boolean(left != right)),
            _ => compared(left != right, operator, None),
        };
    }
    let is_shift = matches!(operator, ShiftLeft | ShiftRight | ShiftRightUnsigned);
    let promoted = left_type.promoted_with(if is_shift { left_type } else { right_type });
    let result = match (left.converted_to(promoted)?, right.converted_to(promoted)?) {
        (Constant::Integer(_, left), Constant::Integer(_, right)) => {
            let (distance, mask) = if promoted == Primitive::Int {
                (right & 31, u32::MAX.into())
            } else {
                (right & 63, u64::MAX)
            };
            Constant::Integer(
                Primitive::Long,
                match operator {
                    Add => left.wrapping_add(right),
                    Subtract => left.wrapping_sub(right),
                    Multiply => left.wrapping_mul(right),
                    Divide | Remainder if right == 0 => return None,
                    Divide => left.wrapping_div(right),
                    Remainder => left.wrapping_rem(right),
                    ShiftLeft => left << distance,
                    ShiftRight => left >> distance,
                    ShiftRightUnsigned => ((left as u64 & mask) >> distance) as i64,
                    BitAnd => left & right,
                    BitOr => left | right,
                    BitXor => left ^ right,
                    _ => {
                        return compared(
                            left != right,
                            operator,
                            Some((left < right, left > right)),
                        );
                    }
                },
            )
        }
        (Constant::Floating(_, left), Constant::Floating(_, right)) => Constant::Floating(
            Primitive::Double,
            match operator {
                Add => left + right,
                Subtract => left - right,
                Multiply => left * right,
                Divide => left / right,
                Remainder => left % right,
                _ => return compared(left != right, operator, Some((left < right, left > right))),
            },
        ),
        _ => return None,
    };
    result.converted_to(promoted)
}

/// `order` says whether the left is less, and whether it is greater. With a NaN, it is neither.
fn compared(differ: bool, operator: Operator, order: Option<(bool, bool)>) -> Option<Constant> {
    Some(Constant::Boolean(match operator {
        Operator::Equal => !differ,
        Operator::NotEqual => differ,
        Operator::Less => order?.0,
        Operator::Greater => order?.1,
        Operator::LessOrEqual => order?.0 || !differ,
        Operator::GreaterOrEqual => order?.1 || !differ,
        _ => return None,
    }))
}
