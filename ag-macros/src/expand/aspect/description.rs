//! What the registry is told of a new attribute. The runtime's half is `plumbing::marked`.

use super::Expansion;
use super::body::{Body, Code};
use super::site::option;
use super::values::packed_pattern;
use crate::expand::describe;
use crate::expand::gate::Gate;
use crate::syntax::{Declaration, Kind};
use proc_macro2::TokenStream;
use syn::Ident;

impl Expansion<'_> {
    /// Finds the declaration a row, in a table with those that differ only in name and body.
    pub(super) fn take_row(&mut self, it: &Declaration, gate: &Gate) {
        let is_shared = matches!(it.kind, Kind::Synthesized { .. } | Kind::Inherited)
            && !(it.has_layers() || it.makes_nodes() || it.circular.is_some() || it.same.is_some());
        let (inputs, output) = (&self.method.function.sig.inputs, &self.method.output);
        let options = [
            matches!(it.kind, Kind::Inherited),
            self.is_bare(it),
            matches!(it.kind, Kind::Synthesized { open: true }),
            it.by_ref.is_some(),
            it.uncached.is_some(),
        ];
        let text = is_shared.then(|| format!("{options:?} {}", code!(#inputs -> #output)));
        self.row = self.next_declaration(text);
        if self.row.index == 0 {
            self.begin_table(it, gate);
        }
    }

    /// Whether it is registered with the whole of its table, since there is no more to say of it.
    pub(super) fn is_bare(&self, it: &Declaration) -> bool {
        matches!(it.kind, Kind::Synthesized { open: false })
            && !(it.has_layers() || it.makes_nodes() || it.circular.is_some())
            && it.uncached.or(it.input).is_none()
    }

    fn begin_table(&mut self, it: &Declaration, gate: &Gate) {
        let [attribute, method, body, attributes, methods, types] = [
            "Attribute",
            "Method",
            "Body",
            "ATTRIBUTES",
            "METHODS",
            "TYPES",
        ]
        .map(|it| self.name(it));
        let (params, form) = (gate.params(&self.arguments()), self.form(it, gate));
        let (ty, result) = (self.attribute_type(it, gate), self.body_type(it, gate));
        let described = self.describe_types(it, gate);
        self.add_alias(&attribute, ty);
        self.add_alias(&method, code!(__ag::Marked<#params, #form>));
        self.add_alias(&body, code!(__ag::Body<#params, #result>));
        self.add_alias(&self.name("Result"), result);
        self.add_item(code!(static #types: __ag::Types<#params, #form> = #described;));
        if matches!(it.kind, Kind::Synthesized { .. }) {
            self.register(code!(#types.register_lookalikes(registry, &#methods);));
        }
        if self.is_bare(it) {
            self.register(code!(#types.register(registry, &#attributes, &#methods);));
        }
    }

    /// The declaration's `Marked`.
    pub(super) fn marked(&self) -> TokenStream {
        self.row.of(&self.name_in(self.row.first, "METHODS"))
    }

    pub(super) fn fill_row(&mut self, it: &Declaration, compute: Option<&Ident>) {
        let pattern = it.forwards_on().map(|on| self.pattern("", Some(on), None));
        let (site, body) = (self.describe_site(pattern, it.options()), option(compute));
        let (ty, lookalike) = (self.name_in(self.row.first, "Method"), self.lookalike(it));
        self.fill(
            self.row,
            code!(#ty { site: #site, body: #body, lookalike: #lookalike }),
        );
    }

    /// The `Declaration`.
    pub(super) fn describe(&mut self, it: &Declaration, gate: &Gate) -> TokenStream {
        let mut options = TokenStream::new();
        if let Some(circular) = &it.circular {
            let (arguments, output) = (self.arguments(), self.output_type());
            let (pattern, recovers) = (packed_pattern(&arguments), circular.recovers);
            let bottom = &circular.value;
            let has_self = !matches!(it.kind, Kind::Inherited);
            let body = Body::new("bottom", &output, Code::option(bottom));
            let this = self.self_for(it, code!(#bottom));
            let this = has_self.then(|| code!(#this,));
            let bottom = self.add_body(Body { has_self, ..body });
            let unpacked = arguments.iter().map(|argument| gate.unpack(argument));
            let value = gate.store(&output, code!(#bottom(#this #(#unpacked),*)));
            let circular = option(Some(code!((__ag::Circular::NEW, |node, #pattern| #value))));
            options.extend(code!(circular: #circular, recovers: #recovers,));
        }
        options.extend(it.uncached.map(|_| code!(cached: false,)));
        options.extend(it.input.map(|_| code!(input: true,)));
        if let Some(show) = self.show_deferred(gate) {
            options.extend(code!(show: ::core::option::Option::Some(#show),));
        }
        let (types, marked) = (self.name_in(self.row.first, "TYPES"), self.marked());
        if options.is_empty() {
            return code!(#types.declaration(&#marked));
        }
        let (params, form) = (gate.params(&self.arguments()), self.form(it, gate));
        code!(__ag::Declaration::<#params, #form> { #options ..#types.declaration(&#marked) })
    }

    fn describe_types(&self, it: &Declaration, gate: &Gate) -> TokenStream {
        let arguments = self.arguments();
        let pattern = packed_pattern(&arguments);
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
        let type_name = describe::text(&self.method.output);
        let (params, form, body_type) = (
            gate.params(&arguments),
            self.form(it, gate),
            self.body_type(it, gate),
        );
        let same = it.same.as_ref().map(|same| {
            code!(, same = |left, right| {
                let same: fn(&#body_type, &#body_type) -> ::core::primitive::bool = #same;
                same(left, right)
            })
        });
        code! {
            __ag::Types::<#params, #form> {
                type_name: #type_name,
                parameters: &[#(#parameters),*],
                abilities: __ag::abilities!(<#form as __ag::Form>::Memo #same),
                clone: __ag::probe!(#body_type, CLONE),
                show_arguments: |#pattern| ::std::vec![#(#shown),*],
            }
        }
    }
}
