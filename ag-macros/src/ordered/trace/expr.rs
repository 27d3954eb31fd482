//! Expressions that neither branch nor call a method.

use syn::visit_mut::{self, VisitMut};
use syn::{
    BinOp, Error, Expr, ExprBinary, ExprCall, ExprRange, Lit, Member, RangeLimits, Result, UnOp,
};

use super::value::{Offsets, Value};
use super::{Exit, Tracer, join};

impl Tracer<'_> {
    pub(super) fn expr(&mut self, expr: &mut Expr) -> Result<Value> {
        Ok(match expr {
            Expr::Lit(_) | Expr::Infer(_) | Expr::Const(_) => Value::Data,
            Expr::Path(it) => {
                let name = it.path.get_ident().filter(|_| it.qself.is_none());
                match name.and_then(|name| self.variable(name)) {
                    Some(value) => value,
                    None if it.path.is_ident("None") => Value::Never.in_option(),
                    None => Value::Data,
                }
            }
            Expr::Paren(it) => self.expr(&mut it.expr)?,
            Expr::Group(it) => self.expr(&mut it.expr)?,
            Expr::Reference(it) if it.mutability.is_some() => self.expr(&mut it.expr)?.mutable(),
            Expr::Reference(it) => self.expr(&mut it.expr)?,
            Expr::Unary(it) => match (it.op, self.expr(&mut it.expr)?) {
                (UnOp::Deref(_), value) => value,
                (UnOp::Not(_), Value::Known(known)) => Value::Known(!known),
                (_, value) => data(&value, &it.expr)?,
            },
            Expr::Binary(it) => self.binary(it)?,
            Expr::Range(it) => self.range(it)?,
            Expr::Assign(it) => {
                self.lose(&mut it.right, Exit::Assignment)?;
                self.lose(&mut it.left, Exit::Assignment)?
            }
            Expr::Tuple(it) => {
                let parts = it.elems.iter_mut().map(|part| self.expr(part));
                Value::Tuple(parts.collect::<Result<_>>()?)
            }
            Expr::Array(it) => {
                let mut item = Value::Never;
                for element in &mut it.elems {
                    item = join(item, self.expr(element)?, &*element)?;
                }
                item.in_items()
            }
            Expr::Field(it) => match (self.expr(&mut it.base)?, &it.member) {
                (Value::Tuple(parts), Member::Unnamed(index)) => {
                    let part = parts.into_iter().nth(index.index as usize);
                    part.unwrap_or(Value::Data)
                }
                (value, _) => data(&value, &it.base)?,
            },
            Expr::Try(it) => match self.expr(&mut it.expr)? {
                Value::Option(inner) if *inner != Value::Never => *inner,
                value => data(&value, &it.expr)?,
            },
            Expr::Struct(it) => {
                for field in &mut it.fields {
                    self.lose(&mut field.expr, Exit::Other)?;
                }
                if let Some(rest) = &mut it.rest {
                    self.lose(rest, Exit::Other)?;
                }
                Value::Data
            }
            Expr::Call(_) => self.call(expr)?,
            Expr::MethodCall(_) => self.method_call(expr)?,
            Expr::Macro(it) => self.macro_call(&mut it.mac)?,
            Expr::Closure(it) => {
                let parameters = vec![Value::Data; it.inputs.len()];
                let result = self.repeated(|this| this.closure(it, parameters))?;
                Exit::Result.check(&result, &it.body)?;
                Value::Data
            }
            Expr::Block(it) if it.label.is_none() => self.block(&mut it.block)?,
            Expr::Block(it) => data(&self.block(&mut it.block)?, &it.block)?,
            Expr::Unsafe(it) => self.block(&mut it.block)?,
            Expr::If(it) => self.conditional(it)?,
            Expr::Match(it) => self.matching(it)?.0,
            Expr::ForLoop(it) => self.for_loop(it)?,
            Expr::While(it) => self.repeat(Some(&mut it.cond), &mut it.body)?,
            Expr::Loop(it) => self.repeat(None, &mut it.body)?,
            Expr::Return(it) => self.leave(it.expr.as_deref_mut())?,
            Expr::Break(it) => {
                if let Some(value) = &mut it.expr {
                    self.lose(value, Exit::Result)?;
                }
                Value::Never
            }
            Expr::Continue(_) => Value::Never,
            Expr::Cast(_) | Expr::Index(_) | Expr::Repeat(_) | Expr::RawAddr(_) => {
                self.operands(expr)?
            }
            _ => {
                let message = "`#[ordered]` cannot read this kind of expression; \
                               move it to a function, and pass the values that it needs";
                return Err(Error::new_spanned(expr, message));
            }
        })
    }

    /// Traces an expression whose value goes where no node can be followed.
    pub(super) fn lose(&mut self, expr: &mut Expr, exit: Exit) -> Result<Value> {
        exit.check(&self.expr(expr)?, expr)?;
        Ok(Value::Data)
    }

    /// Traces an expression that takes only data.
    fn operands(&mut self, expr: &mut Expr) -> Result<Value> {
        struct Operands<'a, 'b>(&'a mut Tracer<'b>, Result<Value>);
        impl VisitMut for Operands<'_, '_> {
            fn visit_expr_mut(&mut self, operand: &mut Expr) {
                if self.1.is_ok() {
                    self.1 = self.0.lose(operand, Exit::Other);
                }
            }
        }
        let mut operands = Operands(self, Ok(Value::Data));
        visit_mut::visit_expr_mut(&mut operands, expr);
        operands.1
    }

    fn binary(&mut self, it: &mut ExprBinary) -> Result<Value> {
        let left = self.expr(&mut it.left)?;
        if let (BinOp::And(_), Value::Known(false)) | (BinOp::Or(_), Value::Known(true)) =
            (it.op, &left)
        {
            return Ok(left);
        }
        let right = self.expr(&mut it.right)?;
        let constant = small_number(&it.right).or(small_number(&it.left));
        Ok(match (it.op, left, right, constant) {
            (BinOp::Eq(_) | BinOp::Ne(_), ..) => Value::Data,
            (BinOp::And(_) | BinOp::Or(_), Value::Known(_), right, _) => right,
            (BinOp::Add(_), Value::Index(offsets), _, Some(by))
            | (BinOp::Add(_), _, Value::Index(offsets), Some(by)) => {
                Value::Index(offsets.shifted(by))
            }
            (BinOp::Sub(_), Value::Index(offsets), _, Some(by)) => {
                Value::Index(offsets.shifted(-by))
            }
            (_, left, right, _) => {
                data(&left, &it.left)?;
                data(&right, &it.right)?
            }
        })
    }

    fn range(&mut self, it: &mut ExprRange) -> Result<Value> {
        let mut bound = |bound: &mut Option<Box<Expr>>| match bound {
            None => Ok(Offsets::ALL),
            Some(bound) => match self.expr(bound)? {
                Value::Index(offsets) => Ok(offsets),
                value => data(&value, bound).map(|_| Offsets::ALL),
            },
        };
        let (start, mut end) = (bound(&mut it.start)?, bound(&mut it.end)?);
        if let RangeLimits::HalfOpen(_) = it.limits {
            end = end.shifted(-1);
        }
        Ok(Value::Index(start.to(end)).in_items())
    }

    fn call(&mut self, expr: &mut Expr) -> Result<Value> {
        let Expr::Call(ExprCall { func, args, .. }) = expr else {
            unreachable!("the caller has matched a call");
        };
        if let (Expr::Path(_), 1) = (&**func, args.len()) {
            let argument = self.expr(&mut args[0])?;
            let (value, replacement) = self.named_function(func, &args[0], argument)?;
            if let Some(replacement) = replacement {
                *expr = replacement;
            }
            return Ok(value);
        }
        self.lose(func, Exit::Other)?;
        for argument in args {
            self.lose(argument, Exit::Argument)?;
        }
        Ok(Value::Data)
    }
}

fn data(value: &Value, tokens: impl quote::ToTokens) -> Result<Value> {
    Exit::Other.check(value, tokens).map(|()| Value::Data)
}

pub(super) fn small_number(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Lit(it) => match &it.lit {
            Lit::Int(number) => number.base10_parse::<u16>().ok().map(i64::from),
            _ => None,
        },
        _ => None,
    }
}
