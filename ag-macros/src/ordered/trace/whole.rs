//! The whole of an equation. Most say little for any one production: an arm of a `match`, and often
//! only a copy of one attribute.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Block, Expr, Pat, Stmt, parse_quote};

use super::body::{Arm, Body};
use super::element::Offsets;
use super::needs::Code;
use super::pattern::Matches;
use super::value::Value;
use super::{Equation, Tracer, words};
use crate::ordered::names;
use crate::syntax::pattern::bindings;

impl Tracer<'_> {
    /// `arm` is the one of `body` that runs, if that is known.
    pub(super) fn equation(
        &mut self,
        equation: Equation<'_>,
        body: &Body,
        arm: Option<Arm<'_>>,
    ) -> Code {
        let (definition, method) = (equation.definition, equation.definition.method);
        let this = self.site.this();
        self.declare("self".into(), Value::Node(this.clone()));
        if let Some(on) = definition.on() {
            self.bind(on, Value::View(this));
        }
        self.is_specific |= self.frame.scope.len() > 1;
        let index = method.parameters.iter().find(|it| method.is_index(it));
        let index = index.map(|index| {
            let (pat, ty) = (&index.pat, &index.ty);
            let (value, variable) = match self.list {
                Some(_) => (
                    Value::Index(Offsets::ZERO),
                    names::index().to_token_stream(),
                ),
                None => (Value::Data, quote!(0)),
            };
            self.bind(pat, value);
            quote!(let #pat: #ty = #variable;)
        });
        for (name, value) in arm.iter().flat_map(|it| &it.bindings) {
            self.is_specific = true;
            self.declare(name.to_string(), value.clone());
        }

        let expr = arm.as_ref().map_or(body.expression(), |it| Some(it.body));
        if let Some(source) = expr.and_then(|it| self.copied(it, equation.attribute)) {
            return Code::Copy(source);
        }
        let mut code = match arm {
            Some(arm) => self.arm(&arm),
            None => self.whole_block(body.at(self.site)),
        };
        if !self.readers.is_empty() || self.facts.passed().next().is_some() {
            code =
                TokenStream::from_iter([self.define_readers(method.function.self_token()), code]);
        }
        let on = definition.on().and_then(|on| self.unpack(on, &code));
        Code::Statements(match (on, index) {
            (None, None) => code,
            (on, index) => quote!(#on #index #code),
        })
    }

    fn arm(&mut self, arm: &Arm<'_>) -> TokenStream {
        let mut body = arm.body.clone();
        self.expr(&mut body);
        let code = body.into_token_stream();
        match self.unpack(arm.pat, &code) {
            Some(unpack) => quote!(#unpack #code),
            None => code,
        }
    }

    fn whole_block(&mut self, mut body: Block) -> TokenStream {
        let [Stmt::Expr(Expr::Match(it), None)] = &mut body.stmts[..] else {
            self.block(&mut body);
            return body.into_token_stream();
        };
        // No type here is inferred from another arm, so those that cannot run can go. Otherwise
        // the code would grow with the square of the number of variants.
        let scrutinee = self.expr(&mut it.expr);
        let mut matches = self.arms(it, scrutinee).1.into_iter();
        (it.arms).retain(|_| matches.next().is_some_and(|it| it > Matches::Never));
        it.arms.push(parse_quote!(_ => ::core::unreachable!()));
        body.into_token_stream()
    }

    /// A statement that matches the view with `pat`, unless `code` uses none of its variables.
    fn unpack(&mut self, pat: &Pat, code: &TokenStream) -> Option<TokenStream> {
        let variables = bindings(pat);
        let text = (!variables.is_empty()).then(|| code.to_string())?;
        let is_used = |variable: &&syn::Ident| {
            let name = variable.unraw().to_string();
            text.contains(&name) && words(&text).any(|word| word == name)
        };
        if !variables.iter().any(is_used) {
            return None;
        }
        self.needs_view = true;
        let (view, support) = (names::view(), names::support(Span::call_site()));
        Some(quote!(let (#pat) = #view else { #support::unreachable() };))
    }
}
