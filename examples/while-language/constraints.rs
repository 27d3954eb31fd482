//! Errors: an equation for each constraint, and decorators to place and gather them.

use crate::names::Names;
use crate::syntax::*;
use ag_runtime::decorators::{Decorated, collect_all};
use ag_runtime::prelude::*;

/// A decorator of this language's own: it says where each message arose.
fn in_context<'t>(attribute: Decorated<'_, 't, Vec<String>>, node: AnyRef<'t>) -> Vec<String> {
    let place = |message: String| {
        let statement = node.cast::<Stmt>().or_else(|| node.enclosing::<Stmt>());
        match (node.enclosing::<Function>(), statement) {
            (Some(function), Some(statement)) => {
                format!("{}: {statement}: {message}", function.name())
            }
            _ => message,
        }
    };
    attribute.inner(node).into_iter().map(place).collect()
}

#[aspect]
pub trait Constraints<'t> {
    #[syn_attr]
    #[decorate(collect_all, in_context)]
    fn errors(self) -> Vec<String> {
        Vec::new()
    }
}

/// An expression with no type has its own error, and causes no other.
fn expect(expr: ExprRef<'_>, wanted: Type) -> Vec<String> {
    let wrong = expr.type_of().filter(|&found| found != wanted);
    Vec::from_iter(wrong.map(|found| format!("{expr} is {found:?}, not {wanted:?}")))
}

#[aspect]
impl StmtRef<'_> {
    #[eq(on = StmtView::If(condition, ..) | StmtView::While(condition, _))]
    fn errors(self) -> Vec<String> {
        expect(condition, Type::Bool)
    }

    #[eq(on = StmtView::Assign(name, value))]
    fn errors(self) -> Vec<String> {
        match self.variable(name) {
            Some(variable) => expect(value, *variable.declared()),
            None => vec![format!("unknown variable {name}")],
        }
    }

    #[eq(on = StmtView::Return(value))]
    fn errors(self) -> Vec<String> {
        let function = self.enclosing::<Function>();
        function.map_or_else(Vec::new, |it| expect(value, *it.result()))
    }
}

#[aspect]
impl ExprRef<'_> {
    #[eq(on = ExprView::Binary(left, _, right))]
    fn errors(self) -> Vec<String> {
        [expect(left, Type::Int), expect(right, Type::Int)].concat()
    }

    #[eq(on = ExprView::Name(name))]
    fn errors(self) -> Vec<String> {
        let is_unknown = self.type_of().is_none();
        Vec::from_iter(is_unknown.then(|| format!("unknown variable {name}")))
    }

    #[eq(on = ExprView::Call(name, arguments))]
    fn errors(self) -> Vec<String> {
        match arguments
            .iter()
            .map(Self::type_of)
            .collect::<Option<Vec<_>>>()
        {
            Some(types) if self.type_of().is_none() => vec![format!("no function {name}{types:?}")],
            _ => Vec::new(),
        }
    }
}
