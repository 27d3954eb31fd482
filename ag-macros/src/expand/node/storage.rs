//! A node as a row of its table, and as a field of other nodes.

use super::Expansion;
use crate::syntax::FieldKind;
use proc_macro2::TokenStream;

impl Expansion<'_> {
    pub(super) fn storage(&self) -> TokenStream {
        let Self {
            runtime,
            handle,
            generics,
            ..
        } = self;
        let super::Generics {
            loaded,
            parameters,
            arguments,
            bounds,
            ..
        } = generics;
        let (checks, row, schema) = (self.checks(), self.row(), self.schema());
        let declared = self
            .declared_tokens()
            .map(|(ty, kind)| self.declared_token(ty, *kind));
        let node_type = if self.node.is_generic() {
            code! {
                static INSTANCES: __ag::Instances = __ag::Instances::new();
                INSTANCES.get::<Self>(|| const { #schema })
            }
        } else {
            code! {
                static TYPE: __ag::TypeOf<__Row> = __ag::TypeOf::new(const { #schema });
                &TYPE
            }
        };
        code! {
            #checks
            #row
            #(#declared)*

            #[doc(hidden)]
            impl<#parameters> __ag::Load for #loaded #bounds {
                type Row = __Row<#arguments>;
                #[inline]
                fn node_type() -> &'static __ag::TypeOf<__Row<#arguments>> {
                    #node_type
                }
            }

            impl<#parameters> #runtime::Node for #loaded #bounds {
                type Ref<'t> = #handle<'t, #arguments>;
            }

            #[doc(hidden)]
            impl<#parameters> __ag::Field for #loaded #bounds {
                type Stored = __ag::Child<Self>;
                type Read<'t> = #handle<'t, #arguments>;
                type Whole<'t> = #handle<'t, #arguments>;
                const KIND: __ag::FieldKind =
                    __ag::FieldKind::one(|| <Self as __ag::Load>::node_type());
                #[inline]
                fn read<'t>(
                    stored: &'t __ag::Child<Self>,
                    near: #runtime::AnyRef<'t>,
                ) -> #handle<'t, #arguments> {
                    __ag::read_child(stored, near)
                }
            }
        }
    }

    /// An alias through which a field's type passes the checks of all fields.
    fn checks(&self) -> TokenStream {
        let (tokens, plain): (Vec<_>, Vec<_>) = self.slots().partition(|slot| slot.is_token());
        let [tokens, plain] = [tokens, plain].map(|it| it.into_iter().map(|it| self.check(it)));
        let declared = self.declared_tokens().map(|(ty, _)| ty);
        code! {
            type __Tokens = [(); 0 #(+ #tokens)* #(+ <#declared as __ag::field::DeclaredToken>::OK)*];
            type __Checks = [__Tokens; 0 #(+ #plain)*];
            type __Checked<__T> = __ag::check::Checked<__Checks, __T>;
        }
    }

    /// Lets a type of any crate be a part of this node's fields.
    fn declared_token(&self, ty: &syn::Type, kind: FieldKind) -> TokenStream {
        let super::Generics {
            loaded,
            parameters,
            bounds,
            ..
        } = &self.generics;
        let (runtime, is_position) = (&self.runtime, kind == FieldKind::Position);
        let checked =
            code!(__ag::check::Checked<[(); <#ty as __ag::field::DeclaredToken>::OK], #ty>);
        let declared = code!(__ag::field::Declared<#checked, #is_position>);
        code! {
            #[doc(hidden)]
            impl<#parameters> __ag::Source<#loaded> for #ty #bounds {
                type Static = #declared;
                #[inline]
                fn store(self, _: &mut __ag::Loader<'_>, _: __ag::Link) -> __ag::Typed<#declared> {
                    __ag::Typed(self)
                }
                fn copy<'t>(
                    stored: &__ag::Typed<#declared>,
                    near: #runtime::AnyRef<'t>,
                    _: impl __ag::Copier<'t>,
                ) -> Self {
                    __ag::copy_typed(stored, near)
                }
            }
        }
    }

    fn row(&self) -> TokenStream {
        let super::Generics {
            parameters,
            arguments,
            bounds,
            ..
        } = &self.generics;
        let layouts = self.cases.iter().map(|case| {
            let types = case.slots.iter().map(|slot| {
                let (checked, field) = (slot.checked(), self.field_type(slot));
                match slot.is_token() {
                    true => code!(__ag::Token<#checked>),
                    false => code!(<#field as __ag::Field>::Stored),
                }
            });
            let name = case.variant.ident.as_ref().map(crate::expand::quiet);
            code!(#name(#(#types),*))
        });
        let definition = if self.node.is_enum {
            code!(pub enum __Row<#parameters> #bounds { #(#layouts),* })
        } else {
            code!(pub struct __Row<#parameters> #(#layouts)* #bounds;)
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

            impl<#parameters> __ag::Row for __Row<#arguments> #bounds {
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
}
