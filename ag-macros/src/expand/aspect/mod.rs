//! `#[aspect]`.
//!
//! The user's code goes into the methods of a hidden trait, `__Bodies`, where `self` and `Self`
//! mean what they should. Each attribute becomes a row in a static array, and a method that asks
//! it. One registration for the aspect tells the runtime of them all.
//!
//! The editor gets only the methods that users call, with empty bodies, and the `sketch` of their code.

mod accessor;
mod body;
mod checks;
mod children;
mod collection;
mod common;
mod declaration;
mod decorate;
mod deferred;
mod description;
mod equation;
mod host;
mod link;
mod rules;
mod shadow;
mod site;
mod sketch;
mod values;

pub use sketch::sketches;

use super::runtime_path::runtime_path;
use super::{generated, timeless};
use crate::syntax::{
    Aspect, Method, Passing, Role, Sharing, handle_with, with_lifetime, with_self,
};
use common::{Common, Row};
use proc_macro2::{Span, TokenStream};
use std::collections::{BTreeSet, HashSet};
use syn::{Ident, Lifetime, Path, Type, parse_quote};

pub fn aspect(aspect: &Aspect) -> TokenStream {
    let scope = Scope::new(aspect);
    let mut output = Output::default();
    for (number, method) in aspect.methods().enumerate() {
        let mut expansion = Expansion {
            scope: &scope,
            method,
            number,
            row: Row::alone(number),
            output: &mut output,
        };
        match &method.role {
            Role::Declaration(declaration) => expansion.declaration(declaration),
            Role::Equation(equation) => expansion.equation(equation),
            Role::Contributions(contributions) => expansion.contributions(contributions),
            Role::Rewrite { on } => expansion.rewrite(on.as_deref()),
        }
    }
    scope.warn_of_shadows(&mut output);
    scope.register_lookalikes(&mut output);
    scope.assemble(output)
}

/// What all methods of an aspect share.
struct Scope<'a> {
    aspect: &'a Aspect,
    runtime: Path,
    /// The lifetime of the tree.
    tree: Lifetime,
    /// The type of `self` in the user's code.
    self_ty: Type,
    /// The names of its equations.
    equations: HashSet<&'a Ident>,
}

/// The pieces that methods expand to, by where they go.
#[derive(Default)]
struct Output {
    /// Statics, aliases and functions.
    items: TokenStream,
    /// The methods of `__Bodies`, without and with their code.
    body_signatures: TokenStream,
    bodies: TokenStream,
    /// The methods that handles get: as the user's trait declares them, and with their code.
    signatures: TokenStream,
    methods: TokenStream,
    /// The hidden methods that are called.
    hooks: BTreeSet<Ident>,
    /// Statements that use `registry`.
    registrations: Vec<TokenStream>,
    common: Common,
    /// The checks of the methods that use another's gate.
    repeated_checks: Vec<TokenStream>,
}

/// One marked method on its way to the [`Output`].
struct Expansion<'a> {
    scope: &'a Scope<'a>,
    method: &'a Method,
    /// Keeps its hidden names apart from those of the other methods.
    number: usize,
    /// Where a declaration stands in the tables.
    row: Row,
    output: &'a mut Output,
}

/// A parameter that callers pass.
struct Argument {
    name: Ident,
    /// With the lifetime of the tree in its handles, and none on an outermost reference.
    ty: Type,
}

impl Argument {
    fn passing(&self) -> Passing<'_> {
        Passing::of(&self.ty)
    }
}

impl<'a> Scope<'a> {
    fn new(aspect: &'a Aspect) -> Self {
        let (runtime, tree) = (runtime_path(aspect.krate.as_ref()), aspect.lifetime());
        let self_ty = match aspect.handle() {
            Some(handle) => handle_with(&handle, &tree),
            None => parse_quote!(#runtime::AnyRef<#tree>),
        };
        let equations = (aspect.methods()).filter(|it| matches!(it.role, Role::Equation(_)));
        Self {
            equations: equations.map(Method::ident).collect(),
            aspect,
            runtime,
            tree,
            self_ty,
        }
    }

    /// The path of the type of `self`, without its lifetime.
    fn handle(&self) -> Path {
        let runtime = &self.runtime;
        self.aspect
            .handle()
            .unwrap_or_else(|| parse_quote!(#runtime::AnyRef))
    }

    /// A type of the user's, as their code sees it.
    fn live(&self, ty: &Type) -> Type {
        with_lifetime(&with_self(ty, &self.self_ty), &self.tree)
    }

    /// The same in the signature of an accessor, which several types may share.
    fn public(&self, ty: &Type) -> Type {
        match self.aspect.sharing {
            Sharing::Alone => self.live(ty),
            Sharing::First | Sharing::Further => with_lifetime(ty, &self.tree),
        }
    }
}

/// The type `handle`, for any tree.
fn any_tree(handle: &Path) -> Type {
    handle_with(handle, &Lifetime::new("'_", Span::mixed_site()))
}

impl Expansion<'_> {
    /// A hidden name that is this method's own.
    fn name(&self, purpose: &str) -> Ident {
        self.name_in(self.number, purpose)
    }

    /// A hidden name of the method with this number.
    fn name_in(&self, number: usize, purpose: &str) -> Ident {
        generated(&format!("__{purpose}{number}"), self.method.ident().span())
    }

    /// The row of this declaration, or of one with layers.
    fn row_of(&self, number: usize) -> Row {
        match number == self.number {
            true => self.row,
            false => Row::alone(number),
        }
    }

    /// The runtime's attribute for the declaration with this number.
    fn attribute(&self, number: usize) -> TokenStream {
        let row = self.row_of(number);
        row.of(&self.name_in(row.first, "ATTRIBUTES"))
    }

    /// The last argument of `get_with` and its like. An optimized build gets a fast path for each
    /// attribute, with `function` inlined. A debug build gets one for all with the same types.
    fn inlinable(&self, number: usize, function: &Ident) -> TokenStream {
        let pointer = self.name_in(self.row_of(number).first, "Body");
        code! {
            #[cfg(debug_assertions)] (#function as #pointer),
            #[cfg(not(debug_assertions))] #function
        }
    }

    fn add_item(&mut self, item: TokenStream) {
        let cfgs = &self.method.attrs.cfgs;
        self.output.items.extend([match cfgs.is_empty() {
            true => item,
            false => code!(#(#cfgs)* #item),
        }]);
    }

    /// Runs `statements`, with `registry` in scope, before the first tree is made.
    fn register(&mut self, statements: TokenStream) {
        let cfgs = &self.method.attrs.cfgs;
        (self.output.registrations).push(code!(#(#cfgs)* { #statements }));
    }
}
