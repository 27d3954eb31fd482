//! The methods of a handle: accessors, and the reads of attributes.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Error, Expr, Ident, Result};

use super::value::{Element, Nodes, Place, Value};
use super::{Exit, Read, Source, Tracer};
use crate::ordered::catalog::AttributeId;
use crate::ordered::names;

/// The methods of every handle that read no attribute and lead to no node.
const HARMLESS: &[&str] = &["id", "list_index", "to_node", "type_name"];

/// Those that lead to nodes which the production does not name.
const NAVIGATION: &[&str] = &[
    "ancestors",
    "any",
    "at",
    "children",
    "descendants",
    "enclosing",
    "next_sibling",
    "original",
    "parent",
    "prev_sibling",
];

/// The value of a call, and the code that replaces it if there is any.
pub(super) type Traced = (Value, Option<Expr>);

impl Tracer<'_> {
    pub(super) fn method_call(&mut self, expr: &mut Expr) -> Result<Value> {
        let Expr::MethodCall(call) = expr else {
            unreachable!("the caller has matched a method call");
        };
        let (value, replacement) = match self.expr(&mut call.receiver)? {
            Value::Never => return Ok(Value::Never),
            Value::Node(nodes) => self.member(&call.receiver, nodes, &call.method, None)?,
            Value::Foreign => {
                let message = "this field's type is not a node of the ordered module, so its \
                               methods cannot be traced; move the type in, or mark the field \
                               `#[token]` if it is no node";
                return Err(Error::new_spanned(&call.receiver, message));
            }
            receiver => (self.adaptor(call, receiver)?, None),
        };
        if let Some(replacement) = replacement {
            *expr = replacement;
        }
        Ok(value)
    }

    /// A call of the path `function` on one argument, which `receiver` gives.
    pub(super) fn named_function(
        &mut self,
        function: &Expr,
        receiver: &Expr,
        argument: Value,
    ) -> Result<Traced> {
        let segments: Vec<_> = match function {
            Expr::Path(it) if it.qself.is_none() => it.path.segments.iter().collect(),
            _ => Vec::new(),
        };
        match (&segments[..], argument) {
            ([some], argument) if some.ident == "Some" => Ok((argument.in_option(), None)),
            ([.., owner, method], Value::Node(nodes)) => {
                let catalog = self.site.catalog;
                let (owner, method) = (&owner.ident, &method.ident);
                if owner == "Self" || catalog.type_with_handle(owner) == Some(nodes.ty) {
                    return self.member(receiver, nodes, method, None);
                }
                let mut namesakes = catalog.attributes_named(nodes.ty, method).into_iter();
                match namesakes
                    .find(|&id| catalog.attributes[id].definition.trait_name() == Some(owner))
                {
                    Some(id) => self.member(receiver, nodes, method, Some(id)),
                    None => Exit::Argument
                        .check(&Value::Node(nodes), receiver)
                        .map(|()| (Value::Data, None)),
                }
            }
            (_, argument) => {
                Exit::Argument.check(&argument, receiver)?;
                Ok((Value::Data, None))
            }
        }
    }

    /// A call of the method `name`, which is the attribute `chosen` if a path has said so.
    fn member(
        &mut self,
        receiver: &Expr,
        nodes: Nodes,
        name: &Ident,
        chosen: Option<AttributeId>,
    ) -> Result<Traced> {
        let catalog = self.site.catalog;
        if !self.is_generic
            && chosen.is_none()
            && let Some(traced) = self.accessor(receiver, &nodes, name)
        {
            return Ok(traced);
        }
        let mut namesakes = catalog.attributes_named(nodes.ty, name);
        namesakes.retain(|&id| !self.is_generic || catalog.attributes[id].owner.is_none());
        if let Some(attribute) = chosen.or(namesakes.first().copied()) {
            let read = self.read(receiver, &nodes, attribute, name)?;
            return Ok((Value::Data, Some(Expr::Verbatim(read))));
        }

        let word = name.unraw().to_string();
        let message = if word == "clone" {
            return Ok((Value::Node(nodes), None));
        } else if NAVIGATION.contains(&word.as_str()) {
            format!(
                "`{word}` can lead to any node, and an ordered equation sees only its own and the \
                 children's attributes; name the children, and pass other values down with an \
                 inherited attribute"
            )
        } else if HARMLESS.contains(&word.as_str()) {
            if !self.is_generic {
                return Ok((Value::Data, None));
            }
            "in an ordered module, a body for every node can read only attributes; \
             give an `#[eq]` for each type instead"
                .into()
        } else {
            format!(
                "`{word}` is neither a field of `{}` nor an attribute declared in this module, so \
                 `#[ordered]` cannot see what it reads; declare it here with `#[syn_attr]`, or \
                 make it a function of the values that it needs",
                catalog.type_name(nodes.ty)
            )
        };
        Err(Error::new(name.span(), message))
    }

    fn accessor(&self, receiver: &Expr, nodes: &Nodes, name: &Ident) -> Option<Traced> {
        let catalog = self.site.catalog;
        let ty = &catalog.types[nodes.ty];
        if ty.node.is_enum {
            // The evaluator has the view already, and the compiler knows its variant there.
            let is_known = nodes.is_this() && matches!(receiver, Expr::Path(_));
            let view = names::view();
            let known = is_known.then(|| Expr::Verbatim(quote!(#view)));
            return (name == "view").then(|| (Value::View(nodes.clone()), known));
        }
        let production = ty.productions.start;
        let mut fields = catalog.productions[production].variant.fields.iter();
        let field = fields.position(|field| field.accessor().unraw() == name.unraw())?;
        Some((nodes.field(catalog, production, field), None))
    }

    /// Records a read of `attribute` at each place where the node can be, and gives its code.
    fn read(
        &mut self,
        receiver: &Expr,
        nodes: &Nodes,
        attribute: AttributeId,
        name: &Ident,
    ) -> Result<TokenStream> {
        let catalog = self.site.catalog;
        if let Some(obstacle) = catalog.attributes[attribute].obstacle {
            let message = format!(
                "`{name}` is a {} attribute, which has no place in a fixed order; {}, or move the \
                 attribute that reads it out of the ordered module",
                obstacle.adjective(),
                obstacle.cure(),
            );
            return Err(Error::new(name.span(), message));
        }

        let mut children = Vec::new();
        for place in &nodes.places {
            let (child, element) = match *place {
                Place::This => (None, Element::Any),
                Place::Child(field, element) => (Some(field), element),
                Place::Below => return Err(too_deep(name)),
            };
            let read = Read {
                source: Source { child, attribute },
                element,
                span: name.span(),
            };
            self.needs.add(read, self.repeats);
            if !children.contains(&child) {
                children.push(child);
            }
        }

        // The last place needs no test, so it is the best for `self`.
        children.sort_by_key(Option::is_none);
        let production = &catalog.productions[self.site.production];
        let (support, node) = (names::support(name.span()), names::node());
        let mut code = TokenStream::new();
        let mut is_fixed = children.len() == 1;
        for (place, &child) in children.iter().enumerate() {
            let variable = Source { child, attribute }.parameter();
            let variable = names::located(variable, name.span());
            let mut value = quote!(#variable);
            let mut index = quote!(0);
            if let Some(child) = child.map(|field| production.child(field)) {
                if child.is_list() {
                    index = quote!(#support::place(#node));
                    is_fixed = false;
                }
                if !child.is_single() {
                    value = quote_spanned!(variable.span()=> #variable(#index));
                }
            }
            if !catalog.attributes[attribute].by_ref {
                let ty = catalog.attributes[attribute].ty();
                value = quote_spanned!(support.span()=> #support::Value::<#ty>::get(#value));
            }
            code.extend(match child.filter(|_| place + 1 < children.len()) {
                Some(field) => {
                    self.needs.children.insert(field);
                    let there = production
                        .child(field)
                        .node_at(&names::child(field), &index);
                    quote!(if #there == ::core::option::Option::Some(#node) { #value } else)
                }
                None if place > 0 => quote!({ #value }),
                None => value,
            });
        }
        Ok(match is_fixed && has_no_effect(receiver) {
            true => code,
            // The method takes off any references, as the attribute's own would.
            false => quote!((match (#receiver).__itself() { #node => #code })),
        })
    }
}

/// Whether `receiver`, which gives a node, is a variable or an accessor of `self`.
fn has_no_effect(receiver: &Expr) -> bool {
    match receiver {
        Expr::Path(_) => true,
        Expr::MethodCall(it) => matches!(&*it.receiver, Expr::Path(it) if it.path.is_ident("self")),
        _ => false,
    }
}

fn too_deep(name: &Ident) -> Error {
    let message = format!(
        "this reads `{name}` of a node below a child, and an ordered equation sees only its own \
         and the children's attributes; give the child an attribute that passes the value up"
    );
    Error::new(name.span(), message)
}
