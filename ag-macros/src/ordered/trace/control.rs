//! Blocks, branches, loops and closures.

use syn::{
    BinOp, Block, Expr, ExprClosure, ExprForLoop, ExprIf, ExprMatch, Item, Local, Pat, Result,
    Stmt, parse_quote,
};

use super::pattern::Matches;
use super::value::Value;
use super::{Exit, Tracer, Uses, join};

impl Tracer<'_> {
    /// Traces the whole body of an equation.
    pub(super) fn body(&mut self, body: &mut Block) -> Result<()> {
        let value = match &mut body.stmts[..] {
            // No type here is inferred from another arm, so those that cannot run can go. Otherwise
            // the code would grow with the square of the number of variants.
            [Stmt::Expr(Expr::Match(it), None)] => {
                let (value, live) = self.matching(it)?;
                let mut live = live.into_iter();
                it.arms.retain(|_| live.next().unwrap_or(false));
                it.arms.push(parse_quote!(_ => ::core::unreachable!()));
                value
            }
            _ => self.block(body)?,
        };
        Exit::Result.check(&value, body.stmts.last())
    }

    pub(super) fn block(&mut self, block: &mut Block) -> Result<Value> {
        self.scoped(|this| {
            let mut value = Value::Data;
            for statement in &mut block.stmts {
                value = this.statement(statement)?;
                if value == Value::Never {
                    break;
                }
            }
            Ok(value)
        })
    }

    fn statement(&mut self, statement: &mut Stmt) -> Result<Value> {
        let (value, is_dropped) = match statement {
            Stmt::Local(local) => (self.local(local)?, true),
            Stmt::Expr(expr, semicolon) => (self.expr(expr)?, semicolon.is_some()),
            Stmt::Macro(it) => (self.macro_call(&mut it.mac)?, it.semi_token.is_some()),
            Stmt::Item(Item::Macro(it)) => (self.unknown_macro(&it.mac)?, true),
            Stmt::Item(_) => (Value::Data, true),
        };
        Ok(match value {
            Value::Never => value,
            _ if is_dropped => Value::Data,
            _ => value,
        })
    }

    fn local(&mut self, local: &mut Local) -> Result<Value> {
        let mut value = Value::Data;
        if let Some(init) = &mut local.init {
            value = self.expr(&mut init.expr)?;
            if let Some((_, otherwise)) = &mut init.diverge
                && self.site.bind(&local.pat, value.clone(), &mut Vec::new())? < Matches::Always
            {
                self.expr(otherwise)?;
            }
        }
        Ok(match self.bind(&local.pat, value)? {
            Matches::Never => Value::Never,
            _ => Value::Data,
        })
    }

    /// Whether a condition holds. The variables of its `let`s stay in scope.
    fn condition(&mut self, condition: &mut Expr) -> Result<Matches> {
        match condition {
            Expr::Let(it) => {
                let value = self.expr(&mut it.expr)?;
                self.bind(&it.pat, value)
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
                match self.condition(&mut it.left)? {
                    Matches::Never => Ok(Matches::Never),
                    left => Ok(left.min(self.condition(&mut it.right)?)),
                }
            }
            _ => Ok(match self.expr(condition)? {
                Value::Known(true) => Matches::Always,
                Value::Known(false) => Matches::Never,
                _ => Matches::Maybe,
            }),
        }
    }

    /// Whether the pattern of an arm matches, and its guard holds.
    pub(super) fn guarded(&mut self, pat: &mut Pat, value: Value) -> Result<Matches> {
        let Pat::Guard(it) = pat else {
            return self.bind(pat, value);
        };
        match self.bind(&it.pat, value)? {
            Matches::Never => Ok(Matches::Never),
            matches => Ok(matches.min(self.repeated(|this| this.condition(&mut it.guard))?)),
        }
    }

    pub(super) fn conditional(&mut self, it: &mut ExprIf) -> Result<Value> {
        let mut branches = Uses::new();
        let (holds, mut value) = self.scoped(|this| match this.condition(&mut it.cond)? {
            Matches::Never => Ok((Matches::Never, Value::Never)),
            holds => {
                let value = this.branch(&mut branches, |this| this.block(&mut it.then_branch))?;
                Ok((holds, value))
            }
        })?;
        if holds < Matches::Always {
            value = match &mut it.else_branch {
                None => Value::Data,
                Some((_, otherwise)) => {
                    let other = self.branch(&mut branches, |this| this.expr(otherwise))?;
                    join(value, other, otherwise)?
                }
            };
        }
        self.rejoin(branches);
        Ok(value)
    }

    /// Also says which arms can run, up to the last that can.
    pub(super) fn matching(&mut self, it: &mut ExprMatch) -> Result<(Value, Vec<bool>)> {
        let scrutinee = self.expr(&mut it.expr)?;
        let (mut value, mut live, mut branches) = (Value::Never, Vec::new(), Uses::new());
        for arm in &mut it.arms {
            let (matches, result) = self.scoped(|this| {
                let matches = this.guarded(&mut arm.pat, scrutinee.clone())?;
                let result = match matches {
                    Matches::Never => Value::Never,
                    _ => this.branch(&mut branches, |this| this.expr(&mut arm.body))?,
                };
                Ok((matches, result))
            })?;
            value = join(value, result, &arm.body)?;
            live.push(matches > Matches::Never);
            // An arm with an attribute may have a `#[cfg]` that removes it.
            if matches == Matches::Always && arm.attrs.is_empty() {
                break;
            }
        }
        self.rejoin(branches);
        Ok((value, live))
    }

    pub(super) fn for_loop(&mut self, it: &mut ExprForLoop) -> Result<Value> {
        let items = self.expr(&mut it.expr)?;
        let Some(item) = items.clone().item() else {
            return Exit::Other.check(&items, &it.expr).map(|()| Value::Data);
        };
        self.scoped(|this| match this.bind(&it.pat, item)? {
            Matches::Never => Ok(Value::Data),
            _ => this.repeat(None, &mut it.body),
        })
    }

    pub(super) fn repeat(&mut self, test: Option<&mut Expr>, body: &mut Block) -> Result<Value> {
        self.scoped(|this| {
            this.repeated(|this| {
                let holds = test.map(|test| this.condition(test)).transpose()?;
                if holds != Some(Matches::Never) {
                    this.block(body)?;
                }
                Ok(Value::Data)
            })
        })
    }

    /// What a closure gives for these arguments.
    pub(super) fn closure(&mut self, it: &mut ExprClosure, arguments: Vec<Value>) -> Result<Value> {
        self.scoped(|this| {
            let mut arguments = arguments.into_iter();
            for pat in &it.inputs {
                if this.bind(pat, arguments.next().unwrap_or(Value::Data))? == Matches::Never {
                    return Ok(Value::Never);
                }
            }
            let outer = this.returned.replace(Value::Never);
            let last = this.expr(&mut it.body);
            let returned = std::mem::replace(&mut this.returned, outer);
            join(returned.unwrap_or(Value::Never), last?, &it.body)
        })
    }

    /// `return`
    pub(super) fn leave(&mut self, result: Option<&mut Expr>) -> Result<Value> {
        let (value, tokens) = match result {
            Some(result) => (self.expr(result)?, Some(&*result)),
            None => (Value::Data, None),
        };
        match self.returned.take() {
            Some(earlier) => self.returned = Some(join(earlier, value, tokens)?),
            None => Exit::Result.check(&value, tokens)?,
        }
        Ok(Value::Never)
    }
}
