//! `#[derive(Value)]`: a stored form of the type, with ids in the place of its handles.

use super::gate::{Check, Gate};
use super::generated;
use super::runtime_path::runtime_path;
use crate::syntax::{Shape, ValueType, with_lifetime, with_self};
use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use syn::{Fields, Ident, Lifetime, Type, parse_quote};

pub fn value_type(it: &ValueType) -> TokenStream {
    let (runtime, ident) = (runtime_path(it.krate.as_ref()), &it.ident);
    let own: Type = parse_quote!(#ident<'__tree>);
    let cases = Vec::from_iter(
        it.variants
            .iter()
            .enumerate()
            .map(|(number, (name, fields))| Case::new(ident, name.as_ref(), number, fields, &own)),
    );
    let types = || cases.iter().flat_map(|case| &case.types);
    let checks = types().flat_map(|ty| {
        let shape = Shape::of(ty);
        let cloned = shape.parts().into_iter().filter_map(|part| match part {
            Shape::Plain(ty) => Some(Check::whole(ty, "ClonedField")),
            _ => None,
        });
        Vec::from_iter(Check::parts(ty, "Value").into_iter().chain(cloned))
    });
    let name = generated("__Checks", ident.span());
    let sum = Check::sum(&Vec::from_iter(checks), &code!(__ag));
    let (gate, alias) = (
        Gate::named(code!(__ag), &name),
        code!(type #name = [(); #sum];),
    );
    let arms = |arm: fn(&Case<'_>, &Gate) -> TokenStream| {
        TokenStream::from_iter(cases.iter().map(|case| arm(case, &gate)))
    };
    let [layouts, stores, restores, comparisons, hashes, texts] =
        [layout, store, restore, compare, hash, show].map(arms);
    let types = types();
    code! {
        const _: () = {
            use #runtime::plumbing as __ag;
            #alias

            #[derive(::core::clone::Clone)]
            pub enum __Stored { #layouts }

            #[doc(hidden)]
            impl __ag::Storable for #ident<'static> {
                type Live<'__tree> = #own;
                type Stored = __Stored;
                #[inline]
                fn store(live: #ident<'_>, node: __ag::AnyRef<'_>) -> __Stored {
                    match live { #stores }
                }
                #[inline]
                fn restore<const CHECK: bool>(stored: __Stored, node: __ag::AnyRef<'_>) -> #ident<'_> {
                    match stored { #restores }
                }
            }

            // A bound under `for` may be false without being an error.
            impl ::core::cmp::PartialEq for __Stored
            where
                for<'__tree> #own: ::core::cmp::PartialEq,
                #(for<'__tree> #types: ::core::cmp::PartialEq,)*
            {
                fn eq(&self, other: &Self) -> bool {
                    match self { #comparisons }
                }
            }

            impl ::core::cmp::Eq for __Stored
            where
                for<'__tree> #own: ::core::cmp::Eq,
                for<'__tree> Self: ::core::cmp::PartialEq,
            {}

            impl ::core::hash::Hash for __Stored where for<'__tree> #own: ::core::hash::Hash {
                fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                    ::core::hash::Hash::hash(&::core::mem::discriminant(self), hasher);
                    match self { #hashes }
                }
            }

            impl ::core::fmt::Debug for __Stored where for<'__tree> #own: ::core::fmt::Debug {
                fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    match self { #texts }
                }
            }
        };
    }
}

/// The struct, or one variant.
struct Case<'a> {
    /// `Type::Variant`, and its last part as text.
    path: TokenStream,
    name: String,
    /// Its variant in the stored form.
    twin: Ident,
    fields: &'a Fields,
    types: Vec<Type>,
    variables: Vec<Ident>,
}

impl<'a> Case<'a> {
    fn new(
        ty: &Ident,
        variant: Option<&Ident>,
        number: usize,
        fields: &'a Fields,
        own: &Type,
    ) -> Self {
        let tree = Lifetime::new("'__tree", Span::call_site());
        let live = |field: &syn::Field| with_lifetime(&with_self(&field.ty, own), &tree);
        Self {
            path: variant.map_or_else(|| code!(#ty), |variant| code!(#ty::#variant)),
            name: variant.unwrap_or(ty).unraw().to_string(),
            twin: generated(&format!("Case{number}"), ty.span()),
            fields,
            types: fields.iter().map(live).collect(),
            variables: variables("field", fields),
        }
    }

    fn pattern(&self) -> TokenStream {
        let Self {
            twin, variables, ..
        } = self;
        code!(__Stored::#twin(#(#variables),*))
    }

    fn abilities(&self, gate: &Gate) -> Vec<TokenStream> {
        let stored = self.types.iter().map(|ty| gate.stored(ty));
        stored.map(|ty| code!(__ag::abilities!(#ty))).collect()
    }
}

fn variables(prefix: &str, fields: &Fields) -> Vec<Ident> {
    let variable = |place| generated(&format!("{prefix}{place}"), Span::call_site());
    (0..fields.len()).map(variable).collect()
}

fn layout(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let (twin, types) = (&case.twin, case.types.iter().map(|ty| gate.stored(ty)));
    code!(#twin(#(#types),*),)
}

fn store(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let Case {
        path,
        twin,
        variables,
        ..
    } = case;
    let members = case.fields.members();
    let stored = (case.types.iter().zip(variables)).map(|(ty, it)| gate.store(ty, code!(#it)));
    code!(#path { #(#members: #variables),* } => __Stored::#twin(#(#stored),*),)
}

fn restore(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let (path, pattern, members) = (&case.path, case.pattern(), case.fields.members());
    let restored = (case.types.iter().zip(&case.variables)).map(|(ty, it)| match gate.shape(ty) {
        Some(shape) => code!(#shape::restore::<CHECK>(#it, node)),
        None => code!(#it),
    });
    code!(#pattern => #path { #(#members: #restored),* },)
}

fn compare(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let (pattern, twin, own) = (case.pattern(), &case.twin, &case.variables);
    let (others, abilities) = (variables("other", case.fields), case.abilities(gate));
    code! {
        #pattern => ::core::matches!(other, __Stored::#twin(#(#others),*)
            if true #(&& __ag::same_field(#abilities, #own, #others))*),
    }
}

fn hash(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let (pattern, variables, abilities) = (case.pattern(), &case.variables, case.abilities(gate));
    code!(#pattern => { #(__ag::hash_field(#abilities, #variables, hasher);)* })
}

fn show(case: &Case<'_>, gate: &Gate) -> TokenStream {
    let (pattern, name) = (case.pattern(), &case.name);
    let start = match case.fields {
        Fields::Named(_) => code!(debug_struct),
        Fields::Unnamed(_) | Fields::Unit => code!(debug_tuple),
    };
    let labels = case.fields.iter().map(|field| {
        let label = field.ident.as_ref()?.unraw().to_string();
        Some(code!(#label,))
    });
    let (variables, abilities) = (&case.variables, case.abilities(gate));
    code! {
        #pattern => formatter.#start(#name)
            #(.field(#labels __ag::shown_field(#abilities, #variables)))*
            .finish(),
    }
}
