//! Constant propagation: a fixed point over the control flow graph, then a rewrite.

use crate::names::Names;
use crate::syntax::*;
use ag_runtime::decorators::{down, rewrite_bottom_up};
use ag_runtime::prelude::*;
use std::collections::BTreeMap;

/// The variables whose values are known; `None` where control is not known to arrive.
type Constants = Option<BTreeMap<Id<Variable>, i64>>;

/// What holds on both paths.
fn meet(left: Constants, right: Constants) -> Constants {
    match (left, right) {
        (Some(mut left), Some(right)) => {
            left.retain(|variable, value| right.get(variable) == Some(value));
            Some(left)
        }
        (left, right) => left.or(right),
    }
}

#[aspect]
trait Propagation<'t> {
    /// An expression sees what its statement does.
    #[syn_attr]
    #[circular(bottom = None)]
    #[decorate(down)]
    fn constants_before(self) -> Constants;
}

#[aspect]
impl StmtRef<'_> {
    #[eq]
    fn constants_before(self) -> Constants {
        let first = self
            .enclosing::<Function>()
            .and_then(|it| it.body().first());
        let at_entry = (first == Some(self)).then(BTreeMap::new);
        let arriving = self.predecessors().into_iter().map(Self::constants_after);
        arriving.fold(at_entry, meet)
    }

    #[syn_attr]
    fn constants_after(self) -> Constants {
        let mut constants = self.constants_before()?;
        let (variable, value) = match self.view() {
            StmtView::Var(variable) => (Some(variable), None),
            StmtView::Assign(name, value) => (self.variable(name), value.constant()),
            _ => (None, None),
        };
        if let Some(variable) = variable {
            constants.remove(&variable.id());
            constants.extend(value.map(|value| (variable.id(), value)));
        }
        Some(constants)
    }
}

#[aspect]
impl ExprRef<'_> {
    #[syn_attr]
    fn constant(self) -> Option<i64> {
        match self.view() {
            ExprView::Num(number) => Some(number),
            ExprView::Name(name) => self
                .constants_before()?
                .get(&self.variable(name)?.id())
                .copied(),
            ExprView::Binary(left, '+', right) => left.constant()?.checked_add(right.constant()?),
            ExprView::Binary(left, '*', right) => left.constant()?.checked_mul(right.constant()?),
            ExprView::Binary(..) | ExprView::Call(..) => None,
        }
    }

    /// A number or a call is rebuilt from its folded parts.
    #[syn_attr(uncached)]
    #[decorate(rewrite_bottom_up)]
    fn folded(self) -> Expr;

    #[eq(on = ExprView::Name(_) | ExprView::Binary(..))]
    fn folded(self) -> Expr {
        (self.constant()).map_or_else(|| self.to_node_with::<Expr>(Self::folded), Expr::Num)
    }
}

#[aspect]
impl FunctionRef<'_> {
    /// The function with its constants folded.
    #[syn_attr]
    #[higher_order]
    pub fn optimized(self) -> Function {
        self.to_node_with::<Expr>(ExprRef::folded)
    }
}
