//! `XRef`.

use super::{Case, Expansion, Slot};
use crate::expand::{child_hook, generated, quiet};
use crate::syntax::PassedOn;
use crate::tool::Tool;
use heck::ToShoutySnakeCase;
use proc_macro2::{Span, TokenStream};
use std::collections::HashSet;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Ident, Visibility};

impl Expansion<'_> {
    pub(super) fn handle_type(&self) -> TokenStream {
        let Self {
            runtime, handle, ..
        } = self;
        let (vis, declared) = (&self.node.vis, &self.generics.declared);
        let doc = format!("The handle of a [`{}`] in a tree.", self.node.ident.unraw());
        let types = self.node.generics.type_params().map(|it| &it.ident);
        let phantom = (self.node.is_generic())
            .then(|| code!(::core::marker::PhantomData<fn() -> (#(#types,)*)>));
        let copy = self.copy_impls(handle, &TokenStream::new());
        code! {
            #[doc = #doc]
            #vis struct #handle<'t, #declared>(#runtime::AnyRef<'t>, #phantom);
            #copy
        }
    }

    /// A derive would demand these traits of the parameters too.
    pub(super) fn copy_impls(&self, name: &Ident, bounds: &TokenStream) -> TokenStream {
        let (header, arguments) = (self.generics.with_tree(), &self.generics.arguments);
        code! {
            #[automatically_derived]
            impl #header ::core::clone::Clone for #name<'t, #arguments> #bounds {
                #[inline]
                fn clone(&self) -> Self {
                    *self
                }
            }
            #[automatically_derived]
            impl #header ::core::marker::Copy for #name<'t, #arguments> #bounds {}
        }
    }

    pub(super) fn handle_impls(&self) -> TokenStream {
        let Self {
            runtime,
            handle,
            generics,
            ..
        } = self;
        let (header, loaded, bounds) = (generics.with_tree(), &generics.loaded, &generics.bounds);
        let arguments = &generics.arguments;
        let handle = code!(#handle<'t, #arguments>);
        let constants = self.field_constants();
        let (readers, viewed) = if self.node.is_enum {
            (self.view_method(), Some(self.viewed_impl()))
        } else {
            (self.slots().map(|slot| self.accessor(slot)).collect(), None)
        };
        let phantom = (self.node.is_generic()).then(|| code!(::core::marker::PhantomData));
        let order = self.node.options.ord.then(|| self.order_impls(&handle));
        code! {
            impl #header #handle #bounds {
                #constants
                #readers
            }

            #viewed
            #order

            impl #header __ag::Handle<'t> for #handle #bounds {
                type Node = #loaded;
                type Id = #runtime::Id<#loaded>;
                #[inline]
                fn __wrap(node: #runtime::AnyRef<'t>) -> Self {
                    Self(node, #phantom)
                }
                #[inline]
                fn __unwrap(handle: Self) -> #runtime::AnyRef<'t> {
                    handle.0
                }
            }

            impl #header ::core::cmp::PartialEq for #handle {
                #[inline]
                fn eq(&self, other: &Self) -> ::core::primitive::bool {
                    self.0 == other.0
                }
            }

            impl #header ::core::cmp::Eq for #handle {}

            impl #header ::core::hash::Hash for #handle {
                #[inline]
                fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                    ::core::hash::Hash::hash(&self.0, hasher)
                }
            }

            impl #header ::core::fmt::Debug for #handle {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&self.0, formatter)
                }
            }
        }
    }

    fn order_impls(&self, handle: &TokenStream) -> TokenStream {
        let (runtime, header) = (&self.runtime, self.generics.with_tree());
        code! {
            impl #header ::core::cmp::PartialOrd for #handle {
                #[inline]
                fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                    ::core::option::Option::Some(::core::cmp::Ord::cmp(self, other))
                }
            }

            impl #header ::core::cmp::Ord for #handle {
                #[inline]
                fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                    ::core::cmp::Ord::cmp(&#runtime::NodeRef::id(self.0), &#runtime::NodeRef::id(other.0))
                }
            }
        }
    }

    fn accessor(&self, slot: &Slot<'_>) -> TokenStream {
        let (vis, loaded) = (&self.node.vis, &self.generics.loaded);
        let (name, ty) = (quiet(&slot.field.accessor()), self.read_type(slot));
        let docs = docs(
            &slot.field.attrs,
            &format!("The field `{}`.", slot.field.name()),
        );
        let (number, index) = (slot.number, syn::Index::from(usize::from(slot.number)));
        let value = self.read(
            slot,
            code!(&__ag::row_to_read::<#loaded>(self.0, #number).#index),
        );
        let hook = (!slot.is_token() && !Tool::is_editor()).then(|| {
            let (hook, checked) = (child_hook(&name), self.field_type(slot));
            code! {
                #[doc(hidden)]
                #vis fn #hook(self) -> ::core::marker::PhantomData<#checked> {
                    ::core::marker::PhantomData
                }
            }
        });
        let vis = located(vis, name.span());
        code_at! {name.span()=>
            #docs
            #[inline]
            #vis fn #name(self) -> #ty {
                #value
            }
            #hook
        }
    }

    /// `CallRef::FUNCTION` and the like. Where two fields would share a name, the later one gets
    /// underscores after it.
    fn field_constants(&self) -> TokenStream {
        let (runtime, loaded) = (&self.runtime, &self.generics.loaded);
        let vis = located(&self.node.vis, Span::call_site());
        let mut taken = HashSet::new();
        let mut constants = TokenStream::new();
        for case in &self.cases {
            for slot in &case.slots {
                let mut name = constant_name(case, slot);
                while !taken.insert(name.clone()) {
                    name.push('_');
                }
                let (ty, number) = (self.edited_type(slot), slot.number);
                let name = generated(&name, slot.field.ty.span());
                let doc = format!("Names the field `{}` in an edit.", slot.field.name());
                constants.extend(code! {
                    #[doc = #doc]
                    #vis const #name: #runtime::FieldId<#loaded, #ty> =
                        #runtime::FieldId::__new(#number);
                });
            }
        }
        constants
    }
}

/// `vis` as generated code, so that its item gets no lints, and messages about it point at `place`.
pub(super) fn located(vis: &Visibility, place: Span) -> TokenStream {
    match vis {
        Visibility::Inherited => TokenStream::new(),
        Visibility::Public(_) => code_at!(place=> pub),
        Visibility::Restricted(syn::VisRestricted { in_token, path, .. }) => {
            code_at!(place=> pub(#in_token #path))
        }
    }
}

fn constant_name(case: &Case<'_>, slot: &Slot<'_>) -> String {
    let field = slot.field.name().to_shouty_snake_case();
    let name = match &case.variant.ident {
        Some(variant) => format!(
            "{}_{field}",
            variant.unraw().to_string().to_shouty_snake_case()
        ),
        None => field,
    };
    if syn::parse_str::<syn::Ident>(&name).is_ok() {
        name
    } else {
        format!("FIELD_{}", slot.number)
    }
}

pub(super) fn docs(attrs: &PassedOn, otherwise: &str) -> TokenStream {
    let docs = &attrs.docs;
    if docs.is_empty() {
        code!(#[doc = #otherwise])
    } else {
        code!(#(#docs)*)
    }
}
