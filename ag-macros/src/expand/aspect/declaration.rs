//! A new attribute: its static, and its description for the registry.

use super::body::{Body, Code};
use super::children::confirm_bound;
use super::site::option;
use super::values::packed_pattern;
use super::{Expansion, timeless};
use crate::expand::describe;
use crate::expand::gate::{Check, Gate};
use crate::syntax::{Children, Declaration, Kind};
use proc_macro2::TokenStream;

impl Expansion<'_> {
    pub(super) fn declaration(&mut self, it: &Declaration) {
        let checks = self.declaration_checks(it);
        let gate = self.gate(&checks);
        let (name, ty) = (self.name("ATTRIBUTE"), self.attribute_type(it, &gate));
        self.add_item(code!(static #name: #ty = <#ty>::new();));
        let site = self.site("", it.forwards_on(), it.options());
        let compute = self.compute(it, &gate, &site);
        let declaration = self.describe(it, &gate, &site, compute.as_ref());
        let mut statements = match &it.kind {
            _ if it.has_layers() => self.decorated(it, &gate, declaration),
            Kind::Synthesized { open: true } => code!(registry.open(&#name, #declaration);),
            Kind::Synthesized { open: false } | Kind::Forward { .. } => {
                code!(registry.closed(&#name, #declaration);)
            }
            Kind::Inherited => {
                let signature = self.register_signature(&site);
                code!(registry.inherited(&#name, #declaration); #signature)
            }
            Kind::Collection(collection) => {
                let gather = self.gather(collection, &gate);
                code!(registry.collection(&#name, #declaration, #gather);)
            }
        };
        let (nodes, get) = (self.body_type(it, &gate), code!(|node| #name.get(node, ())));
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
        self.register(statements);
        self.accessor(it, &gate, compute.as_ref());
        let outer_gate = self.outer_gate(&checks);
        self.hooks(it, &outer_gate);
        if it.input.is_some() {
            self.input_constant(it, &outer_gate);
        }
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

    /// Adds the body, if there is one, and gives the closure by which the runtime runs it.
    fn compute(
        &mut self,
        it: &Declaration,
        gate: &Gate,
        site: &TokenStream,
    ) -> Option<TokenStream> {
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
        let call = code!(#body(__ag::wrap::<__Owner>(node), #(#unpacked),*));
        let mut value = self.give(gate, site, call);
        if self.method.borrows() {
            value = code!({ let asker = __ag::Asker::NONE; #value });
        }
        if it.forwards_on().is_some() {
            value = code!(__ag::applies(#site, node).then(|| #value));
        }
        let pattern = packed_pattern(&arguments);
        Some(code!(|node, #pattern| #value))
    }

    fn describe(
        &mut self,
        it: &Declaration,
        gate: &Gate,
        site: &TokenStream,
        compute: Option<&TokenStream>,
    ) -> TokenStream {
        let (arguments, output) = (self.arguments(), self.output_type());
        let pattern = packed_pattern(&arguments);
        let circular = it.circular.as_ref().map(|circular| {
            let bottom = &circular.value;
            let has_self = !matches!(it.kind, Kind::Inherited);
            let body = Body::new("bottom", &output, Code::option(bottom));
            let this = self.self_for(it, code!(#bottom));
            let this = has_self.then(|| code!(#this,));
            let bottom = self.add_body(Body { has_self, ..body });
            let unpacked = arguments.iter().map(|argument| gate.unpack(argument));
            let value = gate.store(&output, code!(#bottom(#this #(#unpacked),*)));
            code!((__ag::Circular::NEW, |node, #pattern| #value))
        });
        let parameters = self.method.parameters.iter().map(|parameter| {
            let name = parameter
                .name()
                .map_or_else(|| describe::text(&parameter.pat), describe::text);
            let ty = describe::text(&parameter.ty);
            code!((#name, #ty))
        });
        let shown = arguments.iter().map(|argument| {
            let (name, key) = (&argument.name, gate.key(argument));
            code!(__ag::probe!(#key, TEXT)(#name))
        });
        let (type_name, cached) = (describe::text(&self.method.output), it.uncached.is_none());
        let (params, form, body_type) = (
            gate.params(&arguments),
            self.form(it, gate),
            self.body_type(it, gate),
        );
        let recovers = it.circular.as_ref().is_some_and(|it| it.recovers);
        let input = it.input.is_some();
        let same = it.same.as_ref().map(|same| {
            code!(, same = |left, right| {
                let same: fn(&#body_type, &#body_type) -> ::core::primitive::bool = #same;
                same(left, right)
            })
        });
        let show = option(self.show_deferred(gate));
        let (body, circular) = (option(compute), option(circular));
        code! {
            __ag::Declaration::<#params, #form> {
                site: #site,
                type_name: #type_name,
                parameters: &[#(#parameters),*],
                cached: #cached,
                body: #body,
                circular: #circular,
                recovers: #recovers,
                input: #input,
                abilities: __ag::abilities!(<#form as __ag::Form>::Memo #same),
                clone: __ag::probe!(#body_type, CLONE),
                show: #show,
                show_arguments: |#pattern| ::std::vec![#(#shown),*],
            }
        }
    }
}
