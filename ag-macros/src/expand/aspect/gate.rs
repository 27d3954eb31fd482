//! The bounds on the user's types, stated so that one mistake gets one message.

use super::{Argument, Expansion, timeless};
use crate::expand::generated;
use crate::syntax::{Passing, Shape};
use proc_macro2::{Span, TokenStream};
use syn::Type;

/// Names types so that, if one of some checks fails, they become the compiler's error type. It
/// reports nothing further about that, so a mistake gets one message, and that one is ours.
pub(super) struct Gate {
    pub(super) plumbing: TokenStream,
    /// `[(); checks]`, or an alias of it.
    checks: TokenStream,
}

impl Gate {
    pub(super) fn pass(&self, ty: impl quote::ToTokens) -> TokenStream {
        let Self { plumbing, checks } = self;
        code!(#plumbing::check::Checked<#checks, #ty>)
    }
}

impl Expansion<'_> {
    /// The checks that the parameters must pass.
    pub(super) fn parameter_checks(&self) -> Vec<Check> {
        let check = |argument: Argument| match argument.passing() {
            Passing::Str => Vec::new(),
            Passing::Slice(ty) | Passing::Value(ty) => Check::parts(ty, "Parameter"),
            Passing::Reference(ty) if Shape::of(ty).is_plain() => Check::parts(ty, "LentParameter"),
            Passing::Reference(ty) => Check::parts(ty, "Parameter"),
        };
        self.arguments().into_iter().flat_map(check).collect()
    }

    /// A gate for use in the hidden block.
    pub(super) fn gate(&mut self, checks: &[Check]) -> Gate {
        let (name, Gate { plumbing, checks }) = (self.name("Checks"), gate(code!(__ag), checks));
        self.add_item(code!(type #name = #checks;));
        Gate {
            plumbing,
            checks: code!(#name),
        }
    }

    /// The same gate, for use in the user's trait.
    pub(super) fn outer_gate(&self, checks: &[Check]) -> Gate {
        let runtime = &self.scope.runtime;
        gate(code!(#runtime::plumbing), checks)
    }
}

fn gate(plumbing: TokenStream, checks: &[Check]) -> Gate {
    let checks = checks.iter().map(|check| check.constant(&plumbing));
    let checks = code!([(); 0 #(+ #checks)*]);
    Gate { plumbing, checks }
}

/// That a type of the user's has a trait of `plumbing::check`.
pub(super) struct Check {
    ty: Type,
    bound: &'static str,
}

impl Check {
    pub(super) fn whole(ty: &Type, bound: &'static str) -> Self {
        Self {
            ty: ty.clone(),
            bound,
        }
    }

    /// Zero, or a compile error.
    pub(super) fn constant(&self, plumbing: &TokenStream) -> TokenStream {
        let (ty, bound) = (timeless(&self.ty), generated(self.bound, Span::call_site()));
        code!(<#ty as #plumbing::check::#bound>::OK)
    }

    /// That the handles in `ty` are such, and that the rest has `bound`.
    pub(super) fn parts(ty: &Type, bound: &'static str) -> Vec<Self> {
        let check = |leaf: &Shape<'_>| match leaf {
            Shape::Handle(ty) => Some(Self::whole(ty, "StoredById")),
            Shape::Plain(ty) => Some(Self::whole(ty, bound)),
            _ => None,
        };
        Shape::of(ty)
            .leaves()
            .into_iter()
            .filter_map(check)
            .collect()
    }
}
