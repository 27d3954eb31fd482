//! The items that users see: `evaluate`, `Evaluation` and `SCHEDULE`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Evaluator;
use crate::ordered::catalog::{AttributeId, Catalog, TypeId};
use crate::ordered::names;
use crate::syntax::Host;

/// Without an `evaluator` there is a compile error, and the items have only to exist.
pub fn interface(catalog: &Catalog<'_>, root: TypeId, evaluator: Option<Evaluator>) -> TokenStream {
    let (node, argument) = (
        catalog.types[root].node,
        syn::Ident::new("root", names::node().span()),
    );
    let (body, items, schedule) = match evaluator {
        Some(it) => (quote!(#argument.__evaluate()), it.items, it.schedule),
        None => (
            quote!(::core::unreachable!("{:?}", #argument)),
            quote!(),
            String::new(),
        ),
    };
    let (vis, handle) = (&node.vis, node.handle());
    let evaluation = evaluation(catalog, root);
    // What `evaluate` computes is in use, though its method may never be called.
    let methods = catalog.synthesized(root).map(|id| {
        let name = catalog.attributes[id].ident();
        match catalog.attributes[id].definition.trait_name() {
            Some(host) => quote!(#host::#name),
            None => quote!(#handle::#name),
        }
    });
    quote! {
        #evaluation

        /// Computes the synthesized attributes of `root` by the fixed [`SCHEDULE`]. Nothing is
        /// stored in the tree.
        #[allow(dead_code)]
        #[must_use]
        #vis fn evaluate(#argument: #handle<'_>) -> Evaluation {
            #body
        }

        /// What [`evaluate`] does, as text: each type's visits, each production's work in them, and
        /// the dependencies that were added to find that order.
        #[allow(dead_code)]
        #vis const SCHEDULE: &str = #schedule;

        #[allow(unused, deprecated, unreachable_patterns, irrefutable_let_patterns)]
        #[allow(mismatched_lifetime_syntaxes)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            #items
            let _ = |#argument: #handle<'_>| { #(#methods(#argument);)* };
        };
    }
}

/// The fields of `Evaluation`. Of two attributes with one name, it has the one that a call gives.
pub fn results(catalog: &Catalog<'_>, root: TypeId) -> impl Iterator<Item = AttributeId> {
    let preferred =
        move |id: AttributeId| catalog.attributes_named(root, catalog.attributes[id].ident())[0];
    (catalog.synthesized(root)).filter(move |&id| preferred(id) == id)
}

fn evaluation(catalog: &Catalog<'_>, root: TypeId) -> TokenStream {
    let attributes: Vec<_> = results(catalog, root)
        .map(|id| &catalog.attributes[id])
        .collect();
    let names: Vec<_> = attributes.iter().map(|it| it.ident()).collect();
    let types: Vec<_> = attributes.iter().map(|it| it.ty()).collect();
    let texts = attributes.iter().map(|it| it.definition.method.name());
    let fields = attributes.iter().map(|it| {
        let (method, name, ty) = (it.definition.method, it.ident(), it.ty());
        let vis = match &it.definition.aspect.host {
            Host::Trait { vis, .. } => vis,
            Host::Impl { .. } => &method.function.vis,
        };
        let doc = format!("The attribute `{}`.", method.name());
        quote!(#[doc = #doc] #vis #name: #ty)
    });
    let vis = &catalog.types[root].node.vis;
    let (other, formatter) = (names::hidden("other"), names::hidden("formatter"));
    // With `for<'a>`, a bound that does not hold disables the `impl` and is no error.
    let implement = |path: TokenStream, methods: TokenStream| {
        quote! {
            #[automatically_derived]
            impl #path for Evaluation where #(for<'__any> #types: #path,)* { #methods }
        }
    };
    let impls = [
        implement(
            quote!(::core::clone::Clone),
            quote!(fn clone(&self) -> Self { Self { #(#names: ::core::clone::Clone::clone(&self.#names),)* } }),
        ),
        implement(
            quote!(::core::cmp::PartialEq),
            quote!(fn eq(&self, #other: &Self) -> bool { true #(&& self.#names == #other.#names)* }),
        ),
        implement(quote!(::core::cmp::Eq), quote!()),
        implement(
            quote!(::core::fmt::Debug),
            quote! {
                fn fmt(&self, #formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #formatter.debug_struct("Evaluation") #(.field(#texts, &self.#names))* .finish()
                }
            },
        ),
    ];
    quote! {
        /// The synthesized attributes of the root, as [`evaluate`] gives them.
        #[allow(dead_code)]
        #vis struct Evaluation { #(#fields,)* }

        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = { #(#impls)* };
    }
}
