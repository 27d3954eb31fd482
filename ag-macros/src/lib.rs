//! The procedural macros of `ag-runtime`. Depend on that crate instead.
//!
//! Each macro runs one way: `syntax` reads the user's tokens into a model, `check` reports what is
//! wrong with it, and `expand` writes code that calls the runtime. Expanding cannot fail.

mod check;
mod driver;
mod errors;
mod expand;
mod ordered;
mod syntax;

use proc_macro::TokenStream;

/// Makes a struct or enum `X` a node of a tree, with the handle `XRef<'t>`.
///
/// A struct's handle has a method for each field. An enum's has `view()`, which gives an
/// `XView<'t>` with the same variants.
///
/// | field | read as |
/// | --- | --- |
/// | a node type `Y`, or `Box<Y>` | `YRef<'t>` |
/// | `Option<F>`, `Vec<F>` | `Option`, `List<'t, F>` |
/// | `String`; a number, `bool`, `char` | `&'t str`; the value |
/// | `#[token] field: T`, for any `T: Send + Sync + 'static` | `&'t T` |
/// | `#[position] field: T`, a token that only says where the node is in the source | `&'t T` |
///
/// `#[node(crate = path)]` says where `ag_runtime` is, if it is not a direct dependency.
#[proc_macro_derive(Node, attributes(node, token, position))]
pub fn derive_node(item: TokenStream) -> TokenStream {
    driver::node(item.into()).into()
}

/// Turns the marked methods of an `impl` or a trait into attributes and equations.
///
/// | form | its attributes belong to |
/// | --- | --- |
/// | `#[aspect] impl XRef<'_>` | `X` |
/// | `#[aspect] trait Name<'t>` | every node |
/// | `#[aspect(extends = XRef)] trait Name<'t>` | `X`, which may come from another crate |
///
/// Unmarked methods stay ordinary methods. `crate = path` says where `ag_runtime` is, if it is not
/// a direct dependency.
#[proc_macro_attribute]
pub fn aspect(options: TokenStream, item: TokenStream) -> TokenStream {
    driver::aspect(options.into(), item.into()).into()
}

/// Finds a fixed order for the attributes of an inline module, and adds `evaluate`, `Evaluation`
/// and `SCHEDULE` to it. A cycle or a missing equation is then a compile error.
///
/// | option | meaning |
/// | --- | --- |
/// | `root = X` | the node type that `evaluate` takes |
/// | `inherits = [a, b]` | inherited attributes that the root takes from a larger tree |
/// | `augment = [X::a -> X::b]` | on every `X`, `a` is computed before `b` |
/// | `budget = 1000` | how many such dependencies the search may try |
/// | `crate = path` | where `ag_runtime` is |
#[proc_macro_attribute]
pub fn ordered(options: TokenStream, item: TokenStream) -> TokenStream {
    ordered::expand(options.into(), item.into()).into()
}

/// An aspect removes its markers, so these macros run only where one has strayed. They also give
/// each marker a page in the docs, and a place in the compiler's suggestions.
macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        ///
        /// It goes on a method in an [`#[aspect]`](macro@aspect).
        #[proc_macro_attribute]
        pub fn $name(_options: TokenStream, item: TokenStream) -> TokenStream {
            driver::stray_marker(stringify!($name), item.into()).into()
        }
    )*};
}

markers! {
    /// Declares a synthesized attribute, which its body computes once for each node and arguments.
    ///
    /// Options: `by_ref` lends the value, `uncached` stores none, and `open` admits equations.
    syn_attr

    /// Declares an inherited attribute in a trait. With `child = ...`, it gives an equation.
    ///
    /// A declaration takes `by_ref` and `uncached`. An equation takes `child = name`, `[a, b]` or
    /// `_`, `index = parameter` and `on = PATTERN`.
    inh

    /// Declares a collection, which gathers the items of `#[contributes]` in document order.
    ///
    /// `op = function` adds an item. Also `item = T`, `root = X`, `strategy = ...` and `by_ref`.
    coll

    /// Gives an item to a collection: `#[contributes(XRef::collection, to = ..., when = ...)]`.
    ///
    /// It also takes `on = PATTERN`. Without `to`, the nearest `X` at or above the node gets it.
    contributes

    /// Lets an attribute depend on itself: `#[circular(bottom = value)]` is a least fixed point.
    circular

    /// Makes an attribute's value new nodes: the body builds plain ones, and callers get handles.
    ///
    /// `contributes = [XRef::collection]` lists the collections that see the new nodes.
    higher_order

    /// Gives an equation for the open attribute of the same name, perhaps only `on = PATTERN`.
    eq

    /// Wraps the equation that would have applied, which the body calls as `refined(...)`.
    ///
    /// Options: `on = PATTERN`, `layer = N`, and for an inherited attribute `child` and `index`.
    refine

    /// Declares a translation of the node, which answers for the open attributes that it lacks.
    ///
    /// It takes `on = PATTERN`.
    forward

    /// Gives a rule that replaces its node by returning `Some`, perhaps only `on = PATTERN`.
    rewrite

    /// Evaluates an attribute through decorators: `#[decorate(outer, inner(argument))]`.
    decorate
}
