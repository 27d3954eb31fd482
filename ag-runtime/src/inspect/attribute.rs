//! The attributes of a node, and their values by name.

use super::arguments::parser;
use super::explain::{Explanation, explain};
use super::value::{Printer, Value};
use crate::error::{Error, ErrorKind, catch};
use crate::eval::AnyRef;
use crate::eval::Supply;
use crate::eval::observe::Seen;
use crate::grammar::{Grammar, Kind, Outline};
use crate::node::NodeRef;
use crate::tree::Place;
use std::fmt;

/// One attribute of one node.
///
/// Its methods take arguments as text. That serves for strings, integers, `bool` and `char`, and
/// for handles and ids, which are written as in messages: `Expr#3`.
#[derive(Clone, Copy)]
pub struct Attribute<'t> {
    node: AnyRef<'t>,
    pub(super) outline: &'static Outline,
}

/// The marker that declares an [`Attribute`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeKind {
    /// `#[syn_attr]` or `#[forward]`.
    Synthesized,
    /// `#[inh]`.
    Inherited,
    /// `#[coll]`.
    Collection,
}

/// The attributes of a node: those of its type, then those of every node, each in source order.
pub fn attributes<'t>(node: impl NodeRef<'t>) -> Vec<Attribute<'t>> {
    let node = node.any();
    let node_type = node.store().node_type(node.key);
    let mut attributes: Vec<Attribute<'t>> = (Grammar::get().attributes.iter())
        .filter(|outline| outline.site.belongs_to(node_type))
        .map(|outline| Attribute { node, outline })
        .collect();
    attributes.sort_by_key(Attribute::is_of_every_node);
    attributes
}

/// The attribute of this name. One of the node's own type wins over one of every node.
///
/// # Errors
/// [`Reflection`](ErrorKind::Reflection), if the node has none, or two of equal standing.
pub fn attribute<'t>(node: impl NodeRef<'t>, name: &str) -> Result<Attribute<'t>, Error> {
    find(node.any(), name)?.ok_or_else(|| {
        let names: Vec<&str> = attributes(node).iter().map(Attribute::name).collect();
        let help = match names.as_slice() {
            [] => "it has none at all".into(),
            _ => format!("it has: {}", names.join(", ")),
        };
        misfit(format!("{node:?} has no attribute `{name}`\nhelp: {help}"))
    })
}

pub(super) fn find<'t>(node: AnyRef<'t>, name: &str) -> Result<Option<Attribute<'t>>, Error> {
    let mut named = attributes(node).into_iter().filter(|it| it.name() == name);
    match (named.next(), named.next()) {
        (Some(first), Some(second)) if first.is_of_every_node() == second.is_of_every_node() => {
            Err(misfit(format!(
                "{node:?} has two attributes named `{name}`:\n  at {}\n  at {}\n\
                 help: rename one, or pick it from `inspect::attributes`",
                first.place(),
                second.place()
            )))
        }
        (first, _) => Ok(first),
    }
}

pub(super) fn misfit(message: String) -> Error {
    Error::new(ErrorKind::Reflection, message)
}

