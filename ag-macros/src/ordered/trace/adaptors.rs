//! The methods of options, lists and iterators through which a value stays exact.

use syn::{Expr, ExprMethodCall, GenericArgument, Type};

use super::Tracer;
use super::element::{Element, Offsets};
use super::facts::Slot;
use super::sketch::sketch;
use super::value::Value;

impl Tracer<'_> {
    /// Like each of the functions below, it traces the arguments only if it knows the method.
    pub(super) fn adaptor(&mut self, call: &mut ExprMethodCall, receiver: &Value) -> Option<Value> {
        let name = call.method.to_string();
        let into_vec = collects_a_vec(call);
        let arguments = &mut call.args.iter_mut().collect::<Vec<_>>()[..];
        let mut value = match (receiver, name.as_str(), &mut *arguments) {
            (Value::Vague(_), ..) => None,
            (_, "clone", []) => Some(receiver.clone()),
            (_, "zip", [other]) => Some(zip(receiver.clone(), self.expr(other))),
            (Value::Index(offsets), name, [by]) => self.index_method(*offsets, name, by),
            (Value::Option(inner), name, _) => self.option(inner, name, arguments),
            (Value::List(_) | Value::Items(_), "collect", []) if into_vec => Some(receiver.clone()),
            (Value::List(item), name, _) => {
                (self.list(item, name, arguments)).or_else(|| self.iterator(item, name, arguments))
            }
            (Value::Items(item), name, _) => self.iterator(item, name, arguments),
            _ => None,
        }?;
        if let (Value::List(_), Some(_), Some(nodes)) = (receiver, self.list, value.handle_mut()) {
            nodes.origin.0 = Some(sketch(&Expr::MethodCall(call.clone())).into());
        }
        Some(value)
    }

    fn option(&mut self, inner: &Value, name: &str, arguments: &mut [&mut Expr]) -> Option<Value> {
        let (inner, same) = (inner.clone(), inner.clone().in_option());
        let unless = |error: Value, same: Value| match error.is_followed() {
            true => same.join(error).vague(),
            false => same,
        };
        Some(match (name, arguments) {
            ("unwrap", []) => inner,
            ("expect", [message]) => (self.expr(message), inner).1,
            ("is_some" | "is_none" | "is_ok" | "is_err", []) => Value::Data,
            ("as_ref" | "copied" | "cloned" | "ok", []) => same,
            ("iter" | "into_iter", []) => inner.in_items(),
            ("flatten", []) => reopen(inner),
            ("map", [f]) => self.apply(f, vec![inner]).in_option(),
            ("and_then", [f]) => reopen(self.apply(f, vec![inner])),
            ("filter" | "inspect", [f]) => (self.apply(f, vec![inner]), same).1,
            ("is_some_and" | "is_none_or", [f]) => self.apply(f, vec![inner]).derived(),
            ("ok_or", [error]) => unless(self.expr(error), same),
            ("ok_or_else" | "map_err", [f]) => unless(self.apply(f, Vec::new()), same),
            ("unwrap_or", [other]) => inner.join(self.expr(other)),
            ("unwrap_or_else", [f]) => inner.join(self.apply(f, Vec::new())),
            ("or" | "xor", [other]) => same.join(self.expr(other)),
            ("or_else", [f]) => same.join(self.apply(f, Vec::new())),
            ("map_or", [other, f]) => self.expr(other).join(self.apply(f, vec![inner])),
            ("map_or_else", [g, f]) => (self.apply(g, Vec::new())).join(self.apply(f, vec![inner])),
            _ => return None,
        })
    }

    /// The methods that pick elements by their places.
    fn list(&mut self, item: &Value, name: &str, arguments: &mut [&mut Expr]) -> Option<Value> {
        let item = item.clone();
        Some(match (name, arguments) {
            ("iter" | "into_iter" | "par_iter" | "copied" | "cloned", []) => {
                Value::List(Box::new(item))
            }
            ("to_nodes", []) => Value::Data,
            ("first" | "next", []) => item.picked(&|_| Element::First).in_option(),
            ("last" | "next_back", []) => item.picked(&|_| Element::Last).in_option(),
            ("get" | "nth", [place]) => match self.expr(place) {
                Value::Index(at) | Value::Wrapped(at) => self.pick(item, at).in_option(),
                Value::Items(_) => item.in_items().in_option(),
                _ => item.in_option(),
            },
            ("take", [count]) => match self.expr(count) {
                Value::Index(count) => self.pick(item, Offsets::ALL.to(count.shifted(-1))),
                _ => item,
            }
            .in_items(),
            ("skip", [count]) => match self.expr(count) {
                Value::Index(count) => self.pick(item, count.to(Offsets::ALL)),
                _ => item,
            }
            .in_items(),
            _ => return None,
        })
    }

    /// The item of a list at `places`.
    pub(super) fn pick(&self, item: Value, places: Offsets) -> Value {
        item.picked(&|field| match self.list == Some(field) {
            true if places != Offsets::ALL => Element::Near(places),
            _ => Element::Any,
        })
    }

    fn iterator(&mut self, item: &Value, name: &str, arguments: &mut [&mut Expr]) -> Option<Value> {
        let (same, some) = (item.clone().in_items(), item.clone().in_option());
        Some(match (name, arguments) {
            ("len" | "is_empty" | "count", []) => Value::Data,
            (
                "iter" | "into_iter" | "rev" | "peekable" | "fuse" | "by_ref" | "cycle" | "copied"
                | "cloned",
                [],
            ) => same,
            // Other items can be taken apart, as into an `Option` or a map.
            ("collect", []) if matches!(item, Value::Node(_) | Value::View(_)) => same,
            ("next" | "next_back" | "first" | "last" | "peek", []) => some,
            ("enumerate", []) => Value::Tuple(vec![Value::Data, item.clone()]).in_items(),
            ("flatten", []) => item.clone().item().in_items(),
            ("skip" | "take" | "step_by", [count]) => (self.expr(count), same).1,
            ("nth", [place]) => (self.expr(place), some).1,
            ("chain", [more]) => item.clone().join(self.expr(more).item()).in_items(),
            ("fold" | "rfold" | "try_fold" | "scan", [start, f]) => self.fold(item, start, f),
            (_, [f]) => return self.repeated(|this| this.with_closure(item, name, f)),
            _ => return None,
        })
    }

    fn with_closure(&mut self, item: &Value, name: &str, f: &mut Expr) -> Option<Value> {
        let (same, some) = (item.clone().in_items(), item.clone().in_option());
        let mut apply = |arity| self.apply(f, vec![item.clone(); arity]);
        Some(match name {
            "map" => apply(1).in_items(),
            "filter_map" | "flat_map" | "map_while" => apply(1).item().in_items(),
            "find_map" => apply(1).item().in_option(),
            "filter" | "take_while" | "skip_while" | "inspect" => (apply(1), same).1,
            "find" | "rfind" | "min_by_key" | "max_by_key" => (apply(1), some).1,
            "min_by" | "max_by" => (apply(2), some).1,
            "any" | "all" | "position" | "rposition" | "for_each" | "try_for_each" => {
                apply(1).derived()
            }
            _ => return None,
        })
    }

    fn fold(&mut self, item: &Value, start: &mut Expr, step: &mut Expr) -> Value {
        let key = self.frame.key.clone();
        let earlier = self.facts.get(|| Slot::Accumulator(key.clone())).cloned();
        let state = Value::Tuple([self.expr(start)].into_iter().chain(earlier).collect()).derived();
        let arguments = vec![state.clone(), item.clone()];
        let next = self.repeated(|this| this.apply(step, arguments)).derived();
        if next.is_followed() {
            self.facts.add(Slot::Accumulator(key), next.clone());
        }
        state.join(next)
    }
}

/// What is known of `value`, which is an `Option` or a `Result`.
fn reopen(value: Value) -> Value {
    match value {
        Value::Vague(_) => value,
        _ => value.item().in_option(),
    }
}

fn zip(first: Value, second: Value) -> Value {
    let pair = Value::Tuple(vec![first.clone().item(), second.clone().item()]);
    match (first, second) {
        (Value::Option(_), _) | (Value::Data, Value::Option(_)) => pair.in_option(),
        (Value::Data, Value::Vague(_)) => pair.vague(),
        _ if pair.is_followed() => pair.in_items(),
        _ => Value::Data,
    }
}

/// `::<Vec<_>>`
fn collects_a_vec(call: &ExprMethodCall) -> bool {
    let first = call.turbofish.as_ref().and_then(|it| it.args.first());
    matches!(first, Some(GenericArgument::Type(Type::Path(ty)))
        if ty.path.segments.last().is_some_and(|last| last.ident == "Vec"))
}
