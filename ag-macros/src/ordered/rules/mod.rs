//! Says how each production computes each value that is needed there, and so which attributes pass
//! between each type and its parents.

mod gather;
mod root;
mod select;

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::Span;

use super::catalog::{AttributeId, Catalog, Definition, FieldId, ProductionId, TypeId};
use super::options::Options;
use super::trace::{Read, Source, Traced};
use crate::errors::Errors;

/// A rule's place in its production.
pub type RuleId = usize;

pub struct Rules<'m> {
    pub productions: Vec<ProductionRules<'m>>,
    /// For each type, the attributes that it takes from a parent or gives to one, and why.
    pub interfaces: Vec<BTreeMap<AttributeId, Reason>>,
}

#[derive(Default)]
pub struct ProductionRules<'m> {
    pub rules: Vec<Rule<'m>>,
    /// The node's synthesized and the children's inherited attributes. One without a rule is a copy
    /// of the node's own.
    pub targets: BTreeMap<Source, Option<RuleId>>,
}

/// The equations that can give one value.
pub struct Rule<'m> {
    /// The first, if it is for several children.
    pub target: Source,
    /// In the order that they are tried.
    pub cases: Vec<Case<'m>>,
    pub coverage: Coverage,
    /// The list, if this has a value for each of its elements.
    pub list: Option<FieldId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    /// The last case always applies.
    Total,
    /// The patterns must cover the variant together, which is for the compiler to check.
    Patterns,
    /// Where no case applies, the child gets the node's own inherited value.
    OrCopy,
}

pub struct Case<'m> {
    pub definition: Definition<'m>,
    /// Its `when`.
    pub guard: Option<Rc<Traced>>,
    pub code: Rc<Traced>,
}

/// The first cause of an attribute being in an interface.
#[derive(Clone, Copy)]
pub enum Reason {
    /// `evaluate` gives it.
    Result,
    Read(Span),
    /// It is passed on to a child.
    Copy(ProductionId, FieldId),
}

/// Where a production has a value from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Supplier {
    Parent(AttributeId),
    Rule(RuleId),
    Child(FieldId, AttributeId),
}

impl<'m> Rules<'m> {
    pub fn new(
        catalog: &'m Catalog<'m>,
        root: TypeId,
        options: &Options,
        errors: &mut Errors,
    ) -> Self {
        let rules = gather::all(catalog, root, errors);
        root::has_its_inherited_values(catalog, &rules, root, &options.inherits, errors);
        rules
    }
}

impl ProductionRules<'_> {
    /// Where `source` comes from. Of two, the first is a rule that may not apply.
    pub fn suppliers(&self, source: Source) -> Vec<Supplier> {
        let parent = Supplier::Parent(source.attribute);
        match (self.targets.get(&source), source.child) {
            (Some(&Some(rule)), _) if self.rules[rule].coverage == Coverage::OrCopy => {
                vec![Supplier::Rule(rule), parent]
            }
            (Some(&Some(rule)), _) => vec![Supplier::Rule(rule)],
            (Some(None), _) | (None, None) => vec![parent],
            (None, Some(field)) => vec![Supplier::Child(field, source.attribute)],
        }
    }
}

impl Rule<'_> {
    pub fn reads(&self) -> impl Iterator<Item = &Read> {
        let parts = self
            .cases
            .iter()
            .flat_map(|it| it.guard.iter().chain([&it.code]));
        parts.flat_map(|it| &it.needs.reads)
    }
}
