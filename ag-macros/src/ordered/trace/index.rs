//! Arithmetic on an equation's `index`, and the conditions that keep it from going below zero.

use syn::{BinOp, Expr, Lit, Pat, Stmt, UnOp};

use super::Tracer;
use super::element::Offsets;
use super::value::Value;

/// The least that the index can be where a condition holds, and where it does not.
#[derive(Clone, Copy, Default)]
pub struct Least {
    pub if_true: i64,
    pub if_false: i64,
}

impl Tracer<'_> {
    /// A method of a number at `offsets` from the index.
    pub(super) fn index_method(&self, offsets: Offsets, name: &str, by: &Expr) -> Option<Value> {
        let by = small_number(by)?;
        let (less, more) = (offsets.shifted(-by), offsets.shifted(by));
        let is_large_enough = less.least.saturating_add(self.frame.least_index) >= 0;
        Some(match name {
            "checked_sub" => Value::Index(less).in_option(),
            "saturating_sub" | "wrapping_sub" if is_large_enough => Value::Index(less),
            "saturating_sub" => Value::Index(less.to(offsets)),
            "wrapping_sub" => Value::Wrapped(less),
            "checked_add" => Value::Index(more).in_option(),
            "saturating_add" | "wrapping_add" => Value::Index(more),
            _ => return None,
        })
    }

    /// Traces code that runs only where the index is at least `least`.
    pub(super) fn with_least_index<T>(
        &mut self,
        least: i64,
        trace: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.frame.least_index;
        self.frame.least_index = outer.max(least);
        let result = trace(self);
        self.frame.least_index = outer;
        result
    }

    pub(super) fn least(&mut self, condition: &Expr) -> Least {
        let least = |if_true, if_false| Least { if_true, if_false };
        match condition {
            _ if self.list.is_none() => Least::default(),
            Expr::Paren(it) => self.least(&it.expr),
            Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => {
                let inner = self.least(&it.expr);
                least(inner.if_false, inner.if_true)
            }
            Expr::Binary(it) => {
                let (left, right) = (self.least(&it.left), self.least(&it.right));
                let before = small_number(&it.right).filter(|_| self.is_index(&it.left));
                let after = small_number(&it.left).filter(|_| self.is_index(&it.right));
                match (it.op, before, after) {
                    (BinOp::And(_), ..) => least(left.if_true.max(right.if_true), 0),
                    (BinOp::Or(_), ..) => least(0, left.if_false.max(right.if_false)),
                    (BinOp::Ne(_), Some(0), _) | (BinOp::Ne(_), _, Some(0)) => least(1, 0),
                    (BinOp::Eq(_), Some(0), _) | (BinOp::Eq(_), _, Some(0)) => least(0, 1),
                    (BinOp::Gt(_), Some(n), _) | (BinOp::Lt(_), _, Some(n)) => least(n + 1, 0),
                    (BinOp::Ge(_), Some(n), _) | (BinOp::Le(_), _, Some(n)) => least(n, 0),
                    (BinOp::Lt(_), Some(n), _) | (BinOp::Gt(_), _, Some(n)) => least(0, n),
                    (BinOp::Le(_), Some(n), _) | (BinOp::Ge(_), _, Some(n)) => least(0, n + 1),
                    _ => Least::default(),
                }
            }
            _ => Least::default(),
        }
    }

    /// The least that the index can be after a statement such as `if index == 0 { return 0; }`.
    pub(super) fn least_after(&mut self, statement: &Stmt) -> i64 {
        if let Stmt::Expr(Expr::If(it), _) = statement
            && let Some(Stmt::Expr(Expr::Return(_) | Expr::Continue(_) | Expr::Break(_), _)) =
                it.then_branch.stmts.last()
        {
            return self.least(&it.cond).if_false;
        }
        0
    }

    fn is_index(&mut self, expr: &Expr) -> bool {
        let Expr::Path(it) = expr else { return false };
        it.path.get_ident().and_then(|it| self.variable(it)) == Some(Value::Index(Offsets::ZERO))
    }
}

/// Whether an arm with `pat` takes the case that `scrutinee`, the index, is `least`.
pub fn takes_least(scrutinee: &Value, pat: &Pat, least: i64) -> bool {
    *scrutinee == Value::Index(Offsets::ZERO)
        && matches!(pat, Pat::Lit(it) if number(&it.lit) == Some(least))
}

pub fn small_number(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Lit(it) => number(&it.lit),
        _ => None,
    }
}

fn number(literal: &Lit) -> Option<i64> {
    match literal {
        Lit::Int(number) => number.base10_parse::<u16>().ok().map(i64::from),
        _ => None,
    }
}
