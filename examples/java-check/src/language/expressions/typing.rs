//! The type of each form of expression, and the primary expressions, §15.8 to §15.11.

use crate::{
    language::{
        context::Surroundings,
        scopes::Meaning,
        types::{Known, Type},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ExprRef<'t> {
    /// Unknown for a lambda, a method reference and an array initializer, which only have targets.
    #[syn_attr]
    pub(crate) fn ty(self) -> Type<'t> {
        let ty = match self.view() {
            ExprView::Null(_) => Type::Null,
            ExprView::Literal(None, _) => Type::Unknown,
            ExprView::Literal(Some(value), _) => value
                .primitive()
                .map_or_else(|| self.program().known_type(Known::String), Type::Primitive),
            ExprView::ClassLiteral(written, _) => self.class_literal_type(&written.ty()),
            ExprView::This(_) => self.enclosing_class().map_or(Type::Unknown, ClassRef::this_type),
            ExprView::Super(_) => {
                self.enclosing_class().map_or(Type::Unknown, ClassRef::super_type)
            }
            ExprView::Name(_) | ExprView::Select { .. } | ExprView::Index(..) => {
                self.variable_type()
            }
            ExprView::Call(call) => call.invocation().result_type(),
            ExprView::New(creation) => {
                creation.body().map_or_else(|| creation.created_type(), Type::raw)
            }
            ExprView::NewArray { type_name, sizes, dimensions, .. } => {
                type_name.ty().array(sizes.len() + dimensions.map_or(0, |it| it.brackets().len()))
            }
            ExprView::Unary(UnaryOperator::Step, operand, _) => operand.ty(),
            ExprView::Unary(operator, operand, _) => {
                operator.result(&operand.ty()).unwrap_or(Type::Unknown)
            }
            ExprView::Binary { left, operator, right, .. } => {
                operator.result(&left.ty(), &right.ty(), self.program()).unwrap_or(Type::Unknown)
            }
            ExprView::Assign { left, .. } => left.variable_type(),
            ExprView::Cast(written, ..) => {
                Type::intersection(written.iter().map(TypeNameRef::ty).collect())
            }
            ExprView::InstanceOf { .. } => Type::BOOLEAN,
            ExprView::Conditional { then, otherwise, .. } => self.common_type(&[then, otherwise]),
            ExprView::Switch(switch) => self.common_type(&Vec::from_iter(switch.results())),
            ExprView::Lambda(_) | ExprView::Reference(_) | ExprView::ArrayInitializer(..) => {
                Type::Unknown
            }
        };
        ty.captured(self)
    }

    /// Of a name, a field access or an array access: the type before capture, which can be assigned to.
    pub(crate) fn variable_type(self) -> Type<'t> {
        match (self.view(), self.meaning()) {
            (ExprView::Index(array, ..), _) => array.ty().component().unwrap_or(Type::Unknown),
            (ExprView::Select { qualifier, name, .. }, _) if *name.symbol() == WORDS.this => {
                qualifier.meaning().class().map_or(Type::Unknown, ClassRef::this_type)
            }
            (_, Meaning::ArrayLength) => Type::INT,
            (_, Meaning::Variable(variable))
                if !variable.is_field()
                    || variable.is_static()
                    || !variable.owner().is_generic() =>
            {
                variable.ty()
            }
            (ExprView::Select { qualifier, through_super, .. }, Meaning::Variable(field)) => {
                qualifier.receiver_type(through_super).member_type(field.owner(), field.ty())
            }
            (_, Meaning::Variable(field)) => self
                .class_with_field(field)
                .map_or(Type::Unknown, |it| it.this_type().member_type(field.owner(), field.ty())),
            _ => Type::Unknown,
        }
    }

    /// The enclosing class whose member a simple name is.
    pub(crate) fn class_with_field(self, field: VariableRef<'t>) -> Option<ClassRef<'t>> {
        self.enclosing_classes()
            .find(|it| *it == field.owner() || it.fields_named(*field.symbol()).contains(&field))
    }

    /// The type whose members follow this qualifier, or follow `qualifier.super`.
    pub(crate) fn receiver_type(self, through_super: bool) -> Type<'t> {
        match self.meaning() {
            Meaning::Class(class) if through_super => class.qualified_super_type(self.any()),
            Meaning::Class(class) => Type::raw(class),
            Meaning::TypeParameter(parameter) => Type::Variable(parameter),
            _ => self.ty(),
        }
    }

    pub(crate) fn is_super(self) -> bool {
        matches!(self.view(), ExprView::Super(_))
    }

    fn class_literal_type(self, written: &Type<'t>) -> Type<'t> {
        let program = self.program();
        let argument = if written.is_void() {
            program.known_type(Known::Void)
        } else {
            written.erased().boxed(program)
        };
        program
            .known_class(Known::Class)
            .map_or(Type::Unknown, |it| Type::Class(it, vec![argument]))
    }

    /// The invocation of a generic method or of a diamond, if its type depends on its target.
    pub(crate) fn poly_invocation(self) -> Option<InvocationRef<'t>> {
        self.invocation().filter(|it| it.poly_expression().is_some())
    }

    pub(crate) fn invocation(self) -> Option<InvocationRef<'t>> {
        match self.view() {
            ExprView::Call(call) => Some(call.invocation()),
            ExprView::New(creation) => Some(creation.invocation()),
            _ => None,
        }
    }

    /// Whether it is a poly expression in an assignment or an invocation context, §15.2.
    pub(crate) fn is_poly(self) -> bool {
        matches!(self.view(), ExprView::Lambda(_) | ExprView::Reference(_) | ExprView::Switch(_))
            || self.is_reference_conditional()
            || self.poly_invocation().is_some()
    }

    /// Whether an error has left its type unknown, which lets it fit any target.
    pub(crate) fn is_in_error(self) -> bool {
        match self.view() {
            ExprView::Lambda(lambda) => {
                lambda.is_explicitly_typed() && lambda.results().iter().any(ExprRef::is_in_error)
            }
            ExprView::Reference(reference) => reference.searched_type().is_unknown(),
            ExprView::Switch(switch) => switch.results().iter().any(ExprRef::is_in_error),
            ExprView::Conditional { then, otherwise, .. } => {
                then.is_in_error() || otherwise.is_in_error()
            }
            _ => match self.poly_invocation() {
                Some(invocation) => {
                    invocation.constraints().is_err()
                        || invocation.arguments().iter().any(ExprRef::is_in_error)
                }
                None => self.ty().is_incomplete(),
            },
        }
    }

    /// Whether it may stand as a statement, §14.8.
    pub(crate) fn is_statement_expression(self) -> bool {
        matches!(
            self.view(),
            ExprView::Assign { .. }
                | ExprView::Unary(UnaryOperator::Step, ..)
                | ExprView::Call(_)
                | ExprView::New(_)
        )
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    /// The type of `super`.
    pub(crate) fn super_type(self) -> Type<'t> {
        self.supertypes()
            .into_iter()
            .next()
            .filter(|_| !self.is_incomplete())
            .unwrap_or(Type::Unknown)
    }

    /// The type of `ThisClass.super` at `site`.
    pub(super) fn qualified_super_type(self, site: AnyRef<'t>) -> Type<'t> {
        if !self.is_interface() {
            return self.super_type();
        }
        site.enclosing_class()
            .into_iter()
            .flat_map(ClassRef::supertypes)
            .find(|it| it.class() == Some(self))
            .unwrap_or(Type::raw(self))
    }
}
