//! The methods that a declaration adds to its handles.

use super::Expansion;
use super::values::for_any_caller;
use crate::expand::gate::Gate;
use crate::expand::readable::Readable;
use crate::expand::{attribute_hook, child_hook, generated};
use crate::syntax::{Declaration, Host, Kind, PassedOn, Shape, Sharing};
use crate::tool::Tool;
use heck::ToShoutySnakeCase;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

impl Expansion<'_> {
    /// The method that users call. `compute` runs the body.
    pub(super) fn accessor(&mut self, it: &Declaration, gate: &Gate, compute: Option<&Ident>) {
        let (runtime, tree) = (&self.scope.runtime, &self.scope.tree);
        let (arguments, output) = (self.arguments(), self.output_type());
        let place = self.method.output.span();
        let found = self.ask(it, compute, gate.pack(&arguments));
        let (result, value) = if it.makes_nodes() {
            let nodes = self.body_type(it, gate);
            let check = self
                .new_nodes_check(it)
                .constant(&code!(#runtime::plumbing));
            // Rustdoc shows a sum as `_`, and a path in full.
            let check = code!(0 + #check);
            let read =
                quote_spanned!(place=> #runtime::plumbing::check::Read<#tree, #output, { #check }>);
            let (declared, own) = (Vec::new(), None);
            let readable = Readable {
                runtime,
                tree,
                declared,
                own,
            }
            .field(&output, false);
            let read = readable
                .filter(|_| Tool::current() != Tool::Compiler)
                .unwrap_or(read);
            let read = match it.forwards_on() {
                Some(_) => quote_spanned!(place=> ::core::option::Option<#read>),
                None => read,
            };
            (read, code!(__ag::nodes::<#nodes>(node, #found)))
        } else if it.by_ref.is_some() {
            self.lend(gate, found)
        } else if self.method.borrows() {
            let (result, packed) = (
                self.scope.public(&self.method.output),
                gate.pack(&arguments),
            );
            let value = self.run_deferred(gate, self.ask(it, compute, code!(arguments)));
            (code!(#result), code!(match #packed { arguments => #value }))
        } else {
            let result = self.scope.public(&self.method.output);
            (code!(#result), gate.load(&output, found))
        };
        let (ident, keyword) = (self.method.ident(), self.method.function.sig.fn_token);
        let names = arguments.iter().map(|it| &it.name);
        let types = (self.method.arguments()).map(|it| for_any_caller(self.scope.public(&it.ty)));
        let PassedOn {
            docs, interface, ..
        } = &self.method.attrs;
        let node = match self.scope.aspect.self_ty() {
            Some(_) => code!(__unwrap(self)),
            None => code!(__ag::Handle::__unwrap(self)),
        };
        // These do their work without being called.
        let is_forward = matches!(it.kind, Kind::Forward { .. });
        let contributes = it.higher_order.iter().any(|it| !it.contributes.is_empty());
        let may_be_unused = (is_forward || contributes).then(|| code!(#[allow(dead_code)]));
        let attrs = code! {
            #(#docs)* #(#interface)* #may_be_unused
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
        };
        let signature = code!(#keyword #ident(self, #(#names: #types),*) -> #result);
        self.add_method(attrs, true, signature, code!(let node = #node; #value));
    }

    /// The type and the value that `by_ref` gives for the stored value that is `found`.
    fn lend(&self, gate: &Gate, found: TokenStream) -> (TokenStream, TokenStream) {
        let (runtime, tree, output) = (&self.scope.runtime, &self.scope.tree, self.output_type());
        let shape = Shape::of(&output);
        if shape.is_plain() {
            return (code!(&#tree #output), found);
        }
        let (outer, inner) = (
            self.outer_gate(&[]).shape_type(&shape),
            gate.pass(gate.shape_type(&shape)),
        );
        let result = match shape {
            Shape::Vec(_) | Shape::Table(_) => code!(#runtime::Lent<#tree, #outer>),
            _ => code!(<#outer as #runtime::plumbing::Lend>::View<#tree>),
        };
        (result, code!(<#inner as __ag::Lend>::lend(#found, node)))
    }

    /// Asks the runtime for the value at `node`.
    fn ask(
        &self,
        it: &Declaration,
        compute: Option<&Ident>,
        arguments: TokenStream,
    ) -> TokenStream {
        let attribute = self.attribute(self.number);
        if it.has_layers() {
            return self.ask_layer(self.number, it, 0, &arguments);
        }
        // Where the body is the only equation, it can be inlined.
        let is_closed = matches!(it.kind, Kind::Synthesized { open: false });
        // A circular value that is lent lies in an `Arc`, which the body does not give.
        let is_shared = it.circular.is_some() && it.by_ref.is_some();
        let body = compute.filter(|_| is_closed && !it.makes_nodes() && !is_shared);
        let body = body.map(|it| self.inlinable(self.number, it));
        match (body, it.uncached.is_some(), it.by_ref.is_some()) {
            (Some(body), ..) if it.circular.is_some() => {
                code!(#attribute.get_circular_with(node, #arguments, #body))
            }
            (Some(body), true, _) => code!(#attribute.call_with(node, #arguments, #body)),
            (Some(body), _, true) => code!(#attribute.get_ref_with(node, #arguments, #body)),
            (Some(body), _, _) => code!(#attribute.get_with(node, #arguments, #body)),
            (None, true, _) => code!(#attribute.call(node, #arguments)),
            (None, _, true) => code!(#attribute.get_ref(node, #arguments)),
            (None, _, _) => code!(#attribute.get(node, #arguments)),
        }
    }

    /// The hidden methods by which equations, contributions and `child = ...` find the attribute.
    /// `gate` must work outside the hidden block.
    pub(super) fn hooks(&mut self, it: &Declaration, gate: &Gate) {
        let (ident, plumbing) = (self.method.ident(), &gate.plumbing);
        if it.makes_nodes() {
            let (hook, nodes) = (child_hook(ident), self.body_type(it, gate));
            let marker = code!(::core::marker::PhantomData);
            self.add_hook(&hook, code!(#marker<#nodes>), marker);
        }
        if matches!(it.kind, Kind::Inherited) {
            self.add_shadow_hook();
        }
        let written = match &it.kind {
            Kind::Synthesized { open: false } | Kind::Forward { .. } => return,
            Kind::Synthesized { open: true } | Kind::Inherited => self.signature(),
            Kind::Collection(collection) => self.written_item(collection, gate),
        };
        let (hook, attribute) = (attribute_hook(ident), self.attribute(self.number));
        let (ty, written) = (self.attribute_type(it, gate), gate.pass(written));
        let declared = code!(#plumbing::Declared<#ty, #written>);
        self.add_hook(&hook, declared, code!(__ag::Declared::new(&#attribute)));
    }

    fn add_hook(&mut self, name: &Ident, mut result: TokenStream, body: TokenStream) {
        if Tool::is_editor() {
            return;
        }
        // It may differ among the types that share a trait.
        if self.scope.aspect.sharing != Sharing::Alone {
            let (cfgs, ty) = (&self.method.attrs.cfgs, format_ident!("Hook{}", name));
            let attrs = code!(#(#cfgs)* #[doc(hidden)]);
            self.output.signatures.extend(code!(#attrs type #ty;));
            self.output
                .methods
                .extend(code!(#attrs type #ty = #result;));
            result = code!(Self::#ty);
        }
        let signature = code!(fn #name(self) -> #result);
        self.add_method(code!(#[doc(hidden)]), false, signature, body);
    }

    /// `ProjectRef::TEXT`, which names an input in edits. `gate` must work outside the hidden block.
    pub(super) fn input_constant(&mut self, it: &Declaration, gate: &Gate) {
        let (plumbing, method) = (&gate.plumbing, self.method);
        let mut name = method.name().to_shouty_snake_case();
        if !name.starts_with(char::is_alphabetic) {
            name.insert_str(0, "INPUT_");
        }
        let (name, attribute) = (
            generated(&name, method.ident().span()),
            self.attribute(self.number),
        );
        let tree = &self.scope.tree;
        let (params, form) = (gate.params(&self.arguments()), self.form(it, gate));
        let constant = code! {
            const #name: #plumbing::InputId<<Self as #plumbing::Handle<#tree>>::Node, #params, #form>
        };
        let doc = format!("Names the input `{}` in an edit.", method.name());
        let (cfgs, vis) = (&method.attrs.cfgs, &method.function.vis);
        let attrs = code!(#(#cfgs)* #[doc = #doc] #[allow(dead_code)]);
        if matches!(self.scope.aspect.host, Host::Trait { .. }) {
            self.output.signatures.extend(code!(#attrs #constant;));
        }
        let value = match Tool::is_editor() {
            true => code!(loop {}),
            false => code!(#attribute.as_input()),
        };
        (self.output.methods).extend(code!(#attrs #vis #constant = #value;));
    }

    /// A method that `is_written` counts as the user's own: messages point at theirs, and it is
    /// reported if it lacks docs or callers.
    fn add_method(
        &mut self,
        attrs: TokenStream,
        is_written: bool,
        signature: TokenStream,
        body: TokenStream,
    ) {
        let PassedOn { cfgs, lints, .. } = &self.method.attrs;
        let (shared, vis) = (code!(#(#cfgs)* #(#lints)*), &self.method.function.vis);
        let body = match Tool::is_editor() {
            true if !is_written => return,
            true => code!(loop {}),
            false => body,
        };
        let end = if is_written {
            self.method.output.span()
        } else {
            Span::mixed_site()
        };
        let method = match self.scope.aspect.host {
            Host::Impl { .. } => quote_spanned!(end=> #attrs #vis #signature { #body }),
            Host::Trait { .. } => {
                self.output
                    .signatures
                    .extend(quote_spanned!(end=> #shared #attrs #signature;));
                let hidden = (!is_written).then(|| code!(#[doc(hidden)]));
                code!(#hidden #signature { #body })
            }
        };
        self.output.methods.extend(code!(#shared #[inline] #method));
    }
}
