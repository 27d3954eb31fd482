//! The methods of a handle: accessors, attributes, helpers, and those that every node has.

use std::rc::Rc;

use syn::ext::IdentExt;
use syn::{Expr, ExprMethodCall, Ident};

use super::Tracer;
use super::calls::{YIELDING, is_standard};
use super::needs::Source;
use super::reads::receiver_of;
use super::value::{Nodes, Place, Vague, Value};
use crate::ordered::catalog::{AttributeId, FieldId, Helper, Host, ProductionId, TypeId};
use crate::ordered::names;

/// The methods of every handle that read no attribute and lead to no node.
const HARMLESS: &[&str] = &[
    "eq",
    "hash",
    "id",
    "list_index",
    "ne",
    "to_node",
    "type_name",
];

/// Those that lead to nodes which the production does not name.
const NAVIGATION: &[&str] = &[
    "ancestors",
    "at",
    "descendants",
    "enclosing",
    "next_sibling",
    "original",
    "parent",
    "prev_sibling",
    "to_node_with",
];

enum Member {
    Field(ProductionId, FieldId),
    View,
    Attribute(AttributeId),
    Helper(Rc<Helper>),
}

/// The name in a call, and the trait that its path names.
#[derive(Clone, Copy)]
struct Name<'a> {
    method: &'a Ident,
    host: Option<&'a Ident>,
}

