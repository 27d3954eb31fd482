//! A node as a row of its table: its layout, its schema, and the ways in and out.

use super::{Expansion, Slot};
use crate::expand::describe;
use crate::syntax::FieldKind;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;

impl Expansion<'_> {
    pub(super) fn storage(&self) -> TokenStream {
        let Self {
            runtime, handle, ..
        } = self;
        let ident = &self.node.ident;
        let checks = self.checks();
        let (row, schema) = (self.row(), self.schema());
        let stores = self.cases.iter().map(|case| {
            let pattern = case.build(code!(Self), |slot| {
                let variable = &slot.variable;
                code!(#variable)
            });
            let (suffix, fields) = (&case.suffix, case.slots.iter().map(store));
            code!(#pattern => __Row #suffix(#(#fields),*))
        });
        let copies = self.cases.iter().map(|case| {
            let (pattern, value) = (case.row_pattern(), case.build(code!(Self), copy));
            code!(#pattern => #value)
        });
        code! {
            #checks
            #row
            static __TYPE: __ag::TypeOf<__Row> = __ag::TypeOf::new(#schema);

            impl __ag::Load for #ident {
                type Row = __Row;
                #[inline(always)]
                fn node_type() -> &'static __ag::TypeOf<__Row> {
                    &__TYPE
                }
                #[inline]
                fn into_row(self, loader: &mut __ag::Loader<'_>, key: __ag::NodeKey) -> __Row {
                    match self { #(#stores,)* }
                }
            }

            impl #runtime::Node for #ident {
                type Ref<'t> = #handle<'t>;
                #[inline]
                fn __copy<'t>(node: #runtime::AnyRef<'t>, copier: impl __ag::Copier<'t>) -> Self {
                    match __ag::row_to_copy::<Self>(node) { #(#copies,)* }
                }
            }

            __ag::node_field!(#ident);
        }
    }

    /// Aliases of the types of the fields, which pass through their checks.
    fn checks(&self) -> TokenStream {
        let (tokens, plain): (Vec<_>, Vec<_>) = self.slots().partition(|slot| slot.is_token());
        let [tokens, plain] =
            [tokens, plain].map(|slots| slots.into_iter().map(|slot| &slot.field.ty));
        let (names, types) = (
            self.slots().map(Slot::checked),
            self.slots().map(|slot| &slot.field.ty),
        );
        code! {
            type __Tokens = [(); 0 #(+ <#tokens as __ag::check::Token>::OK)*];
            type __Checks = [__Tokens; 0 #(+ <#plain as __ag::check::PlainField>::OK)*];
            #(type #names = __ag::check::Checked<__Checks, #types>;)*
        }
    }

    fn row(&self) -> TokenStream {
        let layouts = self.cases.iter().map(|case| {
            let types = case.slots.iter().map(|slot| match slot.checked() {
                checked if slot.is_token() => code!(__ag::Token<#checked>),
                checked => code!(<#checked as __ag::Field>::Stored),
            });
            let name = case.variant.ident.as_ref().map(crate::expand::quiet);
            code!(#name(#(#types),*))
        });
        let definition = if self.node.is_enum {
            code!(pub enum __Row { #(#layouts),* })
        } else {
            code!(pub struct __Row #(#layouts)*;)
        };
        let variants = self.cases.iter().enumerate().map(|(place, case)| {
            let suffix = &case.suffix;
            code!(__Row #suffix(..) => #place)
        });
        let fields = self.cases.iter().flat_map(|case| {
            case.slots.iter().enumerate().map(|(place, slot)| {
                let (suffix, number, index) = (&case.suffix, slot.number, syn::Index::from(place));
                code! {
                    (__Row #suffix { #index: field, .. }, #number) =>
                        ::core::option::Option::Some(field),
                }
            })
        });
        let field = code!(match (self, number) { #(#fields)* _ => ::core::option::Option::None });
        code! {
            #definition

            impl __ag::Row for __Row {
                fn variant(&self) -> ::core::primitive::usize {
                    match self { #(#variants,)* }
                }
                fn field(&self, number: ::core::primitive::u16)
                    -> ::core::option::Option<&dyn __ag::Stored>
                {
                    #field
                }
                fn field_mut(&mut self, number: ::core::primitive::u16)
                    -> ::core::option::Option<&mut dyn __ag::Stored>
                {
                    #field
                }
            }
        }
    }

    fn schema(&self) -> TokenStream {
        let node = self.node;
        let (name, is_enum) = (node.ident.unraw().to_string(), node.is_enum);
        let (doc, place) = (
            describe::doc(&node.attrs.docs),
            describe::place(node.ident.span()),
        );
        let variants = self.cases.iter().map(|case| {
            let name = case
                .variant
                .ident
                .as_ref()
                .unwrap_or(&node.ident)
                .unraw()
                .to_string();
            let (first, end) = (case.first, case.first + case.slots.len() as u16);
            code!(__ag::Variant { name: #name, fields: #first..#end })
        });
        let fields = self.slots().map(|slot| {
            let (field, checked) = (slot.field, slot.checked());
            let (name, doc) = (field.name(), describe::doc(&field.attrs.docs));
            let type_name = describe::text(&field.ty);
            let kind = match field.kind {
                FieldKind::Plain => code!(<#checked as __ag::Field>::KIND),
                FieldKind::Token => code!(__ag::FieldKind::Token(__ag::abilities!(#checked))),
                FieldKind::Position => code!(__ag::FieldKind::Position(__ag::abilities!(#checked))),
            };
            code!(__ag::FieldInfo { name: #name, doc: #doc, type_name: #type_name, kind: #kind })
        });
        code! {
            __ag::Schema {
                name: #name,
                doc: #doc,
                place: #place,
                is_enum: #is_enum,
                variants: &[#(#variants),*],
                fields: &[#(#fields),*],
            }
        }
    }
}

fn store(slot: &Slot<'_>) -> TokenStream {
    let (checked, variable, number) = (slot.checked(), &slot.variable, slot.number);
    if slot.is_token() {
        code!(__ag::Token(#variable))
    } else {
        code!(<#checked as __ag::Field>::store(#variable, loader, __ag::Link::field(key, #number)))
    }
}

fn copy(slot: &Slot<'_>) -> TokenStream {
    let (checked, variable, number) = (slot.checked(), &slot.variable, slot.number);
    if slot.is_token() {
        code!(__ag::copy_token(#variable, __ag::probe!(#checked, CLONE), node, #number))
    } else {
        code!(<#checked as __ag::Field>::copy(#variable, node, copier))
    }
}
