//! Closures, and functions that are passed as values.

use std::rc::Rc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Token, parse_quote};

use super::facts::Slot;
use super::pattern::Matches;
use super::value::{Closure, Value};
use super::{Tracer, words};
use crate::ordered::names;

impl Tracer<'_> {
    /// What `function` gives, where it is known to be called with these arguments and no others.
    pub(super) fn apply(&mut self, function: &mut Expr, arguments: Vec<Value>) -> Value {
        match function {
            Expr::Closure(closure) => self.closure(closure, arguments),
            Expr::Group(it) => self.apply(&mut it.expr, arguments),
            _ if !self.function_path(function).is_empty() => {
                if !arguments.iter().any(Value::is_followed) {
                    return Value::Data;
                }
                self.as_closure(function, arguments.len(), |this, it| {
                    this.closure(it, arguments)
                })
            }
            _ => {
                let function = self.expr(function);
                self.invoke(function, arguments).0
            }
        }
    }

    /// A path that is no variable.
    pub(super) fn function_value(&mut self, path: &mut Expr) -> Value {
        match self.arity(path) {
            Some(arity) => self.as_closure(path, arity, Self::closure_value),
            None => Value::Data,
        }
    }

    /// Traces `|a, b| path(a, b)`, which takes the path's place if it reads anything.
    fn as_closure(
        &mut self,
        path: &mut Expr,
        arity: usize,
        trace: impl FnOnce(&mut Self, &mut ExprClosure) -> Value,
    ) -> Value {
        let name = |place| names::hidden(format_args!("argument_{place}"));
        let names: Vec<_> = (0..arity)
            .map(|place| names::located(name(place), path.span()))
            .collect();
        let mut closure: ExprClosure = parse_quote!(|#(#names),*| #path(#(#names),*));
        let before = self.replaced;
        let value = trace(self, &mut closure);
        if self.replaced > before {
            *path = Expr::Closure(closure);
        }
        value
    }

    /// Traces a closure with the arguments of all its calls.
    pub(super) fn closure_value(&mut self, it: &mut ExprClosure) -> Value {
        let key: Rc<str> = format!("{} {}", self.frame.key, it.to_token_stream()).into();
        let known = self.facts.get(|| Slot::Arguments(key.clone()));
        let arguments = known.map_or(Vec::new(), |it| it.parts().to_vec());
        let outer = std::mem::replace(&mut self.frame.stores, Value::Data);
        let before = self.replaced;
        let result = self.repeated(|this| this.closure(it, arguments));
        let stores = self.frame.stores.clone();
        self.frame.stores = outer.join(stores.clone());
        Value::Closure(Box::new(Closure {
            arity: it.inputs.len(),
            result: result.unnested(&key),
            stores: stores.unnested(&key),
            key,
            reads: self.replaced > before,
        }))
    }

    /// What a call of `function` gives, and what it may put into its arguments.
    pub(super) fn invoke(&mut self, function: Value, mut arguments: Vec<Value>) -> (Value, Value) {
        let Value::Closure(closure) = function else {
            arguments.push(function);
            return (self.unknown_call(arguments), Value::Data);
        };
        // `unwrap_or_else` gives an error too, if it is a `Result`'s.
        arguments.resize(closure.arity, Value::Data);
        let slot = || Slot::Arguments(closure.key.clone());
        if arguments.iter().all(|it| *it == Value::Data) {
            self.facts.assume(slot(), Value::Tuple(arguments.clone()));
        }
        self.facts.add(slot(), Value::Tuple(arguments));
        (closure.result, closure.stores)
    }

    /// What unseen code may make of `inputs`. It may call each closure among them with any other.
    pub(super) fn unknown_call(&mut self, inputs: Vec<Value>) -> Value {
        let (mut pending, mut closures, mut nodes) = (inputs, Vec::new(), Vec::new());
        while let Some(value) = pending.pop() {
            pending.extend(value.parts().iter().cloned());
            match value {
                Value::Closure(it) => closures.push(it),
                Value::Vague(mut vague) => {
                    vague.parts.retain(|it| !matches!(it, Value::Closure(_)));
                    nodes.push(Value::Vague(vague));
                }
                Value::Node(_) | Value::View(_) | Value::Foreign => nodes.push(value),
                _ => {}
            }
        }
        nodes.extend(closures.iter().map(|it| it.stores.clone()));
        nodes.reverse();
        let nodes = Value::Tuple(nodes).derived();
        for closure in closures {
            let arguments = vec![nodes.clone(); closure.arity];
            self.invoke(Value::Closure(closure), arguments);
        }
        nodes
    }

    fn closure(&mut self, it: &mut ExprClosure, arguments: Vec<Value>) -> Value {
        let may_outlive = (self.frame.helper.as_ref()).is_some_and(|it| it.hides_its_result());
        let captures_nothing = may_outlive && !self.mentions_a_variable(it);
        let before = self.replaced;
        let result = self.scoped(|this| {
            let mut arguments = arguments.into_iter();
            for pat in &it.inputs {
                if this.bind(pat, arguments.next().unwrap_or(Value::Data)) == Matches::Never {
                    return Value::Never;
                }
            }
            let outer = std::mem::replace(&mut this.frame.returned, Value::Never);
            let last = this.expr(&mut it.body);
            std::mem::replace(&mut this.frame.returned, outer).join(last)
        });
        // It now captures the helper's readers.
        if captures_nothing && self.replaced > before {
            it.capture = Some(<Token![move]>::default());
        }
        result
    }

    fn mentions_a_variable(&self, closure: &ExprClosure) -> bool {
        let text = closure.body.to_token_stream().to_string();
        words(&text).any(|word| self.frame.scope.iter().any(|it| it.name == word))
    }
}
