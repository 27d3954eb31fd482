//! Expressions that neither branch nor call.

use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, ExprIndex, ExprRange, Member, RangeLimits, UnOp};

use super::Tracer;
use super::element::Offsets;
use super::index::small_number;
use super::pointers;
use super::sketch::sketch;
use super::value::Value;

impl Tracer<'_> {
    pub(super) fn expr(&mut self, expr: &mut Expr) -> Value {
        let before = self.replaced;
        let value = self.branch_of(expr);
        if self.replaced > before && matches!(expr, Expr::If(_) | Expr::Match(_) | Expr::Array(_)) {
            pointers::unify(expr);
        }
        value
    }

    /// For what may be only a part of a choice, as an `else if` is.
    pub(super) fn branch_of(&mut self, expr: &mut Expr) -> Value {
        let mut value = self.value(expr);
        if let Value::Vague(vague) = &mut value {
            vague.origin.0.get_or_insert_with(|| sketch(expr).into());
        }
        value
    }

    pub(super) fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e mut Expr>) -> Vec<Value> {
        exprs.into_iter().map(|it| self.expr(it)).collect()
    }

    fn value(&mut self, expr: &mut Expr) -> Value {
        match expr {
            Expr::Lit(_) | Expr::Infer(_) | Expr::Const(_) => Value::Data,
            Expr::Path(it) => {
                let name = it.path.get_ident().filter(|_| it.qself.is_none());
                match name.and_then(|name| self.variable(name)) {
                    Some(value) => value,
                    None if it.path.is_ident("None") => Value::Never.in_option(),
                    None => self.function_value(expr),
                }
            }
            Expr::Paren(it) => self.expr(&mut it.expr),
            Expr::Group(it) => self.expr(&mut it.expr),
            Expr::Reference(it) if it.mutability.is_some() => {
                // Anything may be written through it.
                let value = self.expr(&mut it.expr).mutable();
                self.store_through(expr, &value.clone().vague());
                value
            }
            Expr::Reference(it) => self.expr(&mut it.expr),
            Expr::RawAddr(it) => self.expr(&mut it.expr).vague(),
            Expr::Cast(it) => self.expr(&mut it.expr).vague(),
            Expr::Unary(it) => match (it.op, self.expr(&mut it.expr)) {
                (UnOp::Deref(_), value) => value,
                (UnOp::Not(_), Value::Known(known)) => Value::Known(!known),
                (_, value) => value.derived(),
            },
            Expr::Binary(it) => self.binary(it),
            Expr::Range(it) => self.range(it),
            Expr::Assign(it) => {
                let (value, old) = (self.expr(&mut it.right), self.expr(&mut it.left));
                self.assign(&it.left, old, value);
                Value::Data
            }
            Expr::Tuple(it) => Value::Tuple(self.all(&mut it.elems)),
            Expr::Array(it) => {
                let elements = self.all(&mut it.elems).into_iter();
                elements.fold(Value::Never, Value::join).in_items()
            }
            Expr::Repeat(it) => {
                let item = self.expr(&mut it.expr);
                self.expr(&mut it.len);
                item.mutable().in_items()
            }
            Expr::Field(it) => match (self.expr(&mut it.base), &it.member) {
                (Value::Tuple(parts), Member::Unnamed(index)) => {
                    let part = parts.into_iter().nth(index.index as usize);
                    part.unwrap_or(Value::Data)
                }
                (value, _) => value.derived(),
            },
            Expr::Index(it) => self.indexing(it),
            Expr::Try(it) => {
                let value = self.expr(&mut it.expr);
                self.return_with(match value {
                    Value::Vague(_) => value.clone().derived(),
                    _ => Value::Never.in_option(),
                });
                match value.item() {
                    Value::Never => Value::Data,
                    item => item,
                }
            }
            Expr::Struct(it) => {
                let fields = it.fields.iter_mut().map(|field| {
                    // The value may be replaced, so it cannot stand for the name as well.
                    field.colon_token.get_or_insert_default();
                    &mut field.expr
                });
                Value::Tuple(self.all(fields.chain(it.rest.as_deref_mut()))).vague()
            }
            Expr::Call(_) => self.call(expr),
            Expr::MethodCall(_) => self.method_call(expr),
            Expr::Macro(it) => self.macro_call(&mut it.mac),
            Expr::Closure(it) => self.closure_value(it),
            Expr::Block(it) if it.label.is_none() => self.block(&mut it.block),
            Expr::Block(it) => self.breakable(|this| this.block(&mut it.block)),
            Expr::Unsafe(it) => self.block(&mut it.block),
            Expr::If(it) => self.conditional(it),
            Expr::Match(it) => self.matching(it),
            Expr::ForLoop(it) => self.for_loop(it),
            Expr::While(it) => self.repeat(Some(&mut it.cond), &mut it.body),
            Expr::Loop(it) => self.breakable(|this| this.repeat(None, &mut it.body)),
            Expr::Return(it) => {
                let value = it.expr.as_mut().map_or(Value::Data, |it| self.expr(it));
                self.return_with(value)
            }
            Expr::Break(it) => self.break_with(it.expr.as_deref_mut()),
            Expr::Continue(_) => Value::Never,
            _ => self.opaque(expr.to_token_stream(), "expression"),
        }
    }

    fn indexing(&mut self, it: &mut ExprIndex) -> Value {
        match (self.expr(&mut it.expr), self.expr(&mut it.index)) {
            (Value::List(item), Value::Index(at)) => self.pick(*item, at),
            (Value::List(item), Value::Items(range)) if let Value::Index(at) = *range => {
                self.pick(*item, at).in_items()
            }
            (other, _) => other.vague(),
        }
    }

    fn binary(&mut self, it: &mut ExprBinary) -> Value {
        let least = match it.op {
            BinOp::And(_) => self.least(&it.left).if_true,
            BinOp::Or(_) => self.least(&it.left).if_false,
            _ => 0,
        };
        let left = self.expr(&mut it.left);
        if let (BinOp::And(_), Value::Known(false)) | (BinOp::Or(_), Value::Known(true)) =
            (it.op, &left)
        {
            return left;
        }
        let right = self.with_least_index(least, |this| this.expr(&mut it.right));
        let constant = small_number(&it.right).or(small_number(&it.left));
        use BinOp::{Add, AddAssign, And, BitOrAssign, Eq, Ge, Gt, Le, Lt, Ne, Or, Sub};
        match (it.op, left, right, constant) {
            (And(_) | Or(_), Value::Known(_), right, _) => right,
            (Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) | And(_) | Or(_), ..) => Value::Data,
            (Add(_), Value::Index(offsets), _, Some(by))
            | (Add(_), _, Value::Index(offsets), Some(by)) => Value::Index(offsets.shifted(by)),
            (Sub(_), Value::Index(offsets), _, Some(by)) => Value::Index(offsets.shifted(-by)),
            (AddAssign(_) | BitOrAssign(_), _, right, _) => {
                self.store_through(&it.left, &right.derived());
                Value::Data
            }
            (_, left, right, _) => Value::Tuple(vec![left, right]).derived(),
        }
    }

    fn range(&mut self, it: &mut ExprRange) -> Value {
        let mut bound = |bound: &mut Option<Box<Expr>>| match bound.as_mut().map(|it| self.expr(it))
        {
            Some(Value::Index(offsets)) => offsets,
            _ => Offsets::ALL,
        };
        let (start, mut end) = (bound(&mut it.start), bound(&mut it.end));
        if let RangeLimits::HalfOpen(_) = it.limits {
            end = end.shifted(-1);
        }
        Value::Index(start.to(end)).in_items()
    }
}
