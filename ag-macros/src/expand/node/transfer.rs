//! The ways between a user's node and its row: loading and copying.

use super::generics::Given;
use super::{Case, Expansion, Slot};
use proc_macro2::TokenStream;

/// In a debug build, a function's frame has room for all arms of a `match` at once. So an enum with
/// more variants than this gets a function for each, since these frames are on a recursion.
const NARROW: usize = 4;

impl Expansion<'_> {
    pub(super) fn transfer(&self) -> TokenStream {
        let runtime = &self.runtime;
        let Given {
            ty,
            parameters,
            bounds,
            loaded,
        } = &self.generics.given;
        let (into_row, copy) = (self.loading(), self.copying());
        code! {
            impl<#parameters> __ag::Borrowed for #ty #bounds {
                type Loaded = #loaded;
                #[inline]
                fn __into_row(
                    node: Self,
                    loader: &mut __ag::Loader<'_>,
                    key: __ag::NodeKey,
                ) -> __ag::RowOf<Self> {
                    #into_row
                }
            }

            #[doc(hidden)]
            impl<#parameters> __ag::Assemble for #ty #bounds {
                #[inline]
                fn __copy<'__t, __C: __ag::Copier<'__t>>(
                    node: #runtime::AnyRef<'__t>,
                    copier: __C,
                ) -> Self
                where
                    Self: 'static,
                {
                    let row = __ag::row_to_copy::<#loaded>(node);
                    #copy
                }
            }

            #[doc(hidden)]
            impl<#parameters __N> __ag::Source<__N> for #ty #bounds {
                type Static = #loaded;
                #[inline]
                fn store(self, loader: &mut __ag::Loader<'_>, link: __ag::Link) -> __ag::Child<#loaded> {
                    loader.node(self, link)
                }
                #[inline]
                fn copy<'__t>(
                    stored: &__ag::Child<#loaded>,
                    near: #runtime::AnyRef<'__t>,
                    copier: impl __ag::Copier<'__t>,
                ) -> Self
                where
                    Self: 'static,
                {
                    __ag::copy_child(stored, near, copier)
                }
            }
        }
    }

    fn loading(&self) -> TokenStream {
        let arm = |case: &Case<'_>| {
            let pattern = case.build(code!(Self), |slot| {
                let variable = &slot.variable;
                code!(#variable)
            });
            let (suffix, fields) = (&case.suffix, case.slots.iter().map(|it| self.store(it)));
            [
                code!(Self #suffix { .. }),
                pattern,
                code!(__Row #suffix(#(#fields),*)),
            ]
        };
        let signature = code!(fn(Self, &mut __ag::Loader<'_>, __ag::NodeKey) -> __ag::RowOf<Self>);
        self.by_variant(code!(node), code!(loader, key), signature, arm)
    }

    fn copying(&self) -> TokenStream {
        let arm = |case: &Case<'_>| {
            let (suffix, value) = (&case.suffix, case.build(code!(Self), |it| self.copy(it)));
            [code!(__Row #suffix(..)), case.row_pattern(), value]
        };
        let runtime = &self.runtime;
        let signature = code!(fn(&__ag::RowOf<Self>, #runtime::AnyRef<'__t>, __C) -> Self);
        self.by_variant(code!(row), code!(node, copier), signature, arm)
    }

    /// A `match` on `subject`. `arm` gives a pattern that binds nothing, one that binds the fields,
    /// and the result, which may use the variables `others`.
    fn by_variant(
        &self,
        subject: TokenStream,
        others: TokenStream,
        signature: TokenStream,
        arm: impl Fn(&Case<'_>) -> [TokenStream; 3],
    ) -> TokenStream {
        let arms = self.cases.iter().map(arm);
        if self.cases.len() <= NARROW {
            let arms = arms.map(|[_, pattern, result]| code!(#pattern => #result));
            return code!(match #subject { #(#arms,)* });
        }
        let arms = arms.map(|[variant, pattern, result]| {
            code! {
                #variant => |#subject, #others| match #subject {
                    #pattern => #result,
                    _ => ::core::unreachable!(),
                }
            }
        });
        code! {
            let of_variant: #signature = match #subject { #(#arms,)* };
            of_variant(#subject, #others)
        }
    }

    /// The type that has `store` and `copy` for a slot without a token.
    fn source(&self, slot: &Slot<'_>) -> TokenStream {
        let ty = &slot.field.ty;
        match self.adapter(slot) {
            Some(adapter) => code!(<#adapter as __ag::field::Adapter<__Checked<#ty>>>),
            None => code!(<__Checked<#ty> as __ag::Source>),
        }
    }

    fn store(&self, slot: &Slot<'_>) -> TokenStream {
        let (source, variable, number) = (self.source(slot), &slot.variable, slot.number);
        match slot.is_token() {
            true => code!(__ag::Token(#variable)),
            false => code!(#source::store(#variable, loader, __ag::Link::field(key, #number))),
        }
    }

    fn copy(&self, slot: &Slot<'_>) -> TokenStream {
        let (source, variable, number) = (self.source(slot), &slot.variable, slot.number);
        let checked = slot.checked();
        match slot.is_token() {
            true => {
                code!(__ag::copy_token(#variable, __ag::probe!(#checked, CLONE), node, #number))
            }
            false => code!(#source::copy(#variable, node, copier)),
        }
    }
}
