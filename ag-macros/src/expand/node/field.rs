//! The types that stand for one field: in a row, in a view, in an edit.

use super::{Expansion, Slot};
use crate::expand::readable::Readable;
use crate::syntax::{FieldKind, last_segment};
use crate::tool::Tool;
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Type, parse_quote};

impl Expansion<'_> {
    /// The adapter of a field whose type alone does not say how to store it.
    pub(super) fn adapter(&self, slot: &Slot<'_>) -> Option<TokenStream> {
        let (node, runtime) = (self.node, &self.runtime);
        let field = code!(#runtime::plumbing::field);
        // What a parameter stands for knows nothing of this node's declarations.
        let declares = self.declares() && !node.mentions_a_parameter(&slot.loaded);
        let loaded = &self.generics.loaded;
        let declarer = if declares { code!(#loaded) } else { code!(()) };
        match (slot.field.is_list, is_option(&slot.loaded)) {
            (true, true) => Some(code!(#field::InOption<#field::AsList<#declarer>>)),
            (true, false) => Some(code!(#field::AsList<#declarer>)),
            (false, _) => declares.then(|| code!(#field::WithTokensOf<#declarer>)),
        }
    }

    /// The types that `#[node]` declares, but for parameters.
    pub(super) fn declared_tokens(&self) -> impl Iterator<Item = &(Type, FieldKind)> {
        let declared = self.node.options.declared.iter();
        declared.filter(|(ty, _)| !self.node.mentions_a_parameter(ty))
    }

    /// A constant that is zero, or a mistake in the field's type. A generic one is left to rustc.
    pub(super) fn check(&self, slot: &Slot<'_>) -> TokenStream {
        let (runtime, ty) = (&self.runtime, &slot.loaded);
        let (field, adapter) = (code!(#runtime::plumbing::field), self.adapter(slot));
        let has_generic_adapter = !slot.is_token() && self.node.is_generic() && self.declares();
        if self.node.mentions_a_parameter(ty) || has_generic_adapter {
            code!(0)
        } else if slot.is_token() {
            code!(<#ty as #field::Token>::OK)
        } else if slot.field.is_list {
            code!(<#ty as #field::ListField<#adapter>>::OK)
        } else {
            code!(<#ty as #field::PlainField<#adapter>>::OK)
        }
    }

    fn declares(&self) -> bool {
        self.declared_tokens().next().is_some()
    }

    /// The `Field` that a slot without a token is stored as, where `ty` is its own type.
    fn as_field(&self, slot: &Slot<'_>, ty: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        match self.adapter(slot) {
            Some(adapter) => code!(<#adapter as #runtime::plumbing::field::Adapter<#ty>>::Static),
            None => ty,
        }
    }

    /// That `Field`, within the hidden block.
    pub(super) fn field_type(&self, slot: &Slot<'_>) -> TokenStream {
        self.as_field(slot, slot.checked())
    }

    /// What the user reads: in the view of an enum, or from the accessor of a struct.
    pub(super) fn read_type(&self, slot: &Slot<'_>) -> TokenStream {
        let (runtime, ty) = (&self.runtime, &slot.loaded);
        match slot.field.kind {
            FieldKind::Plain => {
                if let Some(readable) = self.readable_type(slot) {
                    return readable;
                }
                let (check, span) = (self.check(slot), ty.span());
                let read = match self.node.is_enum {
                    true => code_at!(span=> Read),
                    false => code_at!(span=> Whole),
                };
                // Rustdoc shows a sum as `_`, and a path in full.
                if self.adapter(slot).is_none() {
                    return code_at!(span=> #runtime::plumbing::field::#read<'t, #ty, { 0 + #check }>);
                }
                let checked = code!(#runtime::plumbing::check::Checked<[(); 0 + #check], #ty>);
                let field = self.as_field(slot, checked);
                code_at!(span=> #runtime::plumbing::field::#read<'t, #field, 0>)
            }
            FieldKind::Position if self.node.is_enum => code!(#runtime::Position<'t, #ty>),
            FieldKind::Token | FieldKind::Position => code!(&'t #ty),
        }
    }

    fn readable_type(&self, slot: &Slot<'_>) -> Option<TokenStream> {
        if Tool::current() == Tool::Compiler {
            return None;
        }
        let readable = Readable {
            runtime: &self.runtime,
            tree: &parse_quote!('t),
            declared: self.declared_tokens().collect(),
            own: (!self.node.is_generic()).then_some((&self.node.ident, &self.handle)),
        };
        match slot.field.is_list {
            true => readable.marked_list(&slot.loaded),
            false => readable.field(&slot.loaded, !self.node.is_enum),
        }
    }

    /// Reads `stored`, a reference to the slot's part of a row.
    pub(super) fn read(&self, slot: &Slot<'_>, stored: TokenStream) -> TokenStream {
        let (field, number) = (self.field_type(slot), slot.number);
        match (slot.field.kind, self.node.is_enum) {
            (FieldKind::Plain, true) => code!(<#field as __ag::Field>::read(#stored, self.0)),
            (FieldKind::Plain, false) => code!(__ag::read_whole::<#field>(#stored, self.0)),
            (FieldKind::Position, true) => code!(__ag::position(#stored, self.0, #number)),
            _ => code!(&(#stored).0),
        }
    }

    /// The second argument of the field's `FieldId`.
    pub(super) fn edited_type(&self, slot: &Slot<'_>) -> TokenStream {
        let ty = &slot.loaded;
        match self.adapter(slot) {
            _ if slot.is_token() => code!(__ag::Token<#ty>),
            Some(adapter) => code!(__ag::field::Adapted<#adapter, #ty>),
            None => code!(#ty),
        }
    }
}

impl Slot<'_> {
    /// The field's type in a tree, or the compiler's error type if a check has failed.
    pub(super) fn checked(&self) -> TokenStream {
        let ty = &self.loaded;
        code!(__Checked<#ty>)
    }
}

fn is_option(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|(name, arguments)| name == "Option" && arguments.len() == 1)
}
