//! What `#[coll]` adds to a declaration: the type of its items, and how they are gathered.

use super::body::{Body, Code};
use super::site::option;
use super::{Expansion, timeless};
use crate::expand::describe;
use crate::expand::gate::{Check, Gate};
use crate::syntax::{Collection, Strategy};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Expr, Type};

impl Expansion<'_> {
    /// The type of an item, where it is written: in `item = ...`, or in a `Vec` of handles.
    fn item_type(&self, it: &Collection) -> Option<Type> {
        it.item_type(&self.method.output)
            .map(|ty| self.scope.live(&ty))
    }

    fn implied_item(&self, gate: &Gate) -> TokenStream {
        let value = gate.pass(timeless(&self.output_type()));
        code!(<#value as ::core::iter::IntoIterator>::Item)
    }

    pub(super) fn stored_item(&self, it: &Collection, gate: &Gate) -> TokenStream {
        self.item_type(it)
            .map_or_else(|| self.implied_item(gate), |ty| gate.stored(&ty))
    }

    /// The type that contributions must give.
    pub(super) fn written_item(&self, it: &Collection, gate: &Gate) -> TokenStream {
        self.item_type(it)
            .map_or_else(|| self.implied_item(gate), |ty| gate.pass(timeless(&ty)))
    }

    pub(super) fn collection_checks(&self, it: &Collection) -> Vec<Check> {
        let mut checks = match self.item_type(it) {
            Some(item) if it.item.is_some() => Check::parts(&item, "Value"),
            Some(_) => Vec::new(),
            None => vec![Check::whole(&self.output_type(), "HasItems")],
        };
        checks.extend(it.root.iter().map(|root| Check::whole(root, "Root")));
        checks
    }

    pub(super) fn gather(&mut self, it: &Collection, gate: &Gate) -> TokenStream {
        let (output, item) = (self.output_type(), self.item_type(it));
        let start = match self.method.function.body {
            Some(_) => Code::written(TokenStream::new()),
            None => Code::Option(code!(<#output as __ag::check::Start>::start())),
        };
        let start = self.add_body(Body::new("start", &output, start));
        let add = self.add(it, gate);
        let loaded = item.map_or_else(|| code!(item), |ty| gate.load(&ty, code!(item)));
        let stored = gate.store(&output, code!(value));
        let root = option(it.root.as_ref().map(|root| {
            let root = gate.pass(root);
            code!(__ag::owner::<<#root as __ag::Node>::Ref<'static>>)
        }));
        let over = option(it.root.as_ref().zip(it.over.as_ref()).map(|(root, over)| {
            let root = gate.pass(root);
            let root = code!(__ag::wrap::<<#root as __ag::Node>::Ref<'static>>(node));
            let call = code_at!(over.span()=> __ag::list_trees(#root, #over, listed));
            code!(|node, listed| #call)
        }));
        let strategy = match it.strategy.map(|(strategy, _)| strategy) {
            None | Some(Strategy::TwoPhase) => code!(TwoPhase),
            Some(Strategy::Early) => code!(Early),
            Some(Strategy::OnePhase) => code!(OnePhase),
            Some(Strategy::Naive) => code!(Naive),
        };
        let stored_item = self.stored_item(it, gate);
        // Any other `op` may keep fewer items than it gets.
        let reserve = (describe::text(&it.op) == "Vec::push").then(|| {
            code!({
                use __ag::lacking::*;
                __ag::Room(&mut value).__reserve(items.certain());
            })
        });
        code! {
            __ag::Gather::<_, #stored_item> {
                root: #root,
                over: #over,
                strategy: __ag::Strategy::#strategy,
                fold: |node, items| {
                    let mut value = #start(__wrap(node));
                    #reserve
                    items.for_each(|item| #add(__wrap(node), &mut value, #loaded));
                    #stored
                },
            }
        }
    }

    /// Adds the method that applies `op`.
    fn add(&mut self, it: &Collection, gate: &Gate) -> TokenStream {
        let (op, output) = (&it.op, self.output_type());
        let item = self
            .item_type(it)
            .map_or_else(|| self.implied_item(gate), |ty| code!(#ty));
        let call = match op {
            // A closure gets the types of its parameters from a bound, and not from a call.
            Expr::Closure(_) => code_at!(op.span()=> __ag::apply(value, item, #op);),
            _ => code_at!(op.span()=> let _ = (#op)(value, item);),
        };
        let more_parameters = vec![(code!(value), code!(&mut #output)), (code!(item), item)];
        let body = Body::new("add", code!(()), Code::Option(call));
        self.add_body(Body {
            more_parameters,
            ..body
        })
    }
}
