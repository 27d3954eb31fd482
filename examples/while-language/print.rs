//! Nodes as text.

use crate::syntax::*;
use std::fmt;

impl fmt::Display for ExprRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            ExprView::Num(number) => write!(out, "{number}"),
            ExprView::Name(name) => write!(out, "{name}"),
            ExprView::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|it| it.to_string()).collect();
                write!(out, "{name}({})", arguments.join(", "))
            }
            ExprView::Binary(left, operator, right) => write!(out, "({left} {operator} {right})"),
        }
    }
}

/// Without the statements inside it.
impl fmt::Display for StmtRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            StmtView::Var(variable) => write!(out, "var {}", variable.name()),
            StmtView::Assign(name, value) => write!(out, "{name} := {value}"),
            StmtView::Block(_) => write!(out, "{{…}}"),
            StmtView::If(condition, ..) => write!(out, "if {condition}"),
            StmtView::While(condition, _) => write!(out, "while {condition}"),
            StmtView::Return(value) => write!(out, "return {value}"),
        }
    }
}
