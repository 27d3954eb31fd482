//! Where each node is in its file.
//!
//! The analysis hardly reads this: findings name nodes, so they outlive edits that only move text.

use crate::tree::*;
use ag_runtime::prelude::*;

/// The bytes that `node` covers. A block, a file and a project have none of their own.
pub fn span_of(node: AnyRef<'_>) -> Option<Span> {
    None.or_else(|| Some(node.cast::<Name>()?.span().clone()))
        .or_else(|| Some(node.cast::<Local>()?.name().span().clone()))
        .or_else(|| Some(node.cast::<Stmt>()?.span()))
        .or_else(|| Some(node.cast::<Expr>()?.span()))
        .or_else(|| Some(node.cast::<Entry>()?.span()))
        .or_else(|| Some(node.cast::<Function>()?.span().clone()))
}

impl StmtRef<'_> {
    /// The bytes that this statement covers.
    pub fn span(self) -> Span {
        use StmtView::*;
        match self.view() {
            Parameters { span, .. }
            | Local { span, .. }
            | LocalFunction { span, .. }
            | Assign { span, .. }
            | Call { span, .. }
            | Do { span, .. }
            | If { span, .. }
            | While { span, .. }
            | For { span, .. }
            | Iterate { span, .. }
            | Repeat { span, .. }
            | Until { span, .. }
            | Return { span, .. }
            | Break { span }
            | Goto { span, .. }
            | Label { span, .. } => Span::clone(&span),
        }
    }
}

impl ExprRef<'_> {
    /// The bytes that this expression covers.
    pub fn span(self) -> Span {
        use ExprView::*;
        match self.view() {
            Literal { span, .. }
            | Variable { span, .. }
            | Field { span, .. }
            | Index { span, .. }
            | Call { span, .. }
            | Method { span, .. }
            | Function { span, .. }
            | Table { span, .. }
            | Unary { span, .. }
            | Binary { span, .. }
            | Paren { span, .. } => Span::clone(&span),
        }
    }
}

impl EntryRef<'_> {
    /// The bytes that this entry covers.
    pub fn span(self) -> Span {
        use EntryView::*;
        let (Item { span, .. } | Field { span, .. } | Index { span, .. }) = self.view();
        Span::clone(&span)
    }
}

impl<'t> FileRef<'t> {
    /// The name that holds the byte `offset`, or ends there.
    pub fn name_at(self, offset: u32) -> Option<NameRef<'t>> {
        self.descendants()
            .filter_map(|node| node.cast::<Name>())
            .filter(|name| !name.span().is_empty())
            .filter(|name| (name.span().start..=name.span().end).contains(&offset))
            .last()
    }
}
