//! Ties an equation or a contribution to its attribute. The runtime's half is `plumbing::link`.

use super::Expansion;
use crate::expand::attribute_hook;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Ident, Path};

impl Expansion<'_> {
    /// The `Declared` for the attribute `name` of `handle`, which the trait `kind` checks.
    pub(super) fn find(&mut self, kind: TokenStream, handle: &Path, name: &Ident) -> TokenStream {
        let method = code!(<#handle<'_>>::#name);
        self.look_up(
            code!(__ag::#kind::find),
            handle,
            method,
            attribute_hook(name),
            name,
        )
    }

    /// Passes what the `hook` of `handle` gives to `check`, whose failure is reported at `name`.
    ///
    /// If there is no such `method` either, the compiler says so first, and suggests a similar name
    /// or an import. The pair then has the error type, which silences `check`.
    pub(super) fn look_up(
        &mut self,
        check: TokenStream,
        handle: &Path,
        method: TokenStream,
        hook: Ident,
        name: &Ident,
    ) -> TokenStream {
        let found = Ident::new("__found", name.span());
        let code = code!({
            let (_, #found) = (#method, __ag::stand_in::<#handle<'static>>().#hook());
            #check(#found)
        });
        self.output.hooks.insert(hook);
        code
    }

    /// Gives `rule` if the type that `expected` is a `PhantomData` of is `given`. Otherwise the
    /// message of the trait `agreement` underlines `given`.
    pub(super) fn agree(
        agreement: TokenStream,
        expected: TokenStream,
        given: TokenStream,
        rule: TokenStream,
    ) -> TokenStream {
        let mut spans = given.clone().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        let last = spans.last().unwrap_or(first);
        let (tuple, field) = (Ident::new("__expected", first), quote_spanned!(last=> .0));
        code!({
            let #tuple = (#expected,);
            __ag::#agreement::<#given, _, _>::agree(#tuple #field, #rule)
        })
    }
}
