//! Macro calls. Those of the standard library take expressions; any other could do anything.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprMatch, Ident, Macro, Result, Token};

use super::Tracer;
use super::pattern::Matches;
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
    pub(super) fn macro_call(&mut self, call: &mut Macro) -> Result<Value> {
        let segments: Vec<_> = call.path.segments.iter().map(|it| &it.ident).collect();
        let name = match segments[..] {
            [name] => name.to_string(),
            [krate, name] if ["std", "core", "alloc"].iter().any(|it| krate == it) => {
                name.to_string()
            }
            _ => String::new(),
        };
        let diverges = DIVERGING.contains(&name.as_str());
        if self.first_mention(call.tokens.clone()).is_some() {
            match name.as_str() {
                "vec" => return self.vec(call),
                "matches" => return self.matches(call),
                "dbg" => return self.dbg(call),
                name if diverges || FORMATTING.contains(&name) => self.formatting(call)?,
                _ => return self.unknown_macro(call),
            }
        }
        Ok(if diverges { Value::Never } else { Value::Data })
    }

    pub(super) fn unknown_macro(&self, call: &Macro) -> Result<Value> {
        let Some(name) = self.first_mention(call.tokens.clone()) else {
            return Ok(Value::Data);
        };
        let message = format!(
            "`#[ordered]` cannot see what this macro does with `{name}`; \
             bind the values that it needs with `let`, and pass those"
        );
        Err(Error::new(name.span(), message))
    }

    /// The first name in `tokens` of a variable that holds a node.
    fn first_mention(&self, tokens: TokenStream) -> Option<Ident> {
        tokens.into_iter().find_map(|token| match token {
            TokenTree::Group(group) => self.first_mention(group.stream()),
            TokenTree::Ident(name) => self.variable(&name)?.holds_nodes().then_some(name),
            _ => None,
        })
    }

    fn dbg(&mut self, call: &mut Macro) -> Result<Value> {
        let mut argument = call.parse_body()?;
        let value = self.expr(&mut argument)?;
        call.tokens = argument.to_token_stream();
        Ok(value)
    }

    fn formatting(&mut self, call: &mut Macro) -> Result<()> {
        let mut arguments =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
        for argument in &mut arguments {
            match argument {
                Expr::Assign(named) => self.expr(&mut named.right)?,
                _ => self.expr(argument)?,
            };
        }
        call.tokens = arguments.to_token_stream();
        Ok(())
    }

    fn vec(&mut self, call: &mut Macro) -> Result<Value> {
        let elements = &call.tokens;
        let mut array: Expr = syn::parse2(quote!([#elements]))?;
        let value = self.expr(&mut array)?;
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
        let value = self.expr(&mut scrutinee)?;
        let matches = self.scoped(|this| this.guarded(pat, value))?;
        call.tokens = quote!(#scrutinee, #pat);
        Ok(match matches {
            Matches::Never => Value::Known(false),
            Matches::Maybe => Value::Data,
            Matches::Always => Value::Known(true),
        })
    }
}
