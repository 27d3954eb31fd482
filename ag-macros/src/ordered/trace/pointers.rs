//! `fn` pointers. A function or a closure that reads an attribute comes to capture the value, and
//! is then no pointer any more. So it is lent as a `dyn Fn`, where the equation itself names the type.

use quote::quote;
use syn::{Expr, FnArg, Pat, Stmt, Type, parse_quote};

use super::Tracer;
use super::value::Value;
use crate::ordered::catalog::Helper;
use crate::syntax::bare;

impl Tracer<'_> {
    /// Refuses each function that reads, and that `helper` takes as a pointer.
    pub(super) fn refuse_pointers(&mut self, helper: &Helper, arguments: &[Value]) {
        for (parameter, argument) in helper.function.sig.inputs.iter().zip(arguments) {
            if let (FnArg::Typed(parameter), Value::Closure(closure)) = (parameter, argument)
                && closure.reads
                && matches!(bare(&parameter.ty), Type::FnPtr(_))
            {
                let message = "this is given a function that reads an attribute, and in a fixed \
                               order that is a closure; write `impl Fn` in place of `fn`";
                self.refuse(&parameter.ty, message);
            }
        }
    }
}

/// Gives one type to the functions that `choice` chooses among, or holds. One of them reads.
pub fn unify(choice: &mut Expr) {
    let mut functions = Vec::new();
    match choice {
        Expr::Array(it) => functions.extend(&mut it.elems),
        _ => add_results(choice, &mut functions),
    }
    let arity = functions.iter().find_map(|it| match it {
        Expr::Closure(closure) => Some(closure.inputs.len()),
        _ => None,
    });
    functions.retain(|it| matches!(it, Expr::Closure(_) | Expr::Path(_)));
    let Some(arity) = arity.filter(|_| functions.len() > 1) else {
        return;
    };
    let parameters = vec![quote!(_); arity];
    // The compiler checks casts late. The last is coerced at once, which tells it their result.
    if let Some(last) = functions.pop() {
        *last = parse_quote!(&(#last));
    }
    for function in functions {
        *function = parse_quote!(&(#function) as &(dyn ::core::ops::Fn(#(#parameters),*) -> _ + ::core::marker::Sync));
    }
}

/// `let pat = init`, where `init` reads.
pub fn declare(pat: &mut Pat, init: &mut Expr) {
    let Pat::Type(pat) = pat else { return };
    let Type::FnPtr(pointer) = bare(&pat.ty) else {
        return;
    };
    let (lifetimes, output) = (&pointer.lifetimes, &pointer.output);
    let parameters = pointer.inputs.iter().map(|it| &it.ty);
    *pat.ty = parse_quote!(&(dyn ::core::marker::Sync + #lifetimes ::core::ops::Fn(#(#parameters),*) #output));
    if let Expr::Closure(_) = init {
        *init = parse_quote!(&(#init));
    }
}

/// The expressions that can give the value of `expr`.
fn add_results<'e>(expr: &'e mut Expr, results: &mut Vec<&'e mut Expr>) {
    let add_last = |block: &'e mut syn::Block, results: &mut _| {
        if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
            add_results(last, results);
        }
    };
    match expr {
        Expr::If(it) => {
            add_last(&mut it.then_branch, results);
            (it.else_branch.iter_mut()).for_each(|(_, other)| add_results(other, results));
        }
        Expr::Match(it) => (it.arms.iter_mut()).for_each(|arm| add_results(&mut arm.body, results)),
        Expr::Block(it) => add_last(&mut it.block, results),
        _ => results.push(expr),
    }
}
