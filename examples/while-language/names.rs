//! Name and type analysis. The equations say what declares a name; decorators do the searching.

use crate::syntax::*;
use ag_runtime::decorators::{lookup_ordered, lookup_unordered};
use ag_runtime::prelude::*;

/// Functions, blocks, and each branch of an `if` or body of a `while`.
fn is_scope(node: AnyRef<'_>) -> bool {
    let view = node.cast::<Stmt>().map(StmtRef::view);
    node.cast::<Function>().is_some()
        || matches!(view, Some(StmtView::Block(_)))
        || view.is_some() && node.list_index().is_none()
}

#[aspect]
pub trait Names<'t> {
    /// A variable is visible after its declaration.
    #[syn_attr]
    #[decorate(lookup_ordered(is_scope))]
    fn variable(self, _name: &str) -> Option<VariableRef<'t>> {
        None
    }

    /// A function is visible everywhere, and may be overloaded.
    #[syn_attr]
    #[decorate(lookup_unordered(is_scope))]
    fn function(self, _name: &str, _arguments: &[Type]) -> Option<FunctionRef<'t>> {
        None
    }
}

#[aspect]
impl<'t> VariableRef<'t> {
    #[eq]
    fn variable(self, name: &str) -> Option<VariableRef<'t>> {
        (self.name() == name).then_some(self)
    }
}

#[aspect]
impl<'t> FunctionRef<'t> {
    #[eq]
    fn function(self, name: &str, arguments: &[Type]) -> Option<FunctionRef<'t>> {
        let parameters = self.parameters().iter().map(VariableRef::declared);
        (self.name() == name && parameters.eq(arguments)).then_some(self)
    }
}

#[aspect]
impl ExprRef<'_> {
    /// `None` if a name in it is unknown.
    #[syn_attr]
    pub fn type_of(self) -> Option<Type> {
        match self.view() {
            ExprView::Binary(_, '<', _) => Some(Type::Bool),
            ExprView::Num(_) | ExprView::Binary(..) => Some(Type::Int),
            ExprView::Name(name) => Some(*self.variable(name)?.declared()),
            ExprView::Call(name, arguments) => {
                let types: Option<Vec<Type>> = arguments.iter().map(Self::type_of).collect();
                Some(*self.function(name, &types?)?.result())
            }
        }
    }
}
