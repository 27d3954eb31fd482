//! Calls of the module's own functions and unmarked methods.
//!
//! A helper is traced once for each equation, with the arguments of all that equation's calls. If it
//! reads attributes, the equation calls a [copy](super::copies) of it.

use std::rc::Rc;

use quote::{ToTokens, quote};
use syn::{Block, Expr, FnArg, Ident, Item, Pat, ReturnType, Stmt, parse_quote};

use super::facts::Slot;
use super::value::Value;
use super::{Frame, Tracer};
use crate::ordered::catalog::{Helper, Host, imported_by};
use crate::ordered::names;

/// How many functions and imports a frame had before a block.
pub struct Declared(usize, usize);

impl Tracer<'_> {
    /// The helpers that `path` can mean: several, under `#[cfg]`.
    pub(super) fn functions_named(&self, path: &[Ident]) -> Vec<Rc<Helper>> {
        let catalog = self.site.catalog;
        let (owner, name) = match path {
            [] => return Vec::new(),
            [name] => (None, name),
            [.., owner, name] => (Some(owner), name),
        };
        let local = (self.frame.functions.iter()).rfind(|it| it.function.sig.ident == *name);
        let host = match owner {
            None if let Some(local) = local => return vec![local.clone()],
            None => Host::Module,
            Some(owner) if owner == "Self" => match &self.frame.helper {
                Some(helper) => helper.host.clone(),
                None => Host::Handle(self.site.this().ty),
            },
            Some(owner) => (catalog.type_with_handle(owner))
                .map_or_else(|| Host::Other(owner.to_string()), Host::Handle),
        };
        let mut helpers = catalog.helpers.named(name);
        helpers.retain(|it| {
            it.host == host || it.host == Host::EveryNode && matches!(host, Host::Handle(_))
        });
        helpers
    }

    /// The methods of other types than handles that a call with these inputs can mean.
    pub(super) fn other_helpers(&self, name: &Ident, inputs: &[Value]) -> Vec<Rc<Helper>> {
        let mut helpers = self.site.catalog.helpers.named(name);
        helpers.retain(|it| {
            matches!(it.host, Host::Other(_))
                && matches!(inputs[0], Value::Data | Value::Vague(_))
                && it.function.sig.receiver().is_some()
                && it.function.sig.inputs.len() == inputs.len()
                && inputs.iter().any(Value::is_followed)
        });
        helpers
    }

    /// The number of parameters, if `path` is that of a helper, an attribute or an accessor.
    pub(super) fn arity(&mut self, path: &Expr) -> Option<usize> {
        let (catalog, path) = (self.site.catalog, self.function_path(path));
        if let Some(helper) = self.functions_named(&path).first() {
            return Some(helper.function.sig.inputs.len());
        }
        let [.., owner, name] = &path[..] else {
            return None;
        };
        let is_handle = owner == "Self" || catalog.type_with_handle(owner).is_some();
        let is_method = name.to_string().starts_with(|it: char| !it.is_uppercase());
        (is_method && (is_handle || catalog.has_trait(owner))).then(|| catalog.arity(name))?
    }

    /// Traces a call of one of `helpers`. With `renames`, it is surely one of them.
    pub(super) fn call_helpers(
        &mut self,
        call: &mut Expr,
        helpers: Vec<Rc<Helper>>,
        inputs: &[Value],
        renames: bool,
    ) -> Value {
        let (mut result, mut stores) = (Value::Never, Value::Data);
        for helper in &helpers {
            let mut arguments = inputs.to_vec();
            arguments.resize(helper.function.sig.inputs.len(), Value::Data);
            self.refuse_pointers(helper, &arguments);
            (self.facts).add(Slot::Arguments(helper.key.clone()), Value::Tuple(arguments));
            self.trace_helper(helper);
            let known = |slot: fn(Rc<str>) -> Slot| {
                let known = self.facts.get(|| slot(helper.key.clone()));
                known.cloned().unwrap_or(Value::Never)
            };
            result = result.join(known(Slot::Result));
            stores = stores.join(known(Slot::Stores));
        }
        let arguments: Vec<_> = match &*call {
            Expr::MethodCall(it) => it.args.iter().chain([&*it.receiver]).collect(),
            Expr::Call(it) => it.args.iter().collect(),
            _ => unreachable!("the caller has matched a call"),
        };
        (arguments.into_iter()).for_each(|it| self.store_through(it, &stores));
        if renames && self.facts.reads(&helpers[0].name()) {
            self.call_copy(call, &helpers[0]);
        }
        result
    }

    fn call_copy(&mut self, call: &mut Expr, helper: &Helper) {
        let name = names::copy(&helper.name(), self.number);
        if let Expr::Call(it) = call
            && helper.function.sig.receiver().is_some()
            && !matches!(helper.host, Host::Other(_))
        {
            // The path may be that of a trait, and the copy is in none of the user's.
            let (receiver, rest) = (&it.args[0], it.args.iter().skip(1));
            *call = parse_quote!((#receiver).#name(#(#rest),*));
        }
        let (last, arguments) = match call {
            Expr::MethodCall(it) => (Some(&mut it.method), &mut it.args),
            Expr::Call(syn::ExprCall { func, args, .. }) => {
                let Expr::Path(it) = &mut **func else { return };
                if matches!(helper.host, Host::Module | Host::Block) {
                    // The copy is in a block, where `self::` does not lead.
                    it.path.segments = it.path.segments.last().cloned().into_iter().collect();
                }
                (it.path.segments.last_mut().map(|it| &mut it.ident), args)
            }
            _ => unreachable!("a helper is called by its name"),
        };
        if let Some(last) = last {
            *last = names::located(name, last.span());
        }
        let readers = self.facts.passed().map(names::reader);
        arguments.extend(readers.map(|it| Expr::Verbatim(quote!(#it))));
        self.replaced += 1;
    }

    fn trace_helper(&mut self, helper: &Rc<Helper>) {
        if self.helpers.contains_key(&helper.key) {
            return;
        }
        self.helpers.insert(helper.key.clone(), None);
        let mut body: Block = match syn::parse2(helper.function.body.to_token_stream()) {
            Ok(body) => body,
            Err(error) => return self.refusals.push(error),
        };
        let mut frame = Frame::new(Some(helper.clone()), helper.host == Host::EveryNode);
        if helper.host == Host::Block {
            frame.functions.clone_from(&self.frame.functions);
            frame.imported.clone_from(&self.frame.imported);
        }
        let (outer, before) = (std::mem::replace(&mut self.frame, frame), self.replaced);
        self.bind_parameters(helper);
        let last = self.repeated(|this| this.block(&mut body));
        let frame = std::mem::replace(&mut self.frame, outer);

        let mut result = frame.returned.join(last);
        if let ReturnType::Type(_, ty) = &helper.function.sig.output {
            result = self.site.narrow(result, ty);
        }
        self.facts.add(Slot::Result(frame.key.clone()), result);
        self.facts.add(Slot::Stores(frame.key), frame.stores);
        if std::mem::replace(&mut self.replaced, before) > before {
            self.facts.add_reading(helper.name());
        }
        if self.facts.reads(&helper.name()) {
            let copy = self.copy(helper, &body);
            self.helpers.insert(helper.key.clone(), Some(copy));
        }
    }

    fn bind_parameters(&mut self, helper: &Helper) {
        let arguments = self.facts.get(|| Slot::Arguments(helper.key.clone()));
        let arguments = arguments.map_or(Vec::new(), |it| it.parts().to_vec());
        for (parameter, value) in helper.function.sig.inputs.iter().zip(arguments) {
            match (parameter, &helper.host) {
                (FnArg::Typed(it), _) => drop(self.bind(&Pat::Type(it.clone()), value)),
                (_, &Host::Handle(ty)) => self.declare("self".into(), value.of_type(ty)),
                _ => self.declare("self".into(), value),
            }
        }
    }

    /// Brings the functions and imports of `block` into scope.
    pub(super) fn declare_items(&mut self, block: &Block) -> Declared {
        let frame = &mut self.frame;
        let declared = Declared(frame.functions.len(), frame.imported.len());
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Fn(it)) => frame.functions.extend(Helper::local(it, &frame.key)),
                Stmt::Item(Item::Use(it)) => frame.imported.extend(imported_by(it)),
                _ => {}
            }
        }
        declared
    }

    /// Ends their scope. The copies of those functions go beside them, where they see the same names.
    pub(super) fn place_copies(&mut self, block: &mut Block, Declared(functions, names): Declared) {
        self.frame.imported.truncate(names);
        for function in self.frame.functions.drain(functions..) {
            if let Some(Some(copy)) = self.helpers.remove(&function.key) {
                block.stmts.insert(0, Stmt::Item(Item::Verbatim(copy)));
            }
        }
    }
}
