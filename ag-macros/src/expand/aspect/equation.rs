//! `#[eq]`, `#[inh(child = ...)]` and `#[refine]`.

use super::body::{Body, Code};
use super::children::confirm_bound;
use super::site::option;
use super::{Expansion, timeless};
use crate::expand::describe;
use crate::expand::gate::{Check, Gate};
use crate::syntax::Equation;
use crate::syntax::pattern::mention;
use proc_macro2::TokenStream;
use quote::ToTokens;

impl Expansion<'_> {
    pub(super) fn equation(&mut self, it: &Equation) {
        let (ident, output, arguments) =
            (self.method.ident(), self.output_type(), self.arguments());
        let mut checks = self.parameter_checks();
        if !self.method.borrows() {
            checks.extend(Check::parts(&output, "Value"));
        }
        let askers = self
            .method
            .parameters
            .iter()
            .filter(|it| self.method.is_asker(it));
        checks.extend(askers.map(|it| Check::whole(&self.parameter_type(it), "Asker")));
        let gate = self.gate(&checks);
        let site = self.equation_site(it);
        let (children, child_checks) = self.children(it.children.as_ref(), it.on.as_ref());
        let call = self.call_equation(it, &gate);
        let call = self.give(&gate, &site, call);

        let (kind, add) = match it.children {
            Some(_) => (code!(InheritedAttribute), code!(inherited_equation)),
            None => (code!(OpenAttribute), code!(equation)),
        };
        let declared = self.find(kind, &self.scope.handle(), ident);
        let (params, given) = (gate.params(&arguments), self.given_type(&gate));
        let (stored, is_first) = self.common_name("Given", given.to_string());
        if is_first {
            self.add_alias(&stored, given);
        }
        let (layer, indexed) = (option(it.refines), it.index.is_some());
        let takes_child = it.asker.is_some();
        let (run, parameter) = (self.name("run"), gate.packed_parameter(&arguments));
        self.add_item(code! {
            fn #run(node: __ag::AnyRef<'_>, #parameter, extra: &__ag::Extra<'_, #params, #stored>) -> #stored {
                let asker = extra.asker;
                #call
            }
        });
        let equation = code! {
            __ag::Equation::<#params, #stored> {
                site: #site,
                layer: #layer,
                children: #children,
                indexed: #indexed,
                takes_child: #takes_child,
                body: #run,
            }
        };
        let equation = Self::agree(
            code!(Solves),
            code!(declared.written),
            self.signature(),
            equation,
        );
        self.register(code! {
            #child_checks
            let declared = #declared;
            let equation = #equation;
            registry.#add(declared.attribute, equation);
        });
    }

    /// Adds the body, and gives the code that runs it with the runtime's arguments, `extra` and
    /// `asker`.
    fn call_equation(&mut self, it: &Equation, gate: &Gate) -> TokenStream {
        let (output, arguments) = (self.output_type(), self.arguments());
        let mut unpacked = arguments.iter().map(|argument| gate.unpack(argument));
        let mut passed: Vec<_> = (self.method.parameters.iter())
            .filter_map(|it| {
                if self.method.is_index(it) {
                    Some(code!(asker.index))
                } else if self.method.is_asker(it) {
                    let handle = gate.pass(timeless(&self.parameter_type(it)));
                    let place = describe::place(self.method.ident().span());
                    Some(code!(asker.child::<#handle>(node, #place)))
                } else {
                    unpacked.next()
                }
            })
            .collect();
        let mut more_parameters = Vec::new();
        // The user's own token, which their other uses of the name resolve to.
        let refined = mention(self.method.function.body.to_token_stream(), "refined");
        let mut prelude = TokenStream::new();
        if let Some(refined) = refined.filter(|_| it.refines.is_some()) {
            let names = arguments.iter().map(|argument| &argument.name);
            let types = arguments.iter().map(|argument| &argument.ty);
            let packed = gate.pack(&arguments);
            let value = gate.load(&output, code!(extra.refined(#packed)));
            passed.push(code!(&|#(#names),*| #value));
            more_parameters.push((
                code!(#refined),
                code!(&(dyn ::core::ops::Fn(#(#types),*) -> #output + ::core::marker::Sync)),
            ));
            prelude.extend(code!(let _ = #refined;));
        }
        prelude.extend(confirm_bound(it.named_children(), it.on.as_ref()));
        let options = it.when.to_token_stream();
        let code = Code::Written { prelude, options };
        let body = Body::new("equation", &output, code);
        let body = self.add_body(Body {
            more_parameters,
            on: it.on.as_ref(),
            ..body
        });
        code!(#body(__wrap(node), #(#passed),*))
    }
}
