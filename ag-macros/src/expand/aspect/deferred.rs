//! `uncached` attributes whose value borrows. The runtime's half is `grammar::deferred`.

use super::Expansion;
use super::values::packed_pattern;
use crate::expand::gate::Gate;
use crate::syntax::with_lifetime;
use proc_macro2::{Span, TokenStream};
use syn::Lifetime;

impl Expansion<'_> {
    /// The type that the runtime knows the method's value by.
    pub(super) fn given_type(&self, gate: &Gate) -> TokenStream {
        if !self.method.borrows() {
            return gate.stored(&self.output_type());
        }
        let (plumbing, params) = (&gate.plumbing, gate.params(&self.arguments()));
        let tree = Lifetime::new("'__tree", Span::mixed_site());
        let output = with_lifetime(&self.output_type(), &tree);
        code! {
            #plumbing::Deferred<
                for<#tree, '__call> fn(
                    #plumbing::AnyRef<#tree>,
                    <#params as #plumbing::Params>::Ref<'__call>,
                    #plumbing::Asker,
                ) -> #output
            >
        }
    }

    /// Gives the runtime what `call` computes from `node`, the arguments and `asker`.
    pub(super) fn give(&self, gate: &Gate, site: &TokenStream, call: TokenStream) -> TokenStream {
        if !self.method.borrows() {
            return gate.store(&self.output_type(), call);
        }
        let (ty, pattern) = (self.given_type(gate), packed_pattern(&self.arguments()));
        code!({
            let _ = #pattern;
            <#ty>::new(#site, node, asker, |node, #pattern, asker| #call)
        })
    }

    /// Runs the equation that `deferred` has, with `arguments`, a variable.
    pub(super) fn run_deferred(&self, gate: &Gate, deferred: TokenStream) -> TokenStream {
        let params = gate.params(&self.arguments());
        code! {
            #deferred.run::<#params, _>(node, arguments, |equation, node, asker| equation(node, arguments, asker))
        }
    }

    /// The function by which inspection sees the value.
    pub(super) fn show_deferred(&self, gate: &Gate) -> Option<TokenStream> {
        self.method.borrows().then(|| {
            let output = with_lifetime(
                &self.output_type(),
                &Lifetime::new("'_", Span::mixed_site()),
            );
            let value = self.run_deferred(gate, code!(deferred));
            code!(|deferred, node, arguments| {
                let text = __ag::probe!(#output, TEXT)(&#value);
                deferred.shown_as(text)
            })
        })
    }
}
