//! Conditional expressions, §15.25, and switch expressions, §15.28.

use crate::{
    language::{
        context::Surroundings,
        types::{Type, lub},
    },
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ExprRef<'t> {
    /// Whether this is a conditional that hands its target on to its operands.
    pub(crate) fn is_reference_conditional(self) -> bool {
        matches!(self.view(), ExprView::Conditional { .. }) && !self.is_boolean_or_numeric()
    }

    #[syn_attr]
    fn is_boolean_or_numeric(self) -> bool {
        match self.view() {
            ExprView::Conditional { then, otherwise, .. } => {
                then.is_boolean_or_numeric() && otherwise.is_boolean_or_numeric()
            }
            ExprView::Switch(switch) => switch.results().iter().all(ExprRef::is_boolean_or_numeric),
            // As in javac, so that `b ? 1 : null` is an `Integer` wherever it stands.
            ExprView::Null(_) => true,
            _ => !self.is_poly() && self.ty().unboxed().is_some(),
        }
    }

    /// The type of a standalone choice among `operands`.
    pub(super) fn common_type(self, operands: &[ExprRef<'t>]) -> Type<'t> {
        let types: Vec<_> = operands.iter().map(|it| it.ty()).collect();
        if types.iter().any(|it| it.is_unknown() || it.is_void()) {
            return Type::Unknown;
        }
        if types.iter().all(|it| it.is_same_as(&types[0])) {
            return types.first().cloned().unwrap_or(Type::Unknown);
        }
        let primitives: Vec<Primitive> = types.iter().map_while(Type::unboxed).collect();
        let takes_all = |candidate: &Primitive| {
            operands.iter().zip(&primitives).all(|(operand, primitive)| {
                primitive.is_subtype_of(*candidate)
                    || *primitive == Primitive::Int
                        && operand
                            .constant()
                            .is_some_and(|it| Type::Primitive(*candidate).can_hold(&it))
            })
        };
        if primitives.len() == types.len() {
            let candidates = Primitive::ALL
                .into_iter()
                .filter(|it| primitives.contains(it))
                .chain([Primitive::Int]);
            if let Some(common) = candidates.into_iter().find(takes_all) {
                return Type::Primitive(common);
            }
        }
        let program = self.program();
        lub(&types.into_iter().map(|it| it.boxed(program)).collect::<Vec<_>>(), program)
    }
}

#[aspect]
impl<'t> SwitchRef<'t> {
    /// `None` for a switch statement.
    pub(crate) fn expr(self) -> Option<ExprRef<'t>> {
        self.parent()?.cast::<Expr>()
    }

    /// The result expressions of a switch expression.
    #[syn_attr(by_ref)]
    pub(crate) fn results(self) -> Vec<ExprRef<'t>> {
        self.arms()
            .iter()
            .flat_map(|it| it.statements())
            .flat_map(StmtRef::with_substatements)
            .filter_map(StmtRef::yielded)
            .collect()
    }

    pub(crate) fn has_default(self) -> bool {
        self.arms().iter().flat_map(|it| it.labels()).any(LabelRef::is_default)
    }
}

#[aspect]
impl<'t> StmtRef<'t> {
    /// The value of a `yield`, or of a rule `case … -> value;` in a switch expression.
    pub(crate) fn yielded(self) -> Option<ExprRef<'t>> {
        match self.view() {
            StmtView::Yield(value, _) => Some(value),
            StmtView::Expr(value, _) => {
                let rule = self.parent()?.cast::<Arm>().filter(|it| it.is_rule())?;
                rule.enclosing::<Switch>()?.expr().map(|_| value)
            }
            _ => None,
        }
    }

    /// This statement and those within it, but for those in expressions and classes.
    pub(crate) fn with_substatements(self) -> Vec<StmtRef<'t>> {
        fn gather<'t>(node: AnyRef<'t>, found: &mut Vec<StmtRef<'t>>) {
            found.extend(node.cast::<Stmt>());
            node.children()
                .filter(|it| it.cast::<Expr>().is_none() && it.cast::<Class>().is_none())
                .for_each(|it| gather(it, found));
        }
        let mut found = Vec::new();
        gather(self.any(), &mut found);
        found
    }
}
