//! Says why a grammar has no schedule.
//!
//! The first error has the whole story. A macro cannot attach notes, so each step that is written
//! somewhere then gets a short error of its own.

use std::fmt::Write;

use proc_macro2::Span;

use super::catalog::Catalog;
use super::lower::{Lowered, Origin};
use super::options::Options;
use super::rules::Rules;
use super::schedule::{Failure, Link};
use super::trace::{Doubt, Element};
use crate::errors::{Errors, list};

const MOST_CYCLES: usize = 4;
const MOST_STEPS: usize = 24;

pub struct Explainer<'a> {
    pub catalog: &'a Catalog<'a>,
    pub rules: &'a Rules<'a>,
    pub lowered: &'a Lowered<'a>,
    pub options: &'a Options,
}

struct Step {
    text: String,
    span: Option<Span>,
}

impl Explainer<'_> {
    pub fn report(&self, failure: &Failure, errors: &mut Errors) {
        let cycles = match failure {
            Failure::DirectCycle(it) | Failure::InducedCycle(it) | Failure::OverBudget(it) => {
                std::slice::from_ref(it)
            }
            Failure::NoOrder(cycles) => cycles,
        };
        let (mut message, cure) = self.verdict(failure, &self.types(cycles));
        let cure = self.doubt(cycles).map_or_else(|| cure.into(), cure_for);
        let mut steps = Vec::new();
        for (place, cycle) in cycles.iter().take(MOST_CYCLES).enumerate() {
            if place > 0 {
                message += "\nor else:";
            }
            // Links follow the values, and people follow the reads.
            let mut own = cycle.iter().rev().filter_map(|&link| self.step(link));
            for step in own.by_ref().take(MOST_STEPS) {
                let _ = write!(message, "\n  {}. {}", steps.len() + 1, step.text);
                steps.push(step);
            }
            if let more @ 1.. = own.count() {
                let _ = write!(message, "\n  ... and {more} more steps");
            }
        }
        if let more @ 1.. = cycles.len().saturating_sub(MOST_CYCLES) {
            let _ = write!(message, "\n... and {more} more choices, each with a cycle");
        }
        errors.on(&self.options.root, format!("{message}\n{cure}"));
        for (number, step) in (1..).zip(steps) {
            if let Some(span) = step.span {
                errors.at(span, format!("step {number}: {}", step.text));
            }
        }
    }

    fn verdict(&self, failure: &Failure, types: &str) -> (String, &'static str) {
        match failure {
            Failure::DirectCycle(_) => (
                format!("direct cycle: equations of {types} need each other"),
                "remove one of these reads; or, for a fixed point, remove `#[ordered]` and use \
                 `#[circular]`",
            ),
            Failure::InducedCycle(_) => (
                format!("induced cycle: equations of {types} need each other once they are joined"),
                "remove one of these reads. All nodes of one type share one order, so if no tree \
                 has all these steps, give the different uses different types or attributes",
            ),
            Failure::NoOrder(_) => (
                format!(
                    "no cycle, but no fixed order: each way to visit {types} leaves some equation \
                     waiting for itself"
                ),
                "all nodes of one type share one order, so give the different uses different types \
                 or attributes; or remove `#[ordered]`, and evaluate on demand",
            ),
            Failure::OverBudget(_) => (
                format!(
                    "the search for a fixed order passed its budget of {} tries, at these visits \
                     to {types}",
                    self.options.budget
                ),
                "reverse one of the choices with `augment = [Type::first -> Type::second]`, or \
                 allow more tries with `budget = ...`",
            ),
        }
    }

    /// Why some read on these cycles is only assumed, if one is.
    fn doubt(&self, cycles: &[Vec<Link>]) -> Option<&Doubt> {
        cycles.iter().flatten().find_map(|&link| match link {
            Link::Direct {
                production,
                dependency,
            } if let Origin::Read(_, read) = self.lowered.origins[production][dependency] => {
                read.doubt.as_ref()
            }
            _ => None,
        })
    }

    /// Those whose visits are in question, or else those whose equations are.
    fn types(&self, cycles: &[Vec<Link>]) -> String {
        let (mut chosen, mut involved) = (Vec::new(), Vec::new());
        for &link in cycles.iter().flatten() {
            match link {
                Link::Direct { production, .. } => {
                    involved.push(self.catalog.productions[production].ty);
                }
                Link::Given(index) => involved.push(self.lowered.grammar.given[index].nonterminal),
                Link::Assumed(order) | Link::Induced(order) => chosen.push(order.nonterminal),
            }
        }
        let mut types = if chosen.is_empty() { involved } else { chosen };
        types.sort_unstable();
        types.dedup();
        let names: Vec<_> = types.iter().map(|&ty| self.catalog.type_name(ty)).collect();
        list(&names, "and")
    }

    fn step(&self, link: Link) -> Option<Step> {
        let (order, cause, span) = match link {
            Link::Direct {
                production,
                dependency,
            } => return self.direct(production, self.lowered.origins[production][dependency]),
            Link::Given(index) => {
                let span = self.options.augment[index].after.span();
                (
                    self.lowered.grammar.given[index],
                    "`augment` makes",
                    Some(span),
                )
            }
            Link::Assumed(order) | Link::Induced(order) => {
                (order, "this choice of visits makes", None)
            }
        };
        let [before, after] = self.lowered.names(self.catalog, order);
        let text = format!("{cause} `{after}` wait for `{before}`");
        Some(Step { text, span })
    }

    fn direct(&self, production: usize, origin: Origin<'_>) -> Option<Step> {
        let name = |child, attribute| self.catalog.read_name(production, child, attribute);
        let (what, span) = match origin {
            Origin::Definition => return None,
            Origin::Copy(field, attribute) => {
                let (target, source) = (name(Some(field), attribute), name(None, attribute));
                (format!("`{target}` is a copy of `{source}`"), None)
            }
            Origin::Read(rule, read) => {
                let rule = &self.rules.productions[production].rules[rule];
                let target = name(rule.target.child, rule.target.attribute);
                let source = name(read.source.child, read.source.attribute);
                let which = match read.element {
                    Element::Near(offsets) if offsets.most < 0 => " of an earlier element",
                    Element::Near(offsets) if offsets.least > 0 => " of a later element",
                    _ if rule.list.is_some() && rule.list == read.source.child => {
                        ", perhaps of the same element"
                    }
                    _ => "",
                };
                let text = match &read.doubt {
                    Some(Doubt::WhichNode(origin)) => {
                        format!("`{target}` may read `{source}`{which}, through `{origin}`")
                    }
                    _ => format!("`{target}` reads `{source}`{which}"),
                };
                (text, Some(read.span))
            }
        };
        let text = format!("in `{}`, {what}", self.catalog.production_name(production));
        Some(Step { text, span })
    }
}

fn cure_for(doubt: &Doubt) -> String {
    match doubt {
        Doubt::WhichNode(origin) => format!(
            "`{origin}` is too vague, so it counts as every node that went into it. Read the \
             attribute where the child is named, and pass on its value; or, if the read is real, \
             remove it"
        ),
        Doubt::WhichElement(origin) => format!(
            "`{origin}` is too vague, so it counts as the equation's own element too. With the \
             equation's `index`, pick the earlier ones by `get(index - 1)` or `iter().take(index)`, \
             and the later ones by `get(index + 1)` or `iter().skip(index + 1)`"
        ),
    }
}
