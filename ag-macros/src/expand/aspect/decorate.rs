//! `#[decorate]`: a memoized attribute for each decorator, around the open one with the equations.

use super::Expansion;
use super::body::{Body, Code};
use super::gate::Gate;
use super::values::packed_pattern;
use crate::expand::describe;
use crate::syntax::pattern::mention;
use crate::syntax::{Declaration, Decorator};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;

impl Expansion<'_> {
    /// Adds the layers, and gives the statement that registers them.
    pub(super) fn decorated(
        &mut self,
        it: &Declaration,
        gate: &Gate,
        declaration: TokenStream,
    ) -> TokenStream {
        let (params, value) = (gate.params(&self.arguments()), self.body_type(it, gate));
        let mut layers = Vec::new();
        for (depth, decorator) in it.decorators.iter().enumerate() {
            self.layer(it, gate, depth, decorator);
            let (memo, compute) = (
                self.name(&format!("LAYER{depth}_")),
                self.name(&format!("layer{depth}_")),
            );
            let Decorator {
                function,
                arguments,
            } = decorator;
            let text = match arguments.as_slice() {
                [] => describe::text(function),
                _ => describe::text(code!(#function(#(#arguments),*))),
            };
            layers.push(code!((&#memo, #text, #compute)));
        }
        let base = self.name("ATTRIBUTE");
        code!(registry.decorated::<#params, #value>(&#base, #declaration, &[#(#layers),*]);)
    }

    /// Asks a layer for its value at `node`. The outermost is 0.
    pub(super) fn ask_layer(
        &self,
        it: &Declaration,
        depth: usize,
        arguments: &TokenStream,
    ) -> TokenStream {
        let (memo, compute) = (
            self.name(&format!("LAYER{depth}_")),
            self.name(&format!("layer{depth}_")),
        );
        match it.uncached {
            Some(_) => code!(#memo.call_with(node, #arguments, #compute)),
            None => code!(#memo.get_with(node, #arguments, #compute)),
        }
    }

    /// `node` as the `self` of `code`. A decorator may have gone to a node of another type, which
    /// does no harm unless `code` uses it.
    pub(super) fn self_for(&self, it: &Declaration, code: TokenStream) -> TokenStream {
        let base = self.name("ATTRIBUTE");
        if !it.decorators.is_empty() && mention(code, "self").is_some() {
            code!(__ag::wrap::<__Owner>(#base.own(node)))
        } else {
            code!(__ag::wrap::<__Owner>(node))
        }
    }

    fn layer(&mut self, it: &Declaration, gate: &Gate, depth: usize, decorator: &Decorator) {
        let (memo, compute) = (
            self.name(&format!("LAYER{depth}_")),
            self.name(&format!("layer{depth}_")),
        );
        let (base, name) = (self.name("ATTRIBUTE"), self.method.name());
        let (arguments, output) = (self.arguments(), self.output_type());
        let packed = packed_pattern(&arguments);
        let inner = if depth + 1 < it.decorators.len() {
            self.ask_layer(it, depth + 1, &packed)
        } else {
            code!(#base.call(node, #packed))
        };
        let (inner, at) = (
            gate.load(&output, inner),
            gate.load(&output, self.ask_layer(it, depth, &packed)),
        );
        let (apply, unpacked) = (
            self.apply(depth, decorator),
            arguments.iter().map(|it| gate.unpack(it)),
        );
        let given = &decorator.arguments;
        let this = self.self_for(it, code!(#(#given)*));
        let value = gate.store(
            &output,
            code! {
                #apply(
                    #this,
                    #(#unpacked,)*
                    __ag::decorated(
                        #name,
                        &|| #base.show_arguments(#packed),
                        &|node| #inner,
                        &|node| #at,
                        &|node| #base.is_defined(node),
                    ),
                    node,
                )
            },
        );
        let (params, form) = (gate.params(&arguments), self.form(it, gate));
        let (parameter, result) = (gate.packed_parameter(&arguments), self.body_type(it, gate));
        self.add_item(code!(static #memo: __ag::Closed<#params, #form> = __ag::Closed::new();));
        self.add_item(code!(fn #compute(node: __ag::AnyRef<'_>, #parameter) -> #result { #value }));
    }

    /// Adds the method that calls the decorator, with the attribute's parameters in scope.
    fn apply(&mut self, depth: usize, decorator: &Decorator) -> TokenStream {
        let Decorator {
            function,
            arguments,
        } = decorator;
        let (runtime, tree, output) = (&self.scope.runtime, &self.scope.tree, self.output_type());
        let more_parameters = vec![
            (
                code!(attribute),
                code!(#runtime::decorators::Decorated<'_, #tree, #output>),
            ),
            (code!(node), code!(__ag::AnyRef<#tree>)),
        ];
        let call = code_at!(function.span()=> #function(attribute, node, #(#arguments),*));
        let purpose = format!("decorator{depth}_");
        let body = Body::new(&purpose, &output, Code::Option(call));
        self.add_body(Body {
            more_parameters,
            ..body
        })
    }
}
