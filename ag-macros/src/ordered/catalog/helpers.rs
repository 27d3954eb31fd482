//! The module's functions and unmarked methods, which equations may pass nodes to.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Generics, Ident, ItemFn, ItemImpl, ItemUse, Type, UseTree, parse_quote};

use super::{Catalog, TypeId};
use crate::syntax::{self, Aspect, Function, Member, bare};

/// The crates whose functions are known to read no attributes.
pub const LIBRARIES: &[&str] = &["alloc", "core", "itertools", "rayon", "std"];

#[derive(Default)]
pub struct Helpers {
    by_name: HashMap<String, Vec<Rc<Helper>>>,
    /// The names that the module imports from the libraries.
    pub imported: Vec<String>,
}

pub struct Helper {
    pub key: Rc<str>,
    pub function: Function,
    pub host: Host,
    pub trait_name: Option<Ident>,
    /// Those of its `impl` or trait.
    pub generics: Generics,
    pub self_ty: Option<Type>,
    /// The `#[cfg]`s and `#[allow]`s on it and around it.
    pub attrs: Vec<Attribute>,
}

#[derive(Clone, PartialEq)]
pub enum Host {
    Module,
    /// It is declared in a body.
    Block,
    Handle(TypeId),
    EveryNode,
    /// Another type of the module.
    Other(String),
}

impl Helpers {
    pub(super) fn new(catalog: &Catalog<'_>) -> Self {
        let (module, mut helpers) = (catalog.module, Self::default());
        helpers.imported = module.imports.iter().flat_map(imported_by).collect();
        for function in &module.functions {
            helpers.add(Helper::new(function.clone(), Host::Module, &[]));
        }
        for block in &module.impls {
            helpers.add_impl(catalog, block);
        }
        for aspect in &module.aspects {
            helpers.add_aspect(catalog, aspect);
        }
        helpers
    }

    pub fn named(&self, name: &Ident) -> Vec<Rc<Helper>> {
        let found = (!self.by_name.is_empty()).then(|| self.by_name.get(&name.unraw().to_string()));
        found.flatten().cloned().unwrap_or_default()
    }

    fn add(&mut self, helper: Helper) {
        let namesakes = self.by_name.entry(helper.name()).or_default();
        let key = format!("{} {}", helper.name(), namesakes.len()).into();
        if helper.function.body.is_some() {
            namesakes.push(Rc::new(Helper { key, ..helper }));
        }
    }

    /// A copy is an inherent method, so the type must be the module's own.
    fn add_impl(&mut self, catalog: &Catalog<'_>, block: &ItemImpl) {
        let Type::Path(path) = bare(&block.self_ty) else {
            return;
        };
        let host = match path.path.segments.last().map(|last| &last.ident) {
            Some(name) if let Some(ty) = catalog.type_with_handle(name) => Host::Handle(ty),
            Some(name) if catalog.module.types.contains(name) => Host::Other(name.to_string()),
            _ => return,
        };
        let trait_name = (block.trait_.as_ref()).and_then(|it| it.0.segments.last());
        for item in &block.items {
            if let Ok(function) = syn::parse2(item.to_token_stream()) {
                self.add(Helper {
                    trait_name: trait_name.map(|it| it.ident.clone()),
                    generics: block.generics.clone(),
                    self_ty: Some((*block.self_ty).clone()),
                    ..Helper::new(function, host.clone(), &block.attrs)
                });
            }
        }
    }

    fn add_aspect(&mut self, catalog: &Catalog<'_>, aspect: &Aspect) {
        let functions = aspect.members.iter().filter_map(|member| match member {
            Member::Ordinary(function) => Some(&**function),
            _ => None,
        });
        let (tree, around) = (
            aspect.lifetime(),
            [&aspect.attrs.cfgs[..], &aspect.attrs.lints].concat(),
        );
        for function in functions {
            for owner in catalog.owners(aspect) {
                let host = owner.map_or(Host::EveryNode, Host::Handle);
                let mut helper = Helper::new(function.clone(), host, &around);
                match &aspect.host {
                    syntax::Host::Impl { self_ty } => {
                        helper.generics = aspect.generics.clone();
                        helper.self_ty = Some((**self_ty).clone());
                    }
                    syntax::Host::Trait { ident, .. } => {
                        let handle = owner.map(|ty| catalog.types[ty].node.handle());
                        helper.generics = parse_quote!(<#tree>);
                        helper.self_ty = handle.map(|handle| parse_quote!(#handle<#tree>));
                        helper.trait_name = Some(ident.clone());
                    }
                }
                self.add(helper);
            }
        }
    }
}

impl Helper {
    fn new(function: Function, host: Host, around: &[Attribute]) -> Self {
        let is_kept = |it: &&Attribute| it.path().is_ident("cfg") || it.path().is_ident("allow");
        Self {
            key: "".into(),
            attrs: (around
                .iter()
                .chain(&function.attrs)
                .filter(is_kept)
                .cloned())
            .collect(),
            function,
            host,
            trait_name: None,
            generics: Generics::default(),
            self_ty: None,
        }
    }

    /// A function in the body of the one that has the key `outer`.
    pub fn local(item: &ItemFn, outer: &str) -> Option<Rc<Self>> {
        let tokens = item.to_token_stream();
        Some(Rc::new(Self {
            key: format!("{outer} {tokens}").into(),
            ..Self::new(syn::parse2(tokens).ok()?, Host::Block, &[])
        }))
    }

    pub fn name(&self) -> String {
        self.function.sig.ident.unraw().to_string()
    }

    pub fn is_method_of(&self, ty: TypeId) -> bool {
        (self.host == Host::Handle(ty) || self.host == Host::EveryNode)
            && self.function.sig.receiver().is_some()
    }

    /// Whether the type of its result has a reference in it.
    pub fn lends_its_result(&self) -> bool {
        self.result_has(&["&"])
    }

    /// Whether its result could hold a closure.
    pub fn hides_its_result(&self) -> bool {
        self.result_has(&["impl", "dyn"])
    }

    fn result_has(&self, signs: &[&str]) -> bool {
        let words = words(self.function.sig.output.to_token_stream());
        words.iter().any(|word| signs.contains(&word.as_str()))
    }
}

/// The names in `import`, if it is from a library.
pub fn imported_by(import: &ItemUse) -> Vec<String> {
    match &import.tree {
        UseTree::Path(it) if LIBRARIES.iter().any(|name| it.ident == name) => {
            words(it.tree.to_token_stream())
        }
        _ => Vec::new(),
    }
}

fn words(tokens: TokenStream) -> Vec<String> {
    let of = |token| match token {
        TokenTree::Group(group) => words(group.stream()),
        token => vec![token.to_string()],
    };
    tokens.into_iter().flat_map(of).collect()
}
