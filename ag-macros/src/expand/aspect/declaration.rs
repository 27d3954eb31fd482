//! A new attribute: its types, its body and its registration.

use super::body::{Body, Code};
use super::children::confirm_bound;
use super::{Expansion, timeless};
use crate::expand::gate::{Check, Gate};
use crate::syntax::{Children, Declaration, Kind};
use proc_macro2::TokenStream;
use syn::Ident;

impl Expansion<'_> {
    pub(super) fn declaration(&mut self, it: &Declaration) {
        let checks = self.declaration_checks(it);
        let gate = self.gate(&checks);
        self.take_row(it, &gate);
        let marked = self.marked();
        let site = code!(&#marked.site);
        let compute = self.compute(it, &gate, &site);
        self.fill_row(it, compute.as_ref());
        self.accessor(it, &gate, compute.as_ref());
        if self.is_bare(it) {
            return;
        }
        self.register_declaration(it, &gate, &site);
        let outer_gate = self.outer_gate(&checks);
        self.hooks(it, &outer_gate);
        if it.input.is_some() {
            self.input_constant(it, &outer_gate);
        }
    }

    fn register_declaration(&mut self, it: &Declaration, gate: &Gate, site: &TokenStream) {
        let (name, declaration) = (self.attribute(self.number), self.describe(it, gate));
        let mut statements = match &it.kind {
            _ if it.has_layers() => self.decorated(it, gate, declaration),
            Kind::Synthesized { open: true } => code!(registry.open(&#name, #declaration);),
            Kind::Synthesized { open: false } | Kind::Forward { .. } => {
                code!(registry.closed(&#name, #declaration);)
            }
            Kind::Inherited => {
                let signature = self.register_signature(site);
                code!(registry.inherited(&#name, #declaration); #signature)
            }
            Kind::Collection(collection) => {
                let gather = self.gather(collection, gate);
                code!(registry.collection(&#name, #declaration, #gather);)
            }
        };
        if it.makes_nodes() {
            statements.extend(self.register_nodes(it, gate, site));
        }
        self.register(statements);
    }

    /// The statements for what a higher-order attribute's nodes stand in for, or contribute to.
    fn register_nodes(&mut self, it: &Declaration, gate: &Gate, site: &TokenStream) -> TokenStream {
        let (name, mut statements) = (self.attribute(self.number), TokenStream::new());
        let (nodes, get) = (self.body_type(it, gate), code!(|node| #name.get(node, ())));
        if matches!(it.kind, Kind::Forward { .. }) {
            statements.extend(code!(registry.forward::<#nodes>(#site, #get);));
        }
        if let Some(higher_order) = &it.higher_order {
            let none = Children::Named(Vec::new());
            let replaced = higher_order.instead_of.as_ref().map_or(&none, |it| &it.0);
            let (instead_of, checks) = self.children(Some(replaced), it.forwards_on());
            let included =
                code!(__ag::Included { site: #site, graft: #get, instead_of: #instead_of });
            statements.extend(checks);
            for collection in &higher_order.contributes {
                let (find, _) = self.find_collection(collection);
                statements.extend(
                    code!(registry.include::<#nodes, _, _, _>(#find.attribute, #included);),
                );
            }
        }
        statements
    }

    fn declaration_checks(&self, it: &Declaration) -> Vec<Check> {
        let output = self.output_type();
        let mut checks = self.parameter_checks();
        if it.makes_nodes() {
            checks.push(self.new_nodes_check(it));
        } else if !self.method.borrows() {
            checks.extend(Check::parts(&output, "Value"));
            if it.circular.is_some() {
                checks.extend(Check::parts(&output, "Iterated"));
            }
            if it.by_ref.is_none() && it.uncached.is_none() {
                checks.extend(Check::parts(&output, "Cloned"));
            }
        }
        if let Kind::Collection(collection) = &it.kind {
            checks.extend(self.collection_checks(collection));
        }
        checks
    }

    pub(super) fn new_nodes_check(&self, it: &Declaration) -> Check {
        let is_forward = matches!(it.kind, Kind::Forward { .. });
        Check::whole(
            &self.output_type(),
            if is_forward {
                "Translation"
            } else {
                "NewNodes"
            },
        )
    }

    /// What bodies, bottoms and equations give to the runtime.
    pub(super) fn body_type(&self, it: &Declaration, gate: &Gate) -> TokenStream {
        let stored = self.given_type(gate);
        match it.forwards_on() {
            Some(_) => code!(::core::option::Option<#stored>),
            None => stored,
        }
    }

    pub(super) fn form(&self, it: &Declaration, gate: &Gate) -> TokenStream {
        let (plumbing, body) = (&gate.plumbing, self.body_type(it, gate));
        if it.makes_nodes() {
            code!(#plumbing::Grafted<#body>)
        } else if it.circular.is_some() && it.by_ref.is_some() {
            code!(#plumbing::Shared<#body>)
        } else {
            code!(#plumbing::Plain<#body>)
        }
    }

    pub(super) fn attribute_type(&self, it: &Declaration, gate: &Gate) -> TokenStream {
        let (plumbing, form) = (&gate.plumbing, self.form(it, gate));
        let params = gate.params(&self.arguments());
        match &it.kind {
            _ if it.has_layers() => code!(#plumbing::Open<#params, #form>),
            Kind::Synthesized { open: true } => code!(#plumbing::Open<#params, #form>),
            Kind::Synthesized { open: false } | Kind::Forward { .. } => {
                code!(#plumbing::Closed<#params, #form>)
            }
            Kind::Inherited => code!(#plumbing::Inherited<#params, #form>),
            Kind::Collection(collection) => {
                let owner = gate.pass(timeless(&self.scope.self_ty));
                let item = self.stored_item(collection, gate);
                let node = code!(<#owner as #plumbing::Handle<'static>>::Node);
                code!(#plumbing::Collection<#node, #form, #item>)
            }
        }
    }

    /// Adds the body, if there is one, and gives the function by which the runtime runs it.
    fn compute(&mut self, it: &Declaration, gate: &Gate, site: &TokenStream) -> Option<Ident> {
        if self.method.function.body.is_none() || matches!(it.kind, Kind::Collection(_)) {
            return None;
        }
        let (output, arguments) = (self.output_type(), self.arguments());
        let replaced = it.higher_order.iter().flat_map(|it| &it.instead_of);
        let prelude =
            replaced.map(|(children, _)| confirm_bound(children.names(), it.forwards_on()));
        let code = Code::Written {
            prelude: prelude.collect(),
            options: it.options(),
        };
        let body = Body::new("body", &output, code);
        let body = self.add_body(Body {
            on: it.forwards_on(),
            ..body
        });
        let unpacked = arguments.iter().map(|argument| gate.unpack(argument));
        let call = code!(#body(__wrap(node), #(#unpacked),*));
        let mut value = self.give(gate, site, call);
        if self.method.borrows() {
            value = code!({ let asker = __ag::Asker::NONE; #value });
        }
        if it.forwards_on().is_some() {
            value = code!(__ag::applies(#site, node).then(|| #value));
        }
        let (name, parameter) = (self.name("compute"), gate.packed_parameter(&arguments));
        let result = self.name_in(self.row.first, "Result");
        self.add_item(code! {
            #[inline] fn #name(node: __ag::AnyRef<'_>, #parameter) -> #result { #value }
        });
        Some(name)
    }
}
