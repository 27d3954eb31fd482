//! Starts from the synthesized attributes, and follows their reads up and down the grammar.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use syn::Error;

use super::{Case, Coverage, ProductionRules, Reason, Rule, RuleId, Rules, select};
use crate::errors::Errors;
use crate::ordered::catalog::{AttributeId, Catalog, Definition, FieldId, ProductionId, TypeId};
use crate::ordered::trace::{Body, Equation, Site, Source};
use crate::syntax::Method;

struct Gatherer<'a, 'm> {
    catalog: &'m Catalog<'m>,
    errors: &'a mut Errors,
    rules: Rules<'m>,
    pending: VecDeque<(ProductionId, Source)>,
    /// Each is parsed once. `None` after a mistake in it, so that this is reported once.
    bodies: HashMap<*const Method, Option<Bodies>>,
    /// How many bodies and guards have been traced.
    traced: usize,
    /// Those that have been reported. A body can have the same in many productions.
    refusals: HashSet<String>,
}

/// Those of one equation.
struct Bodies {
    guard: Option<Body>,
    code: Body,
}

pub fn all<'m>(catalog: &'m Catalog<'m>, root: TypeId, errors: &mut Errors) -> Rules<'m> {
    let productions = catalog.productions.iter();
    let mut gatherer = Gatherer {
        catalog,
        errors,
        rules: Rules {
            productions: productions.map(|_| ProductionRules::default()).collect(),
            interfaces: vec![BTreeMap::new(); catalog.types.len()],
        },
        pending: VecDeque::new(),
        bodies: HashMap::new(),
        traced: 0,
        refusals: HashSet::new(),
    };
    for ty in 0..catalog.types.len() {
        for attribute in catalog.synthesized(ty) {
            match ty == root {
                true => gatherer.expose(ty, attribute, Reason::Result),
                false => gatherer.demand_at(ty, attribute),
            }
        }
    }
    while let Some((production, target)) = gatherer.pending.pop_front() {
        gatherer.define(production, target);
    }
    gatherer.rules
}

impl<'m> Gatherer<'_, 'm> {
    /// Adds `attribute` to the interface of `ty`.
    fn expose(&mut self, ty: TypeId, attribute: AttributeId, reason: Reason) {
        if self.rules.interfaces[ty].contains_key(&attribute) {
            return;
        }
        self.rules.interfaces[ty].insert(attribute, reason);
        if !self.catalog.is_inherited(attribute) {
            return self.demand_at(ty, attribute);
        }
        for (production, parent) in self.catalog.productions.iter().enumerate() {
            for (field, _) in parent.children().filter(|(_, child)| child.ty == ty) {
                let child = Some(field);
                (self.pending).push_back((production, Source { child, attribute }));
            }
        }
    }

    fn demand_at(&mut self, ty: TypeId, attribute: AttributeId) {
        let child = None;
        let productions = self.catalog.types[ty].productions.clone();
        (self.pending).extend(productions.map(|it| (it, Source { child, attribute })));
    }

    fn define(&mut self, production: ProductionId, target: Source) {
        let targets = &self.rules.productions[production].targets;
        if targets.contains_key(&target) {
            return;
        }
        let mut rule = None;
        let selected = select::equations(self.catalog, production, target);
        if let Some((definitions, coverage)) = self.errors.keep(selected) {
            if let (Coverage::OrCopy, Some(field)) = (coverage, target.child) {
                let ty = self.catalog.productions[production].ty;
                self.expose(ty, target.attribute, Reason::Copy(production, field));
            }
            if !definitions.is_empty() {
                let shared = self.shared_rule(production, target, &definitions);
                rule =
                    shared.or_else(|| Some(self.rule(production, target, &definitions, coverage)));
            }
        }
        (self.rules.productions[production].targets).insert(target, rule);
    }

    /// The rule of a sibling, if it is the same. A child that may be absent has a rule to itself.
    fn shared_rule(
        &self,
        production: ProductionId,
        target: Source,
        definitions: &[Definition<'m>],
    ) -> Option<RuleId> {
        let parent = &self.catalog.productions[production];
        let is_single = |it: Source| it.child.is_some_and(|it| parent.child(it).is_single());
        let rules = &self.rules.productions[production];
        let siblings = parent.children().map(|(field, _)| Source {
            child: Some(field),
            ..target
        });
        let mut shared = (siblings.filter(|&it| is_single(target) && is_single(it)))
            .filter_map(|it| *rules.targets.get(&it)?);
        shared.find(|&it| {
            rules.rules[it]
                .cases
                .iter()
                .map(|it| &it.definition)
                .eq(definitions)
        })
    }

    fn rule(
        &mut self,
        production: ProductionId,
        target: Source,
        definitions: &[Definition<'m>],
        coverage: Coverage,
    ) -> RuleId {
        let parent = &self.catalog.productions[production];
        let mut equations = definitions.iter().filter_map(|it| it.equation());
        let is_indexed = equations.any(|it| it.index.is_some());
        let list = (target.child).filter(|&field| is_indexed && parent.child(field).is_list());
        let cases = (definitions.iter())
            .filter_map(|&it| self.case(production, target.attribute, it, list));
        let rule = Rule {
            target,
            cases: cases.collect(),
            coverage,
            list,
        };
        for read in rule.reads() {
            let Source { child, attribute } = read.source;
            if child.is_some() == self.catalog.is_inherited(attribute) {
                self.pending.push_back((production, read.source));
            } else {
                let ty = child.map_or(parent.ty, |field| parent.child(field).ty);
                self.expose(ty, attribute, Reason::Read(read.span));
            }
        }
        let rules = &mut self.rules.productions[production].rules;
        rules.push(rule);
        rules.len() - 1
    }

    fn case(
        &mut self,
        production: ProductionId,
        attribute: AttributeId,
        definition: Definition<'m>,
        list: Option<FieldId>,
    ) -> Option<Case<'m>> {
        let site = Site {
            catalog: self.catalog,
            production,
            present: None,
        };
        let bodies = match self.bodies.entry(definition.method) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let body = Body::parse(definition.method.function.body.as_ref(), site);
                let guard = definition.when().map(Body::of_guard);
                unknown.insert(self.errors.keep(body).map(|code| Bodies { guard, code }))
            }
        };
        let mut trace = |body: &mut Body| {
            self.traced += 1;
            let equation = Equation {
                site,
                definition,
                attribute,
                list,
                number: self.traced,
            };
            let report = |refusals: Vec<Error>| {
                let is_new = |it: &Error| self.refusals.insert(format!("{:?} {it}", it.span()));
                (refusals.into_iter().filter(is_new)).for_each(|it| self.errors.push(it));
            };
            equation.trace(body).map_err(report).ok()
        };
        let Bodies { guard, code } = bodies.as_mut()?;
        Some(Case {
            definition,
            guard: guard.as_mut().and_then(&mut trace),
            code: trace(code)?,
        })
    }
}
