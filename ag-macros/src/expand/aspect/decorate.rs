//! `#[decorate]`: a memoized attribute for each decorator, around the open one with the equations.

use super::body::{Body, Code};
use super::values::packed_pattern;
use super::{Expansion, timeless};
use crate::expand::describe;
use crate::expand::gate::Gate;
use crate::syntax::pattern::mention;
use crate::syntax::{Declaration, Decorator};
use proc_macro2::TokenStream;
use syn::Ident;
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
        if let Some(name) = &it.leaving {
            layers.extend(self.leaving_layer(it, gate, name));
        }
        for (depth, decorator) in it.decorators.iter().enumerate() {
            let inner = self.ask_below(self.number, it, depth);
            self.layer(it, gate, depth, decorator, inner);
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
        let base = self.attribute(self.number);
        code!(registry.decorated::<#params, #value>(&#base, #declaration, &[#(#layers),*]);)
    }

    /// The one layer of `leaving = name`, around what each node of that chain passes on.
    fn leaving_layer(
        &mut self,
        it: &Declaration,
        gate: &Gate,
        name: &Ident,
    ) -> Option<TokenStream> {
        let (number, _, chain) = self.scope.aspect.chain_named(name)?;
        let (depth, is_backward) = chain.chain()?;
        let packed = packed_pattern(&self.arguments());
        let (base, given) = (self.attribute(number), self.ask_below(number, chain, depth));
        let reaching = self.ask_layer(number, chain, depth, &packed);
        let passed_on = code!(if #base.is_defined(node) { #given } else { #reaching });
        let function = match is_backward {
            true => code!(__ag::leaving_backward),
            false => code!(__ag::leaving),
        };
        let decorator = Decorator {
            function: syn::parse_quote!(#function),
            arguments: Vec::new(),
        };
        self.layer(it, gate, 0, &decorator, passed_on);
        let (memo, compute) = (self.name("LAYER0_"), self.name("layer0_"));
        let text = format!("leaving({name})");
        Some(code!((&#memo, #text, #compute)))
    }

    /// Asks what is inside a layer of the method with this number.
    fn ask_below(&self, number: usize, it: &Declaration, depth: usize) -> TokenStream {
        let packed = packed_pattern(&self.arguments());
        if depth + 1 < it.decorators.len() {
            return self.ask_layer(number, it, depth + 1, &packed);
        }
        let base = self.attribute(number);
        code!(#base.call(node, #packed))
    }

    /// Asks a layer of the method with this number for its value at `node`. The outermost is 0.
    pub(super) fn ask_layer(
        &self,
        number: usize,
        it: &Declaration,
        depth: usize,
        arguments: &TokenStream,
    ) -> TokenStream {
        let (memo, compute) = (
            self.name_in(number, &format!("LAYER{depth}_")),
            self.name_in(number, &format!("layer{depth}_")),
        );
        let compute = self.inlinable(number, &compute);
        match it.uncached {
            Some(_) => code!(#memo.call_with(node, #arguments, #compute)),
            None => {
                let holder = self.holder(number, it, depth);
                code!(#memo.get_with(#holder, #arguments, #compute))
            }
        }
    }

    /// The node at which a layer has the value for `node`.
    fn holder(&self, number: usize, it: &Declaration, depth: usize) -> TokenStream {
        let is_own = number == self.number && it.circular.is_none();
        match it.decorators.get(depth) {
            Some(Decorator {
                function,
                arguments,
            }) if is_own
                && arguments.is_empty()
                && describe::text(function).rsplit("::").next() == Some("down") =>
            {
                let (base, value) = (self.attribute(self.number), timeless(&self.output_type()));
                code!(__ag::holder::<#value, _, _, _>(#function, &#base, node))
            }
            _ => code!(node),
        }
    }

    /// `node` as the `self` of `code`. A decorator may have gone to a node of another type, which
    /// does no harm unless `code` uses it.
    pub(super) fn self_for(&self, it: &Declaration, code: TokenStream) -> TokenStream {
        let base = self.attribute(self.number);
        if !it.decorators.is_empty() && mention(code, "self").is_some() {
            code!(__wrap(#base.own(node)))
        } else {
            code!(__wrap(node))
        }
    }

    fn layer(
        &mut self,
        it: &Declaration,
        gate: &Gate,
        depth: usize,
        decorator: &Decorator,
        inner: TokenStream,
    ) {
        let (memo, compute) = (
            self.name(&format!("LAYER{depth}_")),
            self.name(&format!("layer{depth}_")),
        );
        let (base, name) = (self.attribute(self.number), self.method.name());
        let (arguments, output) = (self.arguments(), self.output_type());
        let packed = packed_pattern(&arguments);
        let (inner, at) = (
            gate.load(&output, inner),
            gate.load(&output, self.ask_layer(self.number, it, depth, &packed)),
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
