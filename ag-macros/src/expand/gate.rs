//! The bounds on the user's types, stated so that one mistake gets one message.

use super::{generated, timeless};
use crate::syntax::Shape;
use proc_macro2::{Span, TokenStream};
use syn::{Ident, Type};

/// Names types so that, if one of some checks fails, they become the compiler's error type. It
/// reports nothing further about that, so a mistake gets one message, and that one is ours.
pub(super) struct Gate {
    pub(super) plumbing: TokenStream,
    /// `[(); checks]`, or an alias of it.
    checks: TokenStream,
}

impl Gate {
    pub(super) fn new(plumbing: TokenStream, checks: &[Check]) -> Self {
        let sum = Check::sum(checks, &plumbing);
        let checks = code!([(); #sum]);
        Self { plumbing, checks }
    }

    /// A gate whose checks are written once, in the type alias `name`.
    pub(super) fn named(plumbing: TokenStream, name: &Ident) -> Self {
        let checks = code!(#name);
        Self { plumbing, checks }
    }

    pub(super) fn pass(&self, ty: impl quote::ToTokens) -> TokenStream {
        let Self { plumbing, checks } = self;
        code!(#plumbing::check::Checked<#checks, #ty>)
    }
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

    /// Zero, or an error for each that fails.
    pub(super) fn sum(checks: &[Self], plumbing: &TokenStream) -> TokenStream {
        let constants = checks.iter().map(|check| check.constant(plumbing));
        code!(0 #(+ #constants)*)
    }

    /// That the handles in `ty` are such, and that the rest has `bound`.
    pub(super) fn parts(ty: &Type, bound: &'static str) -> Vec<Self> {
        let mut checks = Vec::new();
        for part in Shape::of(ty).parts() {
            match part {
                Shape::Plain(ty) => checks.push(Self::whole(ty, bound)),
                Shape::Handle(ty) => {
                    checks.push(Self::whole(ty, "StoredById"));
                    // The stored form of a derived value has these where the type has.
                    if !part.is_surely_a_handle() && matches!(bound, "Parameter" | "Iterated") {
                        checks.push(Self::whole(ty, bound));
                    }
                }
                Shape::Table(table) if table.is_sorted => {
                    checks.push(Self::whole(table.key, "SortedKey"));
                }
                Shape::Table(table) => checks.push(Self::whole(table.key, "HashedKey")),
                _ => {}
            }
        }
        checks
    }
}
