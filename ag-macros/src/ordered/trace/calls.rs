//! Calls by a path, and of methods that are no handle's.

use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, ExprMethodCall, Ident, Token};

use super::Tracer;
use super::value::Value;
use crate::ordered::catalog::LIBRARIES;

/// The methods of the standard containers that put their arguments in.
const INSERTING: &[&str] = &[
    "append",
    "extend",
    "insert",
    "or_insert",
    "push",
    "push_back",
    "push_front",
    "replace",
    "set",
];

/// Those that give their contents, or some of them. This list and the last only make messages and
/// schedules sharper: any other method may do the same.
pub const YIELDING: &[&str] = &[
    "as_ref",
    "borrow",
    "chain",
    "clone",
    "cloned",
    "collect",
    "copied",
    "expect",
    "filter",
    "find",
    "first",
    "get",
    "into_iter",
    "iter",
    "keys",
    "last",
    "max",
    "min",
    "next",
    "peek",
    "pop",
    "rev",
    "take",
    "unwrap",
    "values",
];

/// Those whose result holds nothing of theirs.
const MEASURING: &[&str] = &[
    "contains",
    "contains_key",
    "count",
    "is_empty",
    "is_none",
    "is_some",
    "len",
    "to_string",
];

/// The names that come from the standard library, however they were imported.
const STANDARD: &[&str] = &[
    "Box",
    "Clone",
    "Into",
    "IntoIterator",
    "Iterator",
    "Option",
    "Result",
    "Vec",
    "cmp",
    "drop",
    "iter",
    "mem",
];

pub fn is_standard(method: &str) -> bool {
    [INSERTING, YIELDING, MEASURING].concat().contains(&method)
}

type Arguments = Punctuated<Expr, Token![,]>;

impl Tracer<'_> {
    pub(super) fn call(&mut self, expr: &mut Expr) -> Value {
        let Expr::Call(ExprCall { func, args, .. }) = expr else {
            unreachable!("the caller has matched a call");
        };
        let path = self.function_path(func);
        if path.is_empty() {
            let (function, arguments) = (self.expr(func), self.all(&mut *args));
            let (result, stores) = self.invoke(function, arguments);
            args.iter().for_each(|it| self.store_through(it, &stores));
            return result;
        }
        let mut arguments = self.all(&mut *args);
        let is_followed = arguments.iter().any(Value::is_followed);
        match (&path[..], &mut arguments[..]) {
            ([name], [_]) if name == "Some" || name == "Ok" => arguments.remove(0).in_option(),
            ([name], [_]) if name == "Err" && !is_followed => Value::Never.in_option(),
            _ if !is_followed => Value::Data,
            _ => match self.associated(expr, &path, &arguments) {
                Some(value) => value,
                None => self.function(expr, &path, arguments),
            },
        }
    }

    /// The names in `function`, if it is a path and no variable. `<X as Trait>::f` has `Trait::f`.
    pub(super) fn function_path(&mut self, function: &Expr) -> Vec<Ident> {
        match function {
            Expr::Path(it)
                if it
                    .path
                    .get_ident()
                    .and_then(|it| self.variable(it))
                    .is_none() =>
            {
                let names = it.path.segments.iter().map(|it| it.ident.clone());
                names.skip_while(|it| it == "self").collect()
            }
            _ => Vec::new(),
        }
    }

    /// A call that is of no handle's method, though some argument is followed.
    fn function(&mut self, expr: &mut Expr, path: &[Ident], arguments: Vec<Value>) -> Value {
        let helpers = self.functions_named(path);
        if !helpers.is_empty() {
            return self.call_helpers(expr, helpers, &arguments, true);
        }
        let Expr::Call(ExprCall { args, .. }) = expr else {
            unreachable!("the caller has matched a call");
        };
        if self.is_outside(path) {
            let name = &path[path.len() - 1];
            for (argument, _) in
                (args.iter().zip(&arguments)).filter(|it| it.1.surely_holds_nodes())
            {
                let message = format!(
                    "`{name}` is not a function of this module, so `#[ordered]` cannot see what it \
                     reads from this node; pass it the values that it needs"
                );
                self.refuse(argument, message);
            }
        }
        let given = Value::Tuple(arguments.clone());
        let result = self.unknown_call(arguments);
        self.store_in_lent(args, &result);
        // Constructors and the likes of `once` keep what they are given.
        given.join(result).vague()
    }

    /// Whether `path` is plainly a function of the user's, elsewhere. A library knows no attributes.
    fn is_outside(&self, path: &[Ident]) -> bool {
        let (first, last) = (path[0].to_string(), path[path.len() - 1].to_string());
        let is_constructor = last.starts_with(char::is_uppercase)
            || path.len() > 1 && ["from", "from_iter", "new"].contains(&last.as_str());
        let is_library = [LIBRARIES, STANDARD].concat().contains(&first.as_str())
            || self.site.catalog.helpers.imported.contains(&first)
            || self.frame.imported.contains(&first);
        !is_constructor && !is_library
    }

    /// A method of a receiver whose type is not known.
    pub(super) fn other_method(&mut self, expr: &mut Expr, inputs: Vec<Value>) -> Value {
        let Expr::MethodCall(call) = expr else {
            unreachable!("the caller has matched a method call");
        };
        let name = call.method.to_string();
        let helpers = self.other_helpers(&call.method, &inputs);
        if helpers.is_empty() {
            return self.unknown_method(call, &name, inputs);
        }
        if !is_standard(&name) {
            return self.call_helpers(expr, helpers, &inputs, true);
        }
        // It may be a container's method as well, so the call must stay as it is.
        let unknown = self.unknown_method(call, &name, inputs.clone());
        let own = self.call_helpers(expr, helpers, &inputs, false);
        Value::Tuple(vec![unknown, own]).derived()
    }

    fn unknown_method(&mut self, call: &ExprMethodCall, name: &str, inputs: Vec<Value>) -> Value {
        let (receiver, given) = (inputs[0].clone(), Value::Tuple(inputs[1..].to_vec()));
        let result = self.unknown_call(inputs);
        if MEASURING.contains(&name) {
            return Value::Data;
        }
        self.store_in_lent(&call.args, &result);
        self.store_through(&call.receiver, &result);
        if INSERTING.contains(&name) {
            self.store_through(&call.receiver, &given.vague());
        }
        match YIELDING.contains(&name) {
            true => receiver.join(result).vague(),
            false => receiver.join(result).derived(),
        }
    }

    fn store_in_lent(&mut self, arguments: &Arguments, value: &Value) {
        let is_lent = |it: &&Expr| matches!(it, Expr::Reference(_) | Expr::Path(_));
        (arguments.iter().filter(is_lent)).for_each(|it| self.store_through(it, value));
    }
}
