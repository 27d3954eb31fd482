//! Ties an equation or a contribution to its attribute. The runtime's half is `plumbing::link`.

use super::{Expansion, any_tree, timeless};
use crate::expand::{attribute_hook, quiet};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Ident, Path, Type, parse_quote};

impl Expansion<'_> {
    /// The `Declared` for the attribute `name` of `handle`, which the trait `kind` checks.
    pub(super) fn find(&mut self, kind: TokenStream, handle: &Path, name: &Ident) -> TokenStream {
        let handle = &handle_in_a_body(handle);
        let method = code!(<#handle>::#name);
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
        handle: &Type,
        method: TokenStream,
        hook: Ident,
        name: &Ident,
    ) -> TokenStream {
        let found = Ident::new("__found", name.span());
        let timeless = timeless(handle);
        let code = code!({
            let (_, #found) = (#method, __ag::stand_in::<#timeless>().#hook());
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

/// A name without `Ref` may be that of the node. Without a lifetime it is a type either way, so the
/// one message is ours.
pub(super) fn handle_in_a_body(handle: &Path) -> Type {
    let mut path = handle.clone();
    match path.segments.last_mut() {
        Some(last) if !last.ident.to_string().ends_with("Ref") && last.arguments.is_none() => {
            last.ident = quiet(&last.ident);
            parse_quote!(__ag::check::Checked<[(); <#path as __ag::check::Receiver>::OK], #path>)
        }
        _ => any_tree(handle),
    }
}
