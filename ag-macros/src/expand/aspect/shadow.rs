//! Warns of an ordinary method that was meant to be an inherited equation.
//!
//! An inherited declaration adds a deprecated hook, named after its signature. Each ordinary method
//! calls the hook for its own signature, and finds the harmless fallback unless the two agree.

use super::{Expansion, Output, Scope};
use crate::expand::describe;
use crate::syntax::pattern::mention;
use crate::syntax::{Declaration, Function, Kind, Member, PassedOn};
use crate::tool::Tool;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{FnArg, Ident, ReturnType};

impl Expansion<'_> {
    /// The statement that tells `check_tree` the signature of the inherited attribute at `site`.
    pub(super) fn register_signature(&self, site: &TokenStream) -> TokenStream {
        let signature = hook_name(&self.method.function);
        code!(registry.lookalikes.add_inherited(#site, #signature);)
    }

    /// The signature by which `check_tree` finds a synthesized attribute that hides an inherited
    /// one. It is empty for any other.
    pub(super) fn lookalike(&self, it: &Declaration) -> String {
        let function = &self.method.function;
        match matches!(it.kind, Kind::Synthesized { .. }) && self.scope.is_suspect(function) {
            true => hook_name(function),
            false => String::new(),
        }
    }

    /// A call that finds two hooks would not compile. So a hook has the name of its crate, and only
    /// the crate's first declaration of a signature adds one. `check_tree` reports the rest.
    pub(super) fn add_shadow_hook(&mut self) {
        let name = in_this_crate(&hook_name(&self.method.function));
        let is_in_trait = matches!(self.scope.aspect.host, crate::syntax::Host::Trait { .. });
        if Tool::is_editor() || !is_in_trait || !is_first_hook(&name) {
            return;
        }
        let hook = Ident::new(&name, Span::mixed_site());
        let note = format!(
            "this method hides the inherited attribute `{}`, and is no equation for it; \
             add `#[inh(child = ...)]`, or rename it",
            self.method.name()
        );
        let cfgs = &self.method.attrs.cfgs;
        self.output.signatures.extend(code! {
            #(#cfgs)* #[doc(hidden)] #[deprecated(note = #note)]
            fn #hook(self) {}
        });
    }
}

impl Scope<'_> {
    pub(super) fn warn_of_shadows(&self, output: &mut Output) {
        let mut calls = TokenStream::new();
        for function in self.ordinary_suspects() {
            let name = hook_name(function);
            let name = in_this_crate(&name);
            let hook = Ident::new(&name, function.sig.ident.span());
            let PassedOn { cfgs, lints, .. } = PassedOn::sort(function.attrs.iter().cloned());
            calls.extend(code!(#(#cfgs)* #(#lints)* let _ = handle.#hook();));
            output.hooks.insert(Ident::new(&name, Span::mixed_site()));
        }
        if !calls.is_empty() {
            (output.items).extend(code!(const _: fn(__Owner) = |handle| { #calls };));
        }
    }

    /// The warning needs the attribute's trait in scope, and `check_tree` does not. It also knows
    /// the equations of other aspects, so it can judge a synthesized attribute too.
    pub(super) fn register_lookalikes(&self, output: &mut Output) {
        let lookalikes = TokenStream::from_iter(self.ordinary_suspects().map(|function| {
            let PassedOn { cfgs, .. } = PassedOn::sort(function.attrs.iter().cloned());
            let (signature, place) = (hook_name(function), describe::place(function.sig.ident.span()));
            code!(#(#cfgs)* __ag::Lookalike { signature: #signature, place: #place, owner: __OWNER },)
        }));
        if !lookalikes.is_empty() {
            (output.registrations)
                .push(code!(registry.lookalikes.add_methods(const { &[#lookalikes] });));
        }
    }

    fn ordinary_suspects(&self) -> impl Iterator<Item = &Function> {
        self.aspect
            .members
            .iter()
            .filter_map(|member| match member {
                Member::Ordinary(function) if self.is_suspect(function) => Some(&**function),
                _ => None,
            })
    }

    /// Whether a method looks like an equation, and shows no sign that it hides one on purpose: an
    /// equation of the same name beside it, a call such as `Trait::name(self)`, or an `allow`.
    fn is_suspect(&self, function: &Function) -> bool {
        let Function { sig, body, .. } = function;
        self.aspect.self_ty().is_some()
            && sig.receiver().is_some()
            && matches!(sig.output, ReturnType::Type(..))
            && !self.equations.contains(&sig.ident)
            && !names_by_path(body.to_token_stream(), &sig.ident)
            && !self.allows_deprecated(function)
    }

    fn allows_deprecated(&self, function: &Function) -> bool {
        let lints = function.attrs.iter().chain(&self.aspect.attrs.lints);
        let mut allowed = lints.filter(|it| it.path().is_ident("allow"));
        allowed.any(|it| mention(it.to_token_stream(), "deprecated").is_some())
    }
}

fn names_by_path(tokens: TokenStream, name: &Ident) -> bool {
    let tokens = Vec::from_iter(tokens);
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ':');
    tokens.iter().enumerate().any(|(place, token)| match token {
        TokenTree::Group(group) => names_by_path(group.stream(), name),
        TokenTree::Ident(it) => {
            place >= 2 && tokens[place - 2..place].iter().all(is_colon) && it == name
        }
        _ => false,
    })
}

/// `__hides_lookup_str_option_declref`
fn hook_name(function: &Function) -> String {
    let parameters = function.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(describe::text(&typed.ty)),
        FnArg::Receiver(_) => None,
    });
    let types = Vec::from_iter(parameters.chain([describe::text(&function.sig.output)])).join(" ");
    let words = types.split(|it: char| !it.is_ascii_alphanumeric());
    let words = Vec::from_iter(words.filter(|it| !it.is_empty())).join("_");
    format!(
        "__hides_{}_{}",
        function.sig.ident.unraw(),
        words.to_lowercase()
    )
}

/// `__hides_depth_usize_in_names_0_1_0`
fn in_this_crate(hook: &str) -> String {
    static CRATE: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| {
        let variable = |name| std::env::var(name).unwrap_or_default();
        // A program often has the name of its library.
        let kind = std::env::var_os("CARGO_BIN_NAME").map_or("", |_| "_bin");
        let (name, version) = (variable("CARGO_CRATE_NAME"), variable("CARGO_PKG_VERSION"));
        format!("{name}_{version}{kind}").replace(|it: char| !it.is_ascii_alphanumeric(), "_")
    });
    format!("{hook}_in_{}", *CRATE)
}

/// The compiler expands one crate in a process.
fn is_first_hook(name: &str) -> bool {
    static ADDED: std::sync::Mutex<std::collections::BTreeSet<String>> =
        std::sync::Mutex::new(std::collections::BTreeSet::new());
    ADDED.lock().is_ok_and(|mut it| it.insert(name.into()))
}
