//! `#[eq]`, `#[inh(child = ...)]` and `#[refine]`.

use super::Expansion;
use super::body::{Body, Code};
use super::gate::{Check, Gate};
use super::site::option;
use super::values::packed_pattern;
use crate::expand::child_hook;
use crate::syntax::pattern::{Position, alternatives, bindings, mention};
use crate::syntax::{Children, Equation};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Ident, Pat};

impl Expansion<'_> {
    pub(super) fn equation(&mut self, it: &Equation) {
        let (ident, output, arguments) =
            (self.method.ident(), self.output_type(), self.arguments());
        let mut checks = self.parameter_checks();
        checks.extend(Check::parts(&output, "Value"));
        let gate = self.gate(&checks);
        let site = self.site("", it.on.as_ref(), TokenStream::new());
        let (children, child_checks) = self.children(it);
        let call = self.call_equation(it, &gate);

        let (kind, add) = match it.children {
            Some(_) => (code!(InheritedAttribute), code!(inherited_equation)),
            None => (code!(OpenAttribute), code!(equation)),
        };
        let declared = self.find(kind, &self.scope.handle(), ident);
        let (params, stored) = (gate.params(&arguments), gate.stored(&output));
        let (layer, indexed) = (option(it.refines), it.index.is_some());
        let pattern = packed_pattern(&arguments);
        let equation = code! {
            __ag::Equation::<#params, #stored> {
                site: #site,
                layer: #layer,
                children: #children,
                indexed: #indexed,
                body: |node, #pattern, extra| #call,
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

    /// Adds the body, and gives the code that runs it with the runtime's arguments and `extra`.
    fn call_equation(&mut self, it: &Equation, gate: &Gate) -> TokenStream {
        let (output, arguments) = (self.output_type(), self.arguments());
        let mut unpacked = arguments.iter().map(|argument| gate.unpack(argument));
        let mut passed: Vec<_> = (self.method.parameters.iter())
            .filter_map(|it| {
                if self.method.is_index(it) {
                    Some(code!(extra.index))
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
        for name in it
            .named_children()
            .iter()
            .filter(|name| binds(it.on.as_ref(), name))
        {
            prelude.extend(code!(__ag::check::Children::confirm(#name);));
        }
        let code = Code::Written {
            prelude,
            options: TokenStream::new(),
        };
        let body = Body::new("equation", &output, code);
        let body = self.add_body(Body {
            more_parameters,
            on: it.on.as_ref(),
            ..body
        });
        gate.store(
            &output,
            code!(#body(__ag::wrap::<__Owner>(node), #(#passed),*)),
        )
    }

    /// The `ChildName`s, and statements that check those which `on` does not bind.
    fn children(&mut self, it: &Equation) -> (TokenStream, TokenStream) {
        let Some(Children::Named(names)) = &it.children else {
            return (option(None::<TokenStream>), TokenStream::new());
        };
        let (mut children, mut checks) = (Vec::new(), TokenStream::new());
        for name in names {
            if let Some(on) = it.on.as_ref().filter(|on| binds(Some(on), name)) {
                let fields = alternatives(on)
                    .into_iter()
                    .filter_map(|it| it.field_of(name));
                children.extend(fields.map(|(variant, position)| match position {
                    Position::Named(field) => code!(__ag::ChildName::Field(#variant, #field)),
                    Position::FromEnd(place) => {
                        let place = proc_macro2::Literal::usize_unsuffixed(place);
                        code!(__ag::ChildName::FromEnd(#variant, #place))
                    }
                }));
                continue;
            }
            let (text, owner) = (name.unraw().to_string(), self.scope.handle());
            children.push(code!(__ag::ChildName::Named(#text)));
            // Naming the method makes the compiler suggest a similar one. Under `on`, a binding was
            // more likely meant.
            let method = if it.on.is_some() {
                code!(())
            } else {
                code!(<#owner<'_>>::#name)
            };
            let check = code!(__ag::check::Child::confirm);
            let check = self.look_up(check, &owner, method, child_hook(name), name);
            checks.extend(code!(#check;));
        }
        (option(Some(code!(&[#(#children),*]))), checks)
    }
}

fn binds(on: Option<&Pat>, name: &Ident) -> bool {
    on.is_some_and(|pattern| bindings(pattern).contains(&name))
}
