//! Macro calls. Those of the standard library take expressions; any other could do anything.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprMatch, Ident, Macro, Result, Token};

use super::Tracer;
use super::pattern::Matches;
use super::sketch::sketch;
use super::value::Value;

/// They only look at their arguments, so a node can be one.
const FORMATTING: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "print",
    "println",
    "write",
    "writeln",
];

/// These format too, and never return.
const DIVERGING: &[&str] = &["panic", "todo", "unimplemented", "unreachable"];

impl Tracer<'_> {
    pub(super) fn macro_call(&mut self, call: &mut Macro) -> Value {
        let segments: Vec<_> = call.path.segments.iter().map(|it| &it.ident).collect();
        let name = match segments[..] {
            [name] => name.to_string(),
            [krate, name] if ["std", "core", "alloc"].iter().any(|it| krate == it) => {
                name.to_string()
            }
            _ => String::new(),
        };
        let diverges = DIVERGING.contains(&name.as_str());
        let value = match name.as_str() {
            _ if self.mentions(call.tokens.clone()).is_empty() => Ok(Value::Data),
            "vec" => self.vec(call),
            "matches" => self.matches(call),
            "dbg" => self.dbg(call),
            name if diverges || FORMATTING.contains(&name) => {
                self.arguments(call).map(|_| Value::Data)
            }
            _ => self.unknown_macro(call),
        };
        let value = value.unwrap_or_else(|_| self.opaque(call.tokens.clone(), "macro"));
        if diverges { Value::Never } else { value }
    }

    /// Code that cannot be read, which is a `what`.
    pub(super) fn opaque(&mut self, tokens: TokenStream, what: &str) -> Value {
        let (names, values): (Vec<_>, Vec<_>) = self.mentions(tokens).into_iter().unzip();
        match values.iter().position(Value::surely_holds_nodes) {
            Some(first) => self.refuse(&names[first], unseen(what, &names[first].to_string())),
            None => self.unknown_call(values),
        }
    }

    /// The variables in `tokens` that are followed.
    fn mentions(&mut self, tokens: TokenStream) -> Vec<(Ident, Value)> {
        let of = |token| match token {
            TokenTree::Group(group) => self.mentions(group.stream()),
            TokenTree::Ident(name) => {
                let value = self.variable(&name).filter(Value::is_followed);
                value.map(|value| (name, value)).into_iter().collect()
            }
            _ => Vec::new(),
        };
        tokens.into_iter().flat_map(of).collect()
    }

    /// It may run its arguments in any order and any number of times, but must be given no node.
    fn unknown_macro(&mut self, call: &mut Macro) -> Result<Value> {
        let (arguments, values): (Vec<_>, Vec<_>) = self
            .repeated(|this| this.arguments(call))?
            .into_iter()
            .unzip();
        for (argument, _) in (arguments.iter().zip(&values)).filter(|it| it.1.surely_holds_nodes())
        {
            self.refuse(argument, unseen("macro", &sketch(argument)));
        }
        Ok(self.unknown_call(values))
    }

    fn dbg(&mut self, call: &mut Macro) -> Result<Value> {
        let mut values: Vec<_> = self.arguments(call)?.into_iter().map(|it| it.1).collect();
        Ok(match values.len() {
            1 => values.remove(0),
            _ => Value::Tuple(values),
        })
    }

    /// Traces expressions with commas between them, each perhaps after a `name =`.
    fn arguments(&mut self, call: &mut Macro) -> Result<Vec<(Expr, Value)>> {
        let mut arguments =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
        let before = self.replaced;
        let values = self.all(arguments.iter_mut().map(|argument| match argument {
            Expr::Assign(named) => &mut *named.right,
            argument => argument,
        }));
        if self.replaced > before {
            call.tokens = arguments.to_token_stream();
        }
        Ok(arguments.into_iter().zip(values).collect())
    }

    fn vec(&mut self, call: &mut Macro) -> Result<Value> {
        let elements = &call.tokens;
        let mut array: Expr = syn::parse2(quote!([#elements]))?;
        let value = self.expr(&mut array);
        if let Some(TokenTree::Group(brackets)) = array.to_token_stream().into_iter().next() {
            call.tokens = brackets.stream();
        }
        Ok(value)
    }

    fn matches(&mut self, call: &mut Macro) -> Result<Value> {
        let (mut scrutinee, pat) = call.parse_body_with(|input: ParseStream<'_>| {
            let scrutinee: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let mut pat: Vec<_> = input.parse::<TokenStream>()?.into_iter().collect();
            pat.pop_if(|last| matches!(last, TokenTree::Punct(it) if it.as_char() == ','));
            Ok((scrutinee, pat))
        })?;
        let mut arms = syn::parse2::<ExprMatch>(quote!(match () { #(#pat)* => () }))?.arms;
        let pat = &mut arms[0].pat;
        let value = self.expr(&mut scrutinee);
        let matches = self.scoped(|this| this.guarded(pat, value));
        call.tokens = quote!(#scrutinee, #pat);
        Ok(match matches {
            Matches::Never => Value::Known(false),
            Matches::Maybe => Value::Data,
            Matches::Always => Value::Known(true),
        })
    }
}

fn unseen(what: &str, node: &str) -> String {
    format!(
        "`#[ordered]` cannot see what this {what} does with `{node}`; \
         bind the values that it needs with `let`, and use those"
    )
}
