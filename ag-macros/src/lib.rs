//! The procedural macros of `ag-runtime`. Depend on that crate instead.
//!
//! Each macro runs one way: `syntax` reads the user's tokens into a model, `check` reports what is
//! wrong with it, and `expand` writes code that calls the runtime. Expanding cannot fail.
//!
//! The pages in `docs` define their links for a reader of the repository. `links.md` comes before
//! each, and so replaces those with links for rustdoc.

mod bridge;
mod check;
mod driver;
mod errors;
mod expand;
mod options;
mod ordered;
mod syntax;
mod tool;

use proc_macro::TokenStream;

#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/node.md")]
#[proc_macro_derive(Node, attributes(node, token, position, list))]
pub fn derive_node(item: TokenStream) -> TokenStream {
    driver::node(item.into()).into()
}

#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/token.md")]
#[proc_macro_derive(Token, attributes(token))]
pub fn derive_token(item: TokenStream) -> TokenStream {
    driver::token(item.into()).into()
}

#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/value.md")]
#[proc_macro_derive(Value, attributes(value))]
pub fn derive_value(item: TokenStream) -> TokenStream {
    driver::value_type(item.into()).into()
}

// Users see this page one folder down, in `ag_runtime::bridge`.
/// [parser-libraries]: ../manual/parser_libraries/index.html
/// [reference#finding-the-library]: ../manual/reference/index.html#finding-the-library
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/from_syntax.md")]
#[proc_macro_derive(FromSyntax, attributes(syntax))]
pub fn derive_from_syntax(item: TokenStream) -> TokenStream {
    bridge::expand(item.into()).into()
}

#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/aspect.md")]
#[proc_macro_attribute]
pub fn aspect(options: TokenStream, item: TokenStream) -> TokenStream {
    driver::aspect(options.into(), item.into()).into()
}

#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/ordered.md")]
#[proc_macro_attribute]
pub fn ordered(options: TokenStream, item: TokenStream) -> TokenStream {
    ordered::expand(options.into(), item.into()).into()
}

/// An aspect removes its markers, so these macros run only where one has strayed. They also give
/// each marker a page in the docs, and a place in the compiler's suggestions.
macro_rules! markers {
    ($($name:ident),*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        ///
        /// It goes on a method in an [`#[aspect]`](macro@aspect).
        #[proc_macro_attribute]
        pub fn $name(_options: TokenStream, item: TokenStream) -> TokenStream {
            driver::stray_marker(stringify!($name), item.into()).into()
        }
    )*};
}

markers! {
    syn_attr, inh, coll, contributes, circular, higher_order, eq, refine, forward, rewrite, decorate
}
