//! The rules for switch statements and expressions, §14.11 and §15.28.

use super::problem::{Site, Verdict, broken, require};
use crate::{
    language::{declarations::VariableKind, types::Type},
    syntax::*,
};
use ag_runtime::prelude::*;
use rustc_hash::FxHashSet;

/// What tells two labels apart.
#[derive(PartialEq, Eq, Hash)]
enum Case<'t> {
    Default,
    Integer(i64),
    String(String),
    Constant(VariableRef<'t>),
}

#[aspect]
impl<'t> SwitchRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        let selector = self.selector().ty();
        if selector.is_unknown() {
            return Ok(());
        }
        require!(
            selector.is_switchable(),
            self.selector(),
            "cannot switch on a value of type `{selector}`"
        );
        let mut cases = FxHashSet::default();
        let mut are_all_known = true;
        for label in self.arms().iter().flat_map(|it| it.labels()) {
            require!(
                !label.is_default() || cases.insert(Case::Default),
                label,
                "duplicate default label"
            );
            for value in label.values() {
                match case(value, &selector) {
                    Some(case) => require!(cases.insert(case), value, "duplicate case label"),
                    None if value.ty().is_unknown() => are_all_known = false,
                    None => {
                        return broken!(
                            value,
                            "a case label must be a constant expression, or the simple name of an enum constant"
                        );
                    }
                }
            }
        }
        if self.expr().is_some() {
            require!(!self.results().is_empty(), self, "the switch expression has no result");
            let covers = |class: ClassRef<'t>| {
                class.declared_fields().iter().all(|it| {
                    it.kind() != VariableKind::EnumConstant || cases.contains(&Case::Constant(it))
                })
            };
            require!(
                self.has_default() || !are_all_known || selector.enum_class().is_some_and(covers),
                self,
                "the switch expression does not cover all values"
            );
        }
        Ok(())
    }
}

fn case<'t>(value: ExprRef<'t>, selector: &Type<'t>) -> Option<Case<'t>> {
    if selector.enum_class().is_some() {
        let constant =
            value.meaning().variable().filter(|it| it.kind() == VariableKind::EnumConstant);
        return constant.filter(|_| matches!(value.view(), ExprView::Name(_))).map(Case::Constant);
    }
    match value.constant()? {
        Constant::Integer(_, value) => Some(Case::Integer(value)),
        other => Some(Case::String(other.to_string())),
    }
}

#[aspect]
impl<'t> ArmRef<'t> {
    pub(super) fn check(self) -> Verdict<'t> {
        if let Some(switch) = self.enclosing::<Switch>().filter(|it| it.expr().is_some())
            && self.falls_out()
        {
            let end = match self.statements().first().map(StmtRef::view) {
                Some(StmtView::Block(block)) if self.is_rule() => Site::EndOf(block.any()),
                _ => Site::EndOf(switch.any()),
            };
            return broken!(end, "this arm of a switch expression completes without a value");
        }
        Ok(())
    }
}
