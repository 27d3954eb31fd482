//! Tells the runtime which equations the schedule has seen, so that it can refuse any others.

use std::collections::{BTreeMap, HashSet};

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Emitter;

impl Emitter<'_> {
    /// A statement that fails if there are others.
    pub(super) fn seal(&self) -> TokenStream {
        let (catalog, support) = (self.plan.catalog, self.support);
        let targets = (self.plan.rules.productions.iter()).flat_map(|it| it.targets.keys());
        let mut is_used = vec![false; catalog.attributes.len()];
        targets.for_each(|target| is_used[target.attribute] = true);

        // The runtime finds attributes by name, so namesakes count together.
        let mut by_name = BTreeMap::<String, (bool, HashSet<_>)>::new();
        let mut can_forward = false;
        for id in (0..catalog.attributes.len()).filter(|&id| catalog.attributes[id].is_open) {
            let (is_any_used, methods) = by_name.entry(catalog.attribute_name(id)).or_default();
            let equations = (0..catalog.types.len()).flat_map(|ty| catalog.equations(ty, id));
            methods.extend(equations.map(|it| std::ptr::from_ref(it.method)));
            *is_any_used |= is_used[id];
            can_forward |= is_used[id] && !catalog.is_inherited(id);
        }
        let used = by_name.iter().filter(|(_, (is_used, _))| *is_used);
        let (names, counts): (Vec<_>, Vec<_>) = used.map(|(name, it)| (name, it.1.len())).unzip();
        let forwards: usize = catalog.types.iter().map(|it| it.forwards).sum();

        let braces = &catalog.module.body;
        let start = quote_spanned!(braces.span_open()=> ::core::line!());
        let end = quote_spanned!(braces.span_close()=> ::core::line!());
        let handles = catalog.types.iter().map(|it| it.node.handle());
        quote! {
            static SEAL: #support::Seal = #support::Seal {
                file: ::core::file!(),
                lines: #start..=#end,
                types: &[#(#support::owner::<#handles<'static>>),*],
                attributes: &[#((#names, #counts)),*],
                forwards: if #can_forward { ::core::option::Option::Some(#forwards) } else { ::core::option::Option::None },
                is_checked: ::core::sync::atomic::AtomicBool::new(false),
            };
            SEAL.check();
        }
    }
}