impl Tracer<'_> {
    pub(super) fn method_call(&mut self, expr: &mut Expr) -> Value {
        let Expr::MethodCall(call) = expr else {
            unreachable!("the caller has matched a method call");
        };
        let least = match self.list.is_some() && call.method == "then" {
            true => self.least(&call.receiver).if_true,
            false => 0,
        };
        let receiver = self.expr(&mut call.receiver);
        match receiver {
            Value::Never => return Value::Never,
            Value::Node(_) | Value::Foreign => {}
            _ if let Some(value) = self.adaptor(call, &receiver) => return value,
            _ => {}
        }
        let mut inputs = vec![receiver];
        inputs.extend(self.with_least_index(least, |this| this.all(&mut call.args)));
        let (method, host) = (&call.method.clone(), None);
        if inputs[0] == Value::Foreign {
            let message = "this field's type is not a node of the ordered module, so its methods \
                           cannot be traced; move the type in, or mark the field `#[token]` if it \
                           is no node";
            return self.refuse(&call.receiver, message);
        }
        (self.member(expr, Name { method, host }, &inputs))
            .unwrap_or_else(|| self.other_method(expr, inputs))
    }

    /// If `expr` only reads an attribute with the type of `target`, of a node that is surely there.
    pub(super) fn copied(&mut self, expr: &Expr, target: AttributeId) -> Option<Source> {
        let Expr::MethodCall(call) = expr else {
            return None;
        };
        let is_bare = |it: &ExprMethodCall| {
            it.args.is_empty() && it.turbofish.is_none() && it.attrs.is_empty()
        };
        let node = |this: &mut Self, expr: &Expr| match expr {
            Expr::Path(it) if let Value::Node(nodes) = this.variable(it.path.get_ident()?)? => {
                Some(nodes)
            }
            _ => None,
        };
        let (catalog, host) = (self.site.catalog, None);
        let nodes = match &*call.receiver {
            _ if !is_bare(call) => return None,
            Expr::MethodCall(accessor) if is_bare(accessor) => {
                let (parent, method) = (node(self, &accessor.receiver)?, &accessor.method);
                match self.resolve(parent.ty, Name { method, host })? {
                    Member::Field(production, field)
                        if let Value::Node(it) = parent.field(catalog, production, field) =>
                    {
                        it
                    }
                    _ => return None,
                }
            }
            receiver => node(self, receiver)?,
        };
        let (parent, method) = (&catalog.productions[self.site.production], &call.method);
        let child = match nodes.places[..] {
            [Place::This] => None,
            [Place::Child(field, _)] if parent.child(field).is_single() => Some(field),
            _ => return None,
        };
        let Member::Attribute(attribute) = self.resolve(nodes.ty, Name { method, host })? else {
            return None;
        };
        let (read, given) = (&catalog.attributes[attribute], &catalog.attributes[target]);
        (!read.by_ref && read.type_text == given.type_text).then(|| {
            self.record(expr, method, &nodes, attribute, None);
            Source { child, attribute }
        })
    }

    /// A call such as `XRef::name(node)`, if `path` is that of a handle's method.
    pub(super) fn associated(
        &mut self,
        expr: &mut Expr,
        path: &[Ident],
        inputs: &[Value],
    ) -> Option<Value> {
        let (catalog, [.., owner, method]) = (self.site.catalog, path) else {
            return None;
        };
        let is_trait = catalog.has_trait(owner);
        let is_handle = match self.frame.helper.as_deref().map(|it| &it.host) {
            Some(Host::Other(_)) if owner == "Self" => false,
            _ => owner == "Self" || catalog.type_with_handle(owner).is_some(),
        };
        let is_function = |it: &Rc<Helper>| it.function.sig.receiver().is_none();
        if !(is_trait || is_handle || owner == "NodeRef" || owner == "AnyRef")
            || self.functions_named(path).iter().any(is_function)
        {
            return None;
        }
        let host = (is_trait || owner == "NodeRef").then_some(owner);
        let mut inputs = inputs.to_vec();
        if let Some(ty) = catalog.type_with_handle(owner) {
            inputs[0] = inputs[0].clone().of_type(ty);
        }
        Some((self.member(expr, Name { method, host }, &inputs)).unwrap_or(Value::Data))
    }

    /// `None` if the first of `inputs` is no handle, as far as the method's name shows.
    fn member(&mut self, expr: &mut Expr, name: Name<'_>, inputs: &[Value]) -> Option<Value> {
        let nodes = match &inputs[0] {
            Value::Node(nodes) => nodes,
            Value::Vague(vague) => return self.vague_member(expr, name, vague, inputs),
            _ => return None,
        };
        Some(match self.resolve(nodes.ty, name) {
            Some(Member::Field(production, field)) => {
                nodes.field(self.site.catalog, production, field)
            }
            Some(Member::View) => {
                // The evaluator has the view already, and the compiler knows its variant there.
                let is_plain = matches!(receiver_of(expr), Expr::Path(_));
                if nodes.is_this() && is_plain && self.frame.helper.is_none() {
                    *expr = Expr::Verbatim(quote::ToTokens::into_token_stream(names::view()));
                    self.needs_view = true;
                }
                Value::View(nodes.clone())
            }
            Some(Member::Attribute(id)) => self.read(expr, name.method, nodes, id),
            Some(Member::Helper(helper)) => self.call_helpers(expr, vec![helper], inputs, true),
            None => self.common_method(name.method, inputs).unwrap_or_else(|| {
                let message = format!(
                    "`{}` is not a field of `{}`, nor a method or an attribute that this module \
                     declares, so `#[ordered]` cannot see what it reads; make it a function of \
                     the values that it needs",
                    name.method.unraw(),
                    self.site.catalog.type_name(nodes.ty)
                );
                self.refuse(name.method, message)
            }),
        })
    }

    fn vague_member(
        &mut self,
        expr: &mut Expr,
        name: Name<'_>,
        vague: &Vague,
        inputs: &[Value],
    ) -> Option<Value> {
        let (catalog, arity) = (self.site.catalog, inputs.len());
        let (mut results, mut reads, mut helpers) = (Vec::new(), Vec::new(), Vec::new());
        for nodes in vague.nodes() {
            match self.resolve(nodes.ty, name) {
                Some(Member::Field(production, field)) if arity == 1 => {
                    results.push(nodes.field(catalog, production, field));
                }
                Some(Member::View) => results.push(Value::View(nodes.clone())),
                Some(Member::Attribute(id)) if catalog.attributes[id].arity() == arity => {
                    reads.push((nodes, id));
                }
                Some(Member::Helper(it)) if it.function.sig.inputs.len() == arity => {
                    helpers.push(it);
                }
                _ => {}
            }
        }
        if results.is_empty() && reads.is_empty() && helpers.is_empty() {
            let is_for_nodes = vague.is_sure || name.method == "children";
            return (is_for_nodes && arity == 1)
                .then(|| self.common_method(name.method, inputs))?;
        }

        // A call is renamed only if every method that it may mean has a copy.
        let word = name.method.to_string();
        let renames = results.is_empty() && reads.is_empty() && !is_standard(&word);
        helpers.extend(self.other_helpers(name.method, inputs));
        if !helpers.is_empty() {
            results.push(self.call_helpers(expr, helpers, inputs, renames));
        }
        if YIELDING.contains(&word.as_str()) {
            results.push(self.unknown_call(inputs.to_vec()));
        }
        self.read_if_handle(expr, name.method, &reads, Some(vague));
        Some(match vague.is_sure {
            true => Value::Tuple(results).vague(),
            false => Value::Tuple(results).derived(),
        })
    }

    /// What `name` means on a node of type `ty`, by Rust's order of preference.
    fn resolve(&mut self, ty: TypeId, name: Name<'_>) -> Option<Member> {
        let (catalog, is_generic) = (self.site.catalog, self.frame.is_generic);
        if !is_generic && name.host.is_none() {
            let first = catalog.types[ty].productions.start;
            if catalog.types[ty].node.is_enum {
                if name.method == "view" {
                    self.is_specific = true;
                    return Some(Member::View);
                }
            } else if let Some(field) = catalog.field_named(first, name.method) {
                self.is_specific = true;
                return Some(Member::Field(first, field));
            }
        }
        let attributes = catalog.attributes_named(ty, name.method).into_iter();
        let attributes = attributes.map(|id| {
            let it = &catalog.attributes[id];
            let host = it.definition.trait_name().cloned();
            (Member::Attribute(id), host, it.owner.is_none())
        });
        let helpers = catalog.helpers.named(name.method).into_iter();
        let helpers = helpers.filter(|it| it.is_method_of(ty)).map(|it| {
            let (host, is_for_all) = (it.trait_name.clone(), it.host == Host::EveryNode);
            (Member::Helper(it), host, is_for_all)
        });
        let visible = attributes.chain(helpers).filter(|(_, host, is_for_all)| {
            (*is_for_all || !is_generic) && (name.host.is_none() || name.host == host.as_ref())
        });
        visible.min_by_key(|it| it.1.is_some()).map(|it| it.0)
    }

    /// A method that every handle has.
    fn common_method(&mut self, method: &Ident, inputs: &[Value]) -> Option<Value> {
        let word = method.unraw().to_string();
        Some(match word.as_str() {
            "clone" | "to_owned" => inputs[0].clone(),
            "any" | "borrow" | "cast" | "into" => inputs[0].clone().vague(),
            "children" => self.children(&inputs[0]),
            word if HARMLESS.contains(&word) => Value::Data,
            word if NAVIGATION.contains(&word) => {
                let message = format!(
                    "`{word}` can lead to any node, and an ordered equation sees only its own and \
                     the children's attributes; name the children, and pass other values down \
                     with an inherited attribute"
                );
                self.refuse(method, message)
            }
            _ => return None,
        })
    }

    fn children(&mut self, parents: &Value) -> Value {
        self.is_specific = true;
        let catalog = self.site.catalog;
        let of = |nodes: &Nodes| {
            let mut productions = catalog.types[nodes.ty].productions.clone();
            if nodes.is_this() {
                productions = self.site.production..self.site.production + 1;
            }
            let fields = productions.flat_map(|production| {
                let fields = 0..catalog.productions[production].fields.len();
                fields.map(move |field| nodes.field(catalog, production, field))
            });
            Value::Tuple(fields.collect())
        };
        match parents {
            Value::Node(nodes) => of(nodes).vague().in_items(),
            Value::Vague(vague) => Value::Tuple(vague.nodes().map(of).collect()).derived(),
            _ => Value::Data,
        }
    }
}
