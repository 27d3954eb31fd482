//! A broken rule, and the place in the text that it is shown at.

use crate::syntax::*;
use ag_runtime::{nearest_position, prelude::*};

/// It holds a node and no position, so that it outlasts edits above it.
#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) struct Problem<'t> {
    pub site: Site<'t>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Value)]
pub(crate) enum Site<'t> {
    At(AnyRef<'t>),
    /// The closing brace of a block or a switch.
    EndOf(AnyRef<'t>),
}

impl<'t, N: NodeRef<'t>> From<N> for Site<'t> {
    fn from(node: N) -> Self {
        Self::At(node.any())
    }
}

pub(super) type Verdict<'t> = Result<(), Problem<'t>>;

/// The verdict that a node breaks a rule, with the message formatted.
macro_rules! broken {
    ($node:expr, $($message:tt)+) => {
        Err($crate::language::rules::problem::Problem { site: $node.into(), message: format!($($message)+) })
    };
}

/// Returns such a verdict unless the condition holds.
macro_rules! require {
    ($condition:expr, $node:expr, $($message:tt)+) => {
        if !$condition {
            return $crate::language::rules::problem::broken!($node, $($message)+);
        }
    };
}

pub(super) use {broken, require};

impl<'t> Problem<'t> {
    pub(super) fn moved_to(self, node: AnyRef<'t>) -> Self {
        Self { site: node.into(), ..self }
    }

    pub fn span(&self) -> Span {
        let own = |node: AnyRef<'_>| nearest_position::<Span>(node).cloned().unwrap_or_default();
        match self.site {
            Site::At(node) => {
                own(std::iter::successors(Some(node), |it| spokesman(*it)).last().unwrap_or(node))
            }
            Site::EndOf(node) => own(node).end.saturating_sub(1)..own(node).end,
        }
    }
}

/// The node whose position stands for one that has none.
fn spokesman(node: AnyRef<'_>) -> Option<AnyRef<'_>> {
    let first_child = || node.children().next();
    if let Some(expression) = node.cast::<Expr>() {
        let is_wrapper = matches!(
            expression.view(),
            ExprView::Call(_)
                | ExprView::New(_)
                | ExprView::Lambda(_)
                | ExprView::Reference(_)
                | ExprView::Switch(_)
        );
        return expression
            .last_name()
            .map(NodeRef::any)
            .or_else(|| first_child().filter(|_| is_wrapper));
    }
    if let Some(statement) = node.cast::<Stmt>() {
        return match statement.view() {
            StmtView::Locals(locals) => locals.variables().next().map(NodeRef::any),
            StmtView::Class(class) => Some(class.name().any()),
            StmtView::Block(_)
            | StmtView::Switch(_)
            | StmtView::Construct(_)
            | StmtView::Try(_)
            | StmtView::For(_)
            | StmtView::ForEach(_) => first_child(),
            _ => None,
        };
    }
    if let Some(written) = node.cast::<TypeName>() {
        return written.last_name().map(NodeRef::any).or_else(first_child);
    }
    if let Some(class) = node.cast::<Class>() {
        return class.header().map(|it| it.name().any());
    }
    (node.cast::<Call>().map(|it| it.name().any()))
        .or_else(|| node.cast::<Method>().map(|it| it.name().any()))
        .or_else(|| node.cast::<EnumConstant>().map(|it| it.variable().any()))
        .or_else(|| node.cast::<Member>().and_then(|_| first_child()))
        .or_else(|| node.cast::<Invocation>()?.parent())
}
