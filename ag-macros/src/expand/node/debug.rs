//! `Debug` for `XView`. A derive would demand it of every token.

use super::{Case, Expansion, Slot};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;

impl Expansion<'_> {
    pub(super) fn view_debug(&self) -> Option<TokenStream> {
        let view = &self.view;
        let (header, bounds) = (self.generics.with_tree(), &self.generics.bounds);
        let arguments = &self.generics.arguments;
        let arms = self.cases.iter().map(|case| {
            let pattern = case.build(code!(#view), |slot| {
                let variable = &slot.variable;
                code!(#variable)
            });
            let steps = steps(case);
            code!(#pattern => __formatter #steps .finish())
        });
        let anchor = (self.slots().next().is_none())
            .then(|| code!(#view::__Never(__never, _) => match *__never {}));
        self.node.is_enum.then(|| {
            code! {
                impl #header ::core::fmt::Debug for #view<'t, #arguments> #bounds {
                    #[inline]
                    fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        match self { #(#arms,)* #anchor }
                    }
                }
            }
        })
    }
}

/// The calls on a `Formatter` that show this variant.
fn steps(case: &Case<'_>) -> TokenStream {
    let name = case.variant.ident.as_ref().map(|it| it.unraw().to_string());
    let values = case.slots.iter().map(shown);
    if (case.slots.iter()).any(|slot| matches!(slot.field.member, syn::Member::Named(_))) {
        let names = case.slots.iter().map(|slot| slot.field.name());
        code!(.debug_struct(#name) #(.field(#names, #values))*)
    } else {
        code!(.debug_tuple(#name) #(.field(#values))*)
    }
}

fn shown(slot: &Slot<'_>) -> TokenStream {
    let (variable, checked) = (&slot.variable, slot.checked());
    if slot.is_token() {
        code!(&::core::format_args!("{}", (__ag::probe!(#checked, TEXT))(#variable)))
    } else {
        code!(#variable)
    }
}