impl Attribute<'_> {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.outline.site.name
    }

    /// Its doc comment.
    pub fn doc(&self) -> &'static str {
        self.outline.site.doc
    }

    /// The type of its value, as it is written.
    pub fn type_name(&self) -> &'static str {
        self.outline.type_name
    }

    /// The name and the type of each parameter.
    pub fn parameters(&self) -> &'static [(&'static str, &'static str)] {
        self.outline.parameters
    }

    /// Where it is declared.
    pub fn place(&self) -> Place {
        self.outline.site.place
    }

    /// How it is declared.
    pub fn kind(&self) -> AttributeKind {
        match self.outline.kind {
            Kind::Closed | Kind::Open { .. } => AttributeKind::Synthesized,
            Kind::Inherited { .. } => AttributeKind::Inherited,
            Kind::Collection(_) => AttributeKind::Collection,
        }
    }

    /// Whether it is `#[circular]`.
    pub fn is_circular(&self) -> bool {
        self.outline.circular
    }

    /// Whether its value is new nodes.
    pub fn is_higher_order(&self) -> bool {
        self.outline.makes.is_some()
    }

    /// Whether it has the option `uncached`.
    pub fn is_uncached(&self) -> bool {
        !self.outline.cached
    }

    fn is_of_every_node(&self) -> bool {
        (self.outline.site.owner)().is_none()
    }

    /// The value, if it is in the cache. One that an edit may have outdated does not count.
    ///
    /// # Errors
    /// [`Reflection`](ErrorKind::Reflection), if the arguments do not fit.
    pub fn cached(&self, arguments: &[&str]) -> Result<Option<Value>, Error> {
        self.cached_within(arguments, usize::MAX)
    }

    /// The value, computed if need be.
    ///
    /// # Errors
    /// [`Reflection`](ErrorKind::Reflection), if the arguments do not fit; and what
    /// [`catch`](crate::catch) gives for the evaluation.
    pub fn evaluate(&self, arguments: &[&str]) -> Result<Value, Error> {
        self.evaluate_within(arguments, usize::MAX)
    }

    /// Where the value comes from: see [`explain()`].
    ///
    /// # Errors
    /// [`Reflection`](ErrorKind::Reflection), if the arguments do not fit.
    pub fn explain(&self, arguments: &[&str]) -> Result<Explanation, Error> {
        let arguments = self.parse(arguments)?;
        Ok(explain(self.node, |node| {
            let (memo, holder) = (self.outline.locate)(node);
            memo.evaluate(holder, arguments, &mut |_| {});
        }))
    }

    pub(super) fn cached_within(
        &self,
        arguments: &[&str],
        limit: usize,
    ) -> Result<Option<Value>, Error> {
        let (arguments, mut value) = (self.parse(arguments)?, None);
        // Where no equation applies, nothing is cached.
        if let Ok((memo, holder)) = catch(|| (self.outline.locate)(self.node)) {
            let take = &mut |seen: Seen<'_>| value = Some(self.print(seen, limit));
            catch(|| memo.peek(holder, arguments, take))?;
        }
        Ok(value)
    }

    pub(super) fn evaluate_within(&self, arguments: &[&str], limit: usize) -> Result<Value, Error> {
        let (arguments, mut value) = (self.parse(arguments)?, None);
        catch(|| {
            let (memo, holder) = (self.outline.locate)(self.node);
            memo.evaluate(holder, arguments, &mut |seen| {
                value = Some(self.print(seen, limit));
            });
        })?;
        Ok(value.expect("an evaluation gives a value or unwinds"))
    }

    fn print(&self, seen: Seen<'_>, limit: usize) -> Value {
        Printer::near(self.node, limit, |printer| printer.value(seen))
    }

    fn parse(&self, texts: &[&str]) -> Result<Supply, Error> {
        let (path, parameters) = (|| self.outline.site.path(), self.parameters());
        if texts.len() != parameters.len() {
            let list = parameters.iter().map(|(name, it)| format!("{name}: {it}"));
            let (list, given) = (Vec::from_iter(list).join(", "), texts.len());
            let message = format!("{} takes ({list}); arguments given: {given}", path());
            return Err(misfit(message));
        }
        let mut arguments = Vec::new();
        let types = parameters.iter().zip(&self.outline.parameter_types);
        for (text, ((name, type_name), &type_id)) in texts.iter().zip(types) {
            let parsed = parser(type_id).map_or_else(
                || Err("only strings, integers, `bool`, `char` and nodes have a text form".into()),
                |parse| parse(self.node.store(), text),
            );
            arguments.push(parsed.map_err(|cause| {
                misfit(format!(
                    "cannot read {text:?} as `{name}: {type_name}` of {}: {cause}",
                    path()
                ))
            })?);
        }
        Ok(arguments.into_iter())
    }
}

impl fmt::Debug for Attribute<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "attribute {} of {:?}", self.name(), self.node)
    }
}
