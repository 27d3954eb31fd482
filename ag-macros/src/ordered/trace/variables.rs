//! Variables, and what is stored in them after they are bound.

use syn::{Expr, Ident, Pat};

use super::Tracer;
use super::facts::Slot;
use super::pattern::Matches;
use super::value::Value;

pub struct Variable {
    pub name: String,
    value: Value,
    /// Whether a call could store something in it, or through it.
    may_change: bool,
    /// The variables that it was made from, and so may borrow.
    lenders: Vec<String>,
}

impl Tracer<'_> {
    /// Brings the variables of `pat` into scope.
    pub(super) fn bind(&mut self, pat: &Pat, value: Value) -> Matches {
        let mut bindings = Vec::new();
        let matches = self.site.bind(pat, value, &mut bindings);
        for (name, value) in bindings {
            self.declare(name.to_string(), value);
        }
        matches.unwrap_or_else(|error| {
            self.refusals.push(error);
            Matches::Maybe
        })
    }

    pub(super) fn declare(&mut self, name: String, value: Value) {
        use Value::{Closure, Index, List, Node, View};
        self.frame.scope.push(Variable {
            name,
            may_change: !matches!(value, Node(_) | View(_) | List(_) | Index(_) | Closure(_)),
            value,
            lenders: self.frame.mentioned.clone(),
        });
    }

    pub(super) fn variable(&mut self, name: &Ident) -> Option<Value> {
        let frame = &mut self.frame;
        let name = name.to_string();
        let variable = frame.scope.iter().rfind(|it| it.name == name)?;
        let own = variable.may_change.then_some(&variable.name);
        for lender in variable.lenders.iter().chain(own) {
            if !frame.mentioned.contains(lender) {
                frame.mentioned.push(lender.clone());
            }
        }
        let stored = self.facts.get(|| Slot::Variable(frame.key.clone(), name));
        Some((variable.value.clone()).join(stored.cloned().unwrap_or(Value::Never)))
    }

    /// `target = value`, where the target held `old`.
    pub(super) fn assign(&mut self, target: &Expr, old: Value, value: Value) {
        match target {
            _ if !old.is_followed() && !value.is_followed() => {}
            Expr::Path(_) => self.store(target, &value.mutable(), true),
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }) => {
                let value = old.join(value).vague();
                elems.iter().for_each(|it| self.store(it, &value, true));
            }
            Expr::Struct(it) => {
                let value = old.join(value).vague();
                (it.fields.iter()).for_each(|it| self.store(&it.expr, &value, true));
            }
            _ => self.store(target, &old.join(value).vague(), true),
        }
    }

    /// Notes that a call may put `value` into what its argument `target` leads to.
    pub(super) fn store_through(&mut self, target: &Expr, value: &Value) {
        if value.is_followed() {
            let is_lent = matches!(target, Expr::Reference(it) if it.mutability.is_some());
            self.store(target, value, is_lent);
        }
    }

    fn store(&mut self, target: &Expr, value: &Value, is_written: bool) {
        let frame = &mut self.frame;
        let Some(name) = root(target).map(Ident::to_string) else {
            return;
        };
        let variable = frame.scope.iter().rfind(|it| it.name == name);
        let Some(variable) = variable.filter(|it| it.may_change || is_written) else {
            return;
        };
        let slot = |name: &String| Slot::Variable(frame.key.clone(), name.clone());
        self.facts.add(slot(&name), value.clone());
        let both = Value::Tuple(vec![value.clone(), variable.value.clone()]);
        for lender in &variable.lenders {
            self.facts.add(slot(lender), both.clone().derived());
        }
        frame.stores = both.join(frame.stores.clone()).derived();
    }

    /// Traces code whose variables end with it.
    pub(super) fn scoped<T>(&mut self, trace: impl FnOnce(&mut Self) -> T) -> T {
        let (variables, least_index) = (self.frame.scope.len(), self.frame.least_index);
        let result = trace(self);
        self.frame.scope.truncate(variables);
        self.frame.least_index = least_index;
        result
    }
}

/// The variable that `expr` is, or is a part of.
fn root(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(it) => it.path.get_ident(),
        Expr::Field(it) => root(&it.base),
        Expr::MethodCall(it) => root(&it.receiver),
        Expr::Index(syn::ExprIndex { expr, .. })
        | Expr::Reference(syn::ExprReference { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Try(syn::ExprTry { expr, .. }) => root(expr),
        _ => None,
    }
}
