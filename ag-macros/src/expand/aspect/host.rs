//! Puts the pieces of an aspect into the user's `impl` or trait, and the hidden block beside it.

use super::{Output, Scope, timeless};
use crate::expand::fallback;
use crate::syntax::{Function, Host, Member, PassedOn, Sharing};
use crate::tool::Tool;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use syn::{FnArg, Pat, Visibility, parse_quote};

impl Scope<'_> {
    pub(super) fn assemble(&self, output: Output) -> TokenStream {
        let Self {
            runtime,
            tree,
            self_ty,
            ..
        } = self;
        let Output {
            items,
            body_signatures,
            bodies,
            repeated_checks,
            ..
        } = &output;
        let PassedOn { cfgs, lints, .. } = &self.aspect.attrs;
        let (visible, implementation) = match &self.aspect.host {
            Host::Impl { .. } => self.for_impl(&output),
            Host::Trait { .. } => self.for_trait(&output),
        };
        if Tool::is_editor() {
            let implementation =
                (!implementation.is_empty()).then(|| code!(#(#cfgs)* #implementation));
            return code!(#visible #implementation);
        }
        // A trait that holds only equations would otherwise count as unused.
        let supertrait = match &self.aspect.host {
            Host::Trait { ident, .. } => Some(code!(: #ident<#tree>)),
            Host::Impl { .. } => None,
        };
        let (owner, lookup) = (timeless(self_ty), lookup(&output));
        let (tables, registration) = (output.common.statics(), registration(&output.registrations));
        code! {
            #visible

            #(#cfgs)*
            #(#lints)*
            const _: () = {
                use #runtime::plumbing as __ag;
                type __Owner =
                    __ag::check::Checked<[(); <#owner as __ag::check::Owner>::OK], #owner>;
                const __OWNER: fn() -> ::core::option::Option<&'static __ag::NodeType> =
                    __ag::owner::<__Owner>;
                #[inline]
                fn __wrap(node: __ag::AnyRef<'_>) -> __ag::Live<'_, __Owner> {
                    __ag::wrap::<__Owner>(node)
                }
                #[inline]
                fn __unwrap<'t>(handle: __ag::Live<'t, __Owner>) -> __ag::AnyRef<'t> {
                    __ag::unwrap::<__Owner>(handle)
                }
                #implementation
                trait __Bodies<#tree> #supertrait { #body_signatures }
                impl<#tree> __Bodies<#tree> for #self_ty { #bodies }
                #lookup
                #items
                #tables
                const _: &[::core::primitive::usize] = &[#(#repeated_checks),*];
                #registration
            };
        }
    }

    /// What stays in place, and what goes into the hidden block.
    fn for_impl(&self, output: &Output) -> (TokenStream, TokenStream) {
        let Self {
            aspect,
            tree,
            self_ty,
            ..
        } = self;
        let PassedOn {
            cfgs,
            lints,
            docs,
            others,
            ..
        } = &aspect.attrs;
        let (mut ordinary, mut methods) = (TokenStream::new(), output.methods.clone());
        for member in &aspect.members {
            match member {
                Member::Marked(_) => {}
                Member::Ordinary(function) => function.to_tokens(&mut ordinary),
                Member::Other(tokens) => tokens.to_tokens(&mut ordinary),
                Member::Faulty(faulty) => {
                    fallback::ordinary(&faulty.function, tree, faulty.can_compile)
                        .to_tokens(&mut methods);
                    methods.extend(fallback::hooks(faulty));
                }
            }
        }
        // Under the user's own header, where a method is free to declare a `'t` of its own.
        let (generics, written) = (&aspect.generics, aspect.self_ty());
        let ordinary = (!ordinary.is_empty())
            .then(|| code!(#(#cfgs)* #(#lints)* #(#others)* impl #generics #written { #ordinary }));
        let methods =
            (!methods.is_empty()).then(|| code!(#(#docs)* impl<#tree> #self_ty { #methods }));
        (code!(#ordinary), code!(#methods))
    }

    fn for_trait(&self, output: &Output) -> (TokenStream, TokenStream) {
        let Self {
            aspect,
            runtime,
            tree,
            self_ty,
            ..
        } = self;
        let Host::Trait {
            vis,
            ident,
            supertraits,
            extends,
        } = &aspect.host
        else {
            return Default::default();
        };
        let (mut signatures, mut methods) = (output.signatures.clone(), output.methods.clone());
        for member in &aspect.members {
            let function = match member {
                Member::Marked(_) => continue,
                Member::Other(tokens) => {
                    tokens.to_tokens(&mut signatures);
                    continue;
                }
                Member::Ordinary(function) => (**function).clone(),
                Member::Faulty(faulty) => {
                    signatures.extend(fallback::hooks(faulty));
                    let can_compile = faulty.can_compile && extends.is_some();
                    fallback::ordinary(&faulty.function, tree, can_compile)
                }
            };
            if extends.is_some() {
                let (signature, method) = split(function);
                signature.to_tokens(&mut signatures);
                method.to_tokens(&mut methods);
            } else {
                function.to_tokens(&mut signatures);
            }
        }
        let PassedOn {
            cfgs,
            lints,
            docs,
            interface,
            others,
        } = &aspect.attrs;
        let supertraits = supertraits.iter();
        let bounds = code!(#runtime::NodeRef<#tree> #(+ #supertraits)*);
        let definition = quote::quote_spanned! {ident.span()=>
            #(#cfgs)* #(#lints)* #(#docs)* #(#interface)* #(#others)*
            #vis trait #ident<#tree>: #bounds { #signatures }
        };
        // The compiler's name is one that no type of the user's has.
        let any = match Tool::current() {
            Tool::Compiler => code!(__H),
            Tool::Editor | Tool::Rustdoc => code!(AnyHandle),
        };
        let implementation = match extends {
            Some(_) => code!(impl<#tree> #ident<#tree> for #self_ty { #methods }),
            None => code!(impl<#tree, #any: #bounds> #ident<#tree> for #any { #methods }),
        };
        match aspect.sharing {
            Sharing::Alone | Sharing::First => (definition, implementation),
            Sharing::Further => (TokenStream::new(), implementation),
        }
    }
}

/// A function for each statement would be slow to compile, and so would one for a large aspect.
fn registration(statements: &[TokenStream]) -> TokenStream {
    let parts = statements.chunks(16);
    let names = Vec::from_iter((0..parts.len()).map(|it| format_ident!("__register{it}")));
    let parts = parts.map(|statements| code!(#(#statements)*));
    code! {
        #(fn #names(registry: &mut __ag::Registry) { #parts })*
        __ag::register!(|registry| { #(#names(registry);)* });
    }
}

/// An ordinary method as a trait declares it, and as its `impl` defines it.
fn split(mut method: Function) -> (Function, Function) {
    let PassedOn {
        cfgs,
        lints,
        docs,
        interface,
        others,
    } = PassedOn::sort(method.attrs);
    method.attrs = [&cfgs[..], &lints, &others].concat();
    let mut signature = Function {
        attrs: [cfgs, lints, docs, interface].concat(),
        body: None,
        ..method.clone()
    };
    method.vis = Visibility::Inherited;
    for input in &mut signature.sig.inputs {
        match input {
            FnArg::Receiver(receiver) => receiver.mutability = None,
            FnArg::Typed(typed) => match &mut *typed.pat {
                Pat::Ident(name) => {
                    (name.by_ref, name.mutability, name.subpat) = (None, None, None)
                }
                other => *other = parse_quote!(_),
            },
        }
    }
    (signature, method)
}

/// A hook takes `self`, so a call falls back on these only where the handle has none. What they
/// give then leads to a message of our own, and not to one about a hidden name.
fn lookup(output: &Output) -> Option<TokenStream> {
    let hooks = &output.hooks;
    (!output.hooks.is_empty()).then(|| {
        code! {
            trait __Lookup { #(fn #hooks(&self) -> __ag::Undeclared { __ag::Undeclared })* }
            impl<__H> __Lookup for __H {}
        }
    })
}
