//! Blocks, branches and loops.

use syn::{
    BinOp, Block, Expr, ExprForLoop, ExprIf, ExprMatch, Item, Local, Pat, Stmt, Type, parse_quote,
};

use super::Tracer;
use super::index::takes_least;
use super::needs::Uses;
use super::pattern::Matches;
use super::pointers;
use super::value::Value;

impl Tracer<'_> {
    pub(super) fn block(&mut self, block: &mut Block) -> Value {
        let declared = self.declare_items(block);
        let value = self.scoped(|this| {
            let mut value = Value::Data;
            for statement in &mut block.stmts {
                let least = this.least_after(statement);
                value = this.statement(statement);
                if value == Value::Never {
                    break;
                }
                this.frame.least_index = this.frame.least_index.max(least);
            }
            value
        });
        self.place_copies(block, declared);
        value
    }

    fn statement(&mut self, statement: &mut Stmt) -> Value {
        let outer = std::mem::take(&mut self.frame.mentioned);
        let (value, is_dropped) = match statement {
            Stmt::Local(local) => (self.local(local), true),
            Stmt::Expr(expr, semicolon) => (self.expr(expr), semicolon.is_some()),
            Stmt::Macro(it) => (self.macro_call(&mut it.mac), it.semi_token.is_some()),
            Stmt::Item(Item::Macro(it)) => (self.opaque(it.mac.tokens.clone(), "macro"), true),
            Stmt::Item(_) => (Value::Data, true),
        };
        let own = std::mem::replace(&mut self.frame.mentioned, outer);
        if is_dropped && value != Value::Never {
            return Value::Data;
        }
        self.frame.mentioned.extend(own);
        value
    }

    fn local(&mut self, local: &mut Local) -> Value {
        let mut value = Value::Data;
        if let Some(init) = &mut local.init {
            name_the_collection(&local.pat, &mut init.expr);
            let before = self.replaced;
            value = self.expr(&mut init.expr);
            if self.replaced > before {
                pointers::declare(&mut local.pat, &mut init.expr);
            }
            if let Some((_, otherwise)) = &mut init.diverge
                && let matches = self.site.bind(&local.pat, value.clone(), &mut Vec::new())
                && !matches!(matches, Ok(Matches::Always))
            {
                self.expr(otherwise);
            }
        }
        match self.bind(&local.pat, value) {
            Matches::Never => Value::Never,
            _ => Value::Data,
        }
    }

    /// Whether a condition holds. The variables of its `let`s stay in scope.
    fn condition(&mut self, condition: &mut Expr) -> Matches {
        match condition {
            Expr::Let(it) => {
                let value = self.expr(&mut it.expr);
                self.bind(&it.pat, value)
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_)) => {
                let least = self.least(&it.left).if_true;
                match self.condition(&mut it.left) {
                    Matches::Never => Matches::Never,
                    left => {
                        left.min(self.with_least_index(least, |this| this.condition(&mut it.right)))
                    }
                }
            }
            _ => match self.expr(condition) {
                Value::Known(true) => Matches::Always,
                Value::Known(false) => Matches::Never,
                _ => Matches::Maybe,
            },
        }
    }

    /// Whether the pattern of an arm matches, and its guard holds.
    pub(super) fn guarded(&mut self, pat: &mut Pat, value: Value) -> Matches {
        let Pat::Guard(it) = pat else {
            return self.bind(pat, value);
        };
        match self.bind(&it.pat, value) {
            Matches::Never => Matches::Never,
            matches => {
                let least = self.least(&it.guard).if_true;
                let holds = self.repeated(|this| this.condition(&mut it.guard));
                self.frame.least_index = self.frame.least_index.max(least);
                matches.min(holds)
            }
        }
    }

    pub(super) fn conditional(&mut self, it: &mut ExprIf) -> Value {
        let (mut branches, least) = (Uses::new(), self.least(&it.cond));
        let (holds, mut value) = self.scoped(|this| match this.condition(&mut it.cond) {
            Matches::Never => (Matches::Never, Value::Never),
            holds => {
                let then = |this: &mut Self| this.block(&mut it.then_branch);
                (holds, this.branch(&mut branches, least.if_true, then))
            }
        });
        if holds < Matches::Always {
            value = match &mut it.else_branch {
                None => Value::Data,
                Some((_, otherwise)) => {
                    value.join(
                        self.branch(&mut branches, least.if_false, |it| it.branch_of(otherwise)),
                    )
                }
            };
        }
        self.rejoin(branches);
        value
    }

    pub(super) fn matching(&mut self, it: &mut ExprMatch) -> Value {
        let scrutinee = self.expr(&mut it.expr);
        self.arms(it, scrutinee).0
    }

    /// Also says whether each arm matches, up to the last that can run.
    pub(super) fn arms(&mut self, it: &mut ExprMatch, scrutinee: Value) -> (Value, Vec<Matches>) {
        let (mut value, mut live, mut branches) = (Value::Never, Vec::new(), Uses::new());
        let mut least = 0;
        for arm in &mut it.arms {
            let (matches, result) = self.scoped(|this| {
                let matches = this.guarded(&mut arm.pat, scrutinee.clone());
                let result = match matches {
                    Matches::Never => Value::Never,
                    _ => this.branch(&mut branches, least, |this| this.expr(&mut arm.body)),
                };
                (matches, result)
            });
            value = value.join(result);
            live.push(matches);
            // An arm with an attribute may have a `#[cfg]` that removes it.
            if arm.attrs.is_empty() {
                if matches == Matches::Always {
                    break;
                }
                least += i64::from(takes_least(&scrutinee, &arm.pat, least));
            }
        }
        self.rejoin(branches);
        (value, live)
    }

    /// Traces one of several branches, of which one runs. They are counted by [`Self::rejoin`].
    fn branch(
        &mut self,
        branches: &mut Uses,
        least_index: i64,
        trace: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let before = std::mem::take(&mut self.needs.uses);
        let result = self.with_least_index(least_index, trace);
        for (source, repeats) in std::mem::replace(&mut self.needs.uses, before) {
            *branches.entry(source).or_default() |= repeats;
        }
        result
    }

    fn rejoin(&mut self, branches: Uses) {
        for (source, repeats) in branches {
            self.needs.count(source, repeats);
        }
    }

    pub(super) fn for_loop(&mut self, it: &mut ExprForLoop) -> Value {
        let item = self.expr(&mut it.expr).item();
        self.scoped(|this| match this.bind(&it.pat, item) {
            Matches::Never => Value::Data,
            _ => this.repeat(None, &mut it.body),
        })
    }

    pub(super) fn repeat(&mut self, test: Option<&mut Expr>, body: &mut Block) -> Value {
        self.scoped(|this| {
            this.repeated(|this| {
                if test.map(|test| this.condition(test)) != Some(Matches::Never) {
                    this.block(body);
                }
            });
        });
        Value::Data
    }

    /// Traces code that `break` can leave with a value. That may be meant for an outer label too.
    pub(super) fn breakable(&mut self, trace: impl FnOnce(&mut Self) -> Value) -> Value {
        let outer = std::mem::replace(&mut self.frame.broken, Value::Never);
        let last = trace(self);
        let broken = self.frame.broken.clone();
        self.frame.broken = outer.join(broken.clone());
        Value::Tuple(vec![last, broken]).vague()
    }

    pub(super) fn break_with(&mut self, value: Option<&mut Expr>) -> Value {
        let value = value.map_or(Value::Data, |it| self.expr(it));
        self.frame.broken = self.frame.broken.clone().join(value);
        Value::Never
    }

    pub(super) fn return_with(&mut self, value: Value) -> Value {
        self.frame.returned = self.frame.returned.clone().join(value);
        Value::Never
    }
}

/// In `let name: Vec<_> = items.collect()`, repeats the type where the call can be seen with it.
fn name_the_collection(pat: &Pat, init: &mut Expr) {
    if let (Pat::Type(pat), Expr::MethodCall(call)) = (pat, init)
        && let Type::Path(ty) = &*pat.ty
        && (ty.path.segments.last()).is_some_and(|last| last.ident == "Vec")
        && call.method == "collect"
    {
        call.turbofish.get_or_insert_with(|| parse_quote!(::<#ty>));
    }
}
