//! The methods of options, lists and iterators that nodes can be followed through.

use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprMethodCall, GenericArgument, Result, Type};

use super::expr::small_number;
use super::value::{Element, Offsets, Value};
use super::{Exit, Tracer, join};
use crate::ordered::names;

impl Tracer<'_> {
    /// A method of anything but a handle.
    pub(super) fn adaptor(&mut self, call: &mut ExprMethodCall, receiver: Value) -> Result<Value> {
        let name = call.method.to_string();
        let into_vec = collects_a_vec(call);
        let arguments = &mut call.args.iter_mut().collect::<Vec<_>>()[..];
        let known = match (&receiver, name.as_str(), &mut *arguments) {
            (_, "clone", []) => Some(receiver.clone()),
            (_, "zip", [other]) => self.zip(&receiver, other)?,
            (Value::Index(offsets), name, [by]) => index(*offsets, name, by),
            (Value::Option(inner), name, _) => self.option(inner, name, arguments)?,
            (Value::List(item) | Value::Items(item), "collect", []) if into_vec => {
                Some(item.clone().in_items())
            }
            (Value::List(item), name, _) => match self.list(item, name, arguments)? {
                None => self.iterator(item, name, arguments)?,
                known => known,
            },
            (Value::Items(item), name, _) => self.iterator(item, name, arguments)?,
            _ => None,
        };
        if let Some(value) = known {
            return Ok(value);
        }
        if receiver.holds_nodes() {
            let message = format!(
                "`#[ordered]` cannot follow nodes through `{name}`; read their attributes first, \
                 as in `.map(|node| node.attribute())`, or use a `for` loop"
            );
            return Err(Error::new(call.method.span(), message));
        }
        for argument in arguments {
            self.lose(argument, Exit::Argument)?;
        }
        Ok(Value::Data)
    }

    // Each of these traces the arguments only if it knows the method.

    fn option(
        &mut self,
        inner: &Value,
        name: &str,
        arguments: &mut [&mut Expr],
    ) -> Result<Option<Value>> {
        let (inner, same) = (inner.clone(), inner.clone().in_option());
        Ok(Some(match (name, arguments) {
            ("unwrap", []) => inner,
            ("expect", [message]) => self.lose(message, Exit::Argument).map(|_| inner)?,
            ("is_some" | "is_none", []) => Value::Data,
            ("as_ref" | "copied" | "cloned", []) => same,
            ("iter" | "into_iter", []) => inner.in_items(),
            ("flatten", []) => return Ok(inner.item().map(Value::in_option)),
            ("map", [f]) => self.apply(f, vec![inner])?.in_option(),
            ("and_then", [f]) => self.apply_and_open(f, vec![inner])?.in_option(),
            ("filter" | "inspect", [f]) => self.consume(f, vec![inner]).map(|_| same)?,
            ("is_some_and" | "is_none_or", [f]) => self.consume(f, vec![inner])?,
            ("unwrap_or", [other]) => join(inner, self.expr(other)?, other)?,
            ("unwrap_or_else", [f]) => join(inner, self.apply(f, Vec::new())?, f)?,
            ("or" | "xor", [other]) => join(same, self.expr(other)?, other)?,
            ("or_else", [f]) => join(same, self.apply(f, Vec::new())?, f)?,
            ("map_or", [other, f]) => join(self.expr(other)?, self.apply(f, vec![inner])?, f)?,
            ("map_or_else", [g, f]) => {
                join(self.apply(g, Vec::new())?, self.apply(f, vec![inner])?, f)?
            }
            _ => return Ok(None),
        }))
    }

    /// The methods that pick elements by their places.
    fn list(
        &mut self,
        item: &Value,
        name: &str,
        arguments: &mut [&mut Expr],
    ) -> Result<Option<Value>> {
        let item = item.clone();
        Ok(Some(match (name, arguments) {
            ("iter" | "into_iter" | "par_iter", []) => Value::List(Box::new(item)),
            ("to_nodes", []) => Value::Data,
            ("first" | "next", []) => item.picked(&|_| Element::First).in_option(),
            ("last" | "next_back", []) => item.picked(&|_| Element::Last).in_option(),
            ("get" | "nth", [place]) => self.pick(item, place, |at| at)?.in_option(),
            ("take", [count]) => {
                let before = |count: Offsets| Offsets::ALL.to(count.shifted(-1));
                self.pick(item, count, before)?.in_items()
            }
            ("skip", [count]) => self.pick(item, count, |at| at.to(Offsets::ALL))?.in_items(),
            _ => return Ok(None),
        }))
    }

    fn pick(
        &mut self,
        item: Value,
        number: &mut Expr,
        places: impl Fn(Offsets) -> Offsets,
    ) -> Result<Value> {
        Ok(match self.expr(number)? {
            Value::Index(offsets) => item.picked(&|field| match self.list == Some(field) {
                true if places(offsets) != Offsets::ALL => Element::Near(places(offsets)),
                _ => Element::Any,
            }),
            _ => item,
        })
    }

    fn iterator(
        &mut self,
        item: &Value,
        name: &str,
        arguments: &mut [&mut Expr],
    ) -> Result<Option<Value>> {
        let one = || vec![item.clone()];
        let (same, some) = (item.clone().in_items(), item.clone().in_option());
        let arguments = match (name, arguments) {
            ("len" | "is_empty" | "count", []) => return Ok(Some(Value::Data)),
            (
                "iter" | "into_iter" | "rev" | "peekable" | "fuse" | "by_ref" | "cycle" | "copied"
                | "cloned",
                [],
            ) => return Ok(Some(same)),
            ("next" | "next_back" | "first" | "last" | "peek", []) => return Ok(Some(some)),
            ("enumerate", []) => {
                return Ok(Some(
                    Value::Tuple(vec![Value::Data, item.clone()]).in_items(),
                ));
            }
            ("flatten", []) => return Ok(item.clone().item().map(Value::in_items)),
            ("skip" | "take" | "step_by", [count]) => {
                return self.lose(count, Exit::Argument).map(|_| Some(same));
            }
            ("nth", [place]) => return self.lose(place, Exit::Argument).map(|_| Some(some)),
            ("chain", [more]) => {
                let rest = self.expr(more)?;
                let rest = rest.clone().item().unwrap_or(rest);
                return Ok(Some(join(item.clone(), rest, more)?.in_items()));
            }
            (_, arguments) => arguments,
        };
        self.repeated(|this| {
            let two = || vec![item.clone(), item.clone()];
            let with_state = || vec![Value::Data, item.clone()];
            Ok(Some(match (name, arguments) {
                ("map", [f]) => this.apply(f, one())?.in_items(),
                ("filter_map" | "flat_map" | "map_while", [f]) => {
                    this.apply_and_open(f, one())?.in_items()
                }
                ("find_map", [f]) => this.apply_and_open(f, one())?.in_option(),
                ("filter" | "take_while" | "skip_while" | "inspect", [f]) => {
                    this.consume(f, one()).map(|_| same)?
                }
                ("find" | "rfind" | "min_by_key" | "max_by_key", [f]) => {
                    this.consume(f, one()).map(|_| some)?
                }
                ("min_by" | "max_by", [f]) => this.consume(f, two()).map(|_| some)?,
                ("any" | "all" | "position" | "rposition" | "for_each" | "try_for_each", [f]) => {
                    this.consume(f, one())?
                }
                ("fold" | "rfold" | "try_fold" | "scan", [start, f]) => {
                    this.lose(start, Exit::Argument)?;
                    this.consume(f, with_state())?
                }
                _ => return Ok(None),
            }))
        })
    }

    fn zip(&mut self, receiver: &Value, other: &mut Expr) -> Result<Option<Value>> {
        let Some(first) = receiver.clone().item() else {
            return Ok(None);
        };
        let second = self.expr(other)?;
        let Some(item) = second.clone().item() else {
            return Exit::Argument.check(&second, other).map(|()| None);
        };
        let pair = Value::Tuple(vec![first, item]);
        Ok(Some(match (receiver, second) {
            (Value::Option(_), _) | (Value::Data, Value::Option(_)) => pair.in_option(),
            _ if pair.holds_nodes() => pair.in_items(),
            _ => Value::Data,
        }))
    }

    /// What `function`, a closure or a path, gives for these arguments.
    fn apply(&mut self, function: &mut Expr, mut arguments: Vec<Value>) -> Result<Value> {
        match function {
            Expr::Closure(closure) => self.closure(closure, arguments),
            Expr::Group(it) => self.apply(&mut it.expr, arguments),
            Expr::Path(it) if arguments.len() == 1 => {
                let element = names::located(names::element(), it.span());
                let receiver = syn::parse_quote!(#element);
                let argument = arguments.remove(0);
                let (value, body) = self.named_function(function, &receiver, argument)?;
                if let Some(body) = body {
                    *function = Expr::Verbatim(quote!(|#element| #body));
                }
                Ok(value)
            }
            _ => {
                Exit::Argument.check(&Value::Tuple(arguments), &function)?;
                self.lose(function, Exit::Argument)
            }
        }
    }

    /// What is in the option or the iterator that `function` gives.
    fn apply_and_open(&mut self, function: &mut Expr, arguments: Vec<Value>) -> Result<Value> {
        let result = self.apply(function, arguments)?;
        match result.clone().item() {
            Some(item) => Ok(item),
            None => Exit::Result.check(&result, function).map(|()| Value::Data),
        }
    }

    /// Applies a function whose result is not followed.
    fn consume(&mut self, function: &mut Expr, arguments: Vec<Value>) -> Result<Value> {
        let result = self.apply(function, arguments)?;
        Exit::Result.check(&result, function).map(|()| Value::Data)
    }
}

fn index(offsets: Offsets, name: &str, by: &Expr) -> Option<Value> {
    let less = offsets.shifted(-small_number(by)?);
    match name {
        "checked_sub" => Some(Value::Index(less).in_option()),
        "saturating_sub" => Some(Value::Index(less.to(offsets))),
        _ => None,
    }
}

/// `::<Vec<_>>`
fn collects_a_vec(call: &ExprMethodCall) -> bool {
    let first = call.turbofish.as_ref().and_then(|it| it.args.first());
    matches!(first, Some(GenericArgument::Type(Type::Path(ty)))
        if ty.path.segments.last().is_some_and(|last| last.ident == "Vec"))
}
