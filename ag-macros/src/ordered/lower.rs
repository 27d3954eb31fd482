//! Reduces the rules to the numbers that the scheduler takes, and remembers what each stands for.
//!
//! One occurrence stands for all the elements of a list, which are visited in step. If some rules
//! read one element for the sake of another, the list is written out as one more element than there
//! are such rules: enough to show any cycle that a longer list could have.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::catalog::{AttributeId, Catalog, FieldId, ProductionId, TypeId};
use super::options::Augmenting;
use super::rules::{ProductionRules, RuleId, Rules, Supplier};
use super::schedule::{Grammar, Order, Production, Vertex};
use super::trace::{Element, Offsets, Read, Source};
use crate::errors::Errors;

pub struct Lowered<'r> {
    /// Its nonterminals and productions have the catalog's numbers. A production's first occurrences
    /// are the node and its children, and its first locals are its rules.
    pub grammar: Grammar,
    /// For each type, the attributes of its nonterminal, in ascending order.
    pub attributes: Vec<Vec<AttributeId>>,
    /// For each dependency of each production.
    pub origins: Vec<Vec<Origin<'r>>>,
}

#[derive(Clone, Copy)]
pub enum Origin<'r> {
    Read(RuleId, &'r Read),
    /// A rule's value is that of its attribute.
    Definition,
    Copy(FieldId, AttributeId),
}

impl<'r> Lowered<'r> {
    pub fn new(catalog: &Catalog<'_>, rules: &'r Rules<'_>) -> Self {
        let interfaces = rules.interfaces.iter();
        let attributes: Vec<Vec<_>> = interfaces.map(|it| it.keys().copied().collect()).collect();
        let direction = |&id: &AttributeId| catalog.attributes[id].direction;
        let nonterminals = attributes
            .iter()
            .map(|it| it.iter().map(direction).collect());
        let (productions, origins) = (rules.productions.iter().enumerate())
            .map(|(production, rules)| {
                Builder::new(catalog, production, rules, &attributes).build()
            })
            .unzip();
        Self {
            grammar: Grammar {
                nonterminals: nonterminals.collect(),
                productions,
                given: Vec::new(),
            },
            attributes,
            origins,
        }
    }

    /// Adds a dependency given by hand.
    pub fn augment(&mut self, catalog: &Catalog<'_>, it: &Augmenting, errors: &mut Errors) {
        let Some(nonterminal) = errors.keep(catalog.type_named(&it.node)) else {
            return;
        };
        let [before, after] = [&it.before, &it.after].map(|name| {
            let mut namesakes = catalog.attributes_named(nonterminal, name).into_iter();
            let place = namesakes.find_map(|id| self.place(nonterminal, id));
            if place.is_none() {
                let message = format!(
                    "no attribute `{name}` passes between `{}` and its parents; \
                     `SCHEDULE` lists those that do",
                    it.node
                );
                errors.on(name, message);
            }
            place
        });
        if let (Some(before), Some(after)) = (before, after) {
            self.grammar.given.push(Order {
                nonterminal,
                before,
                after,
            });
        }
    }

    /// The number of `attribute` in the nonterminal of `ty`.
    pub fn place(&self, ty: TypeId, attribute: AttributeId) -> Option<usize> {
        self.attributes[ty].binary_search(&attribute).ok()
    }

    /// `Type::before` and `Type::after`
    pub fn names(&self, catalog: &Catalog<'_>, order: Order) -> [String; 2] {
        [order.before, order.after].map(|place| {
            let attribute = catalog.attribute_name(self.attributes[order.nonterminal][place]);
            format!("{}::{attribute}", catalog.type_name(order.nonterminal))
        })
    }
}

struct Builder<'a, 'r> {
    rules: &'r ProductionRules<'r>,
    attributes: &'a [Vec<AttributeId>],
    production: Production,
    origins: Vec<Origin<'r>>,
    /// For each child, the occurrence of each element that is written out.
    occurrences: BTreeMap<FieldId, Vec<usize>>,
    /// For each rule, its local for each such element.
    locals: Vec<Vec<usize>>,
    /// The first dependency of the present rule or target.
    first: usize,
}

impl<'a, 'r> Builder<'a, 'r> {
    fn new(
        catalog: &Catalog<'_>,
        production: ProductionId,
        rules: &'r ProductionRules<'r>,
        attributes: &'a [Vec<AttributeId>],
    ) -> Self {
        let parent = &catalog.productions[production];
        let mut production = Production {
            occurrences: vec![parent.ty],
            locals: rules.rules.len(),
            ..Production::default()
        };
        (production.occurrences).extend(parent.children().map(|(_, child)| child.ty));
        let mut locals: Vec<_> = (0..rules.rules.len()).map(|rule| vec![rule]).collect();
        let mut occurrences = BTreeMap::new();
        for (first, (field, child)) in (1..).zip(parent.children()) {
            let indexed = || (rules.rules.iter().enumerate()).filter(|it| it.1.list == Some(field));
            let crosses =
                |read: &Read| matches!(read.element, Element::Near(it) if it != Offsets::ZERO);
            let mut elements = vec![first];
            for _ in indexed().filter(|(_, rule)| rule.reads().any(crosses)) {
                elements.push(production.occurrences.len());
                (production.twins.occurrences).push((production.occurrences.len(), first));
                production.occurrences.push(child.ty);
                for (rule, _) in indexed() {
                    locals[rule].push(production.locals);
                    production.twins.locals.push((production.locals, rule));
                    production.locals += 1;
                }
            }
            occurrences.insert(field, elements);
        }
        Self {
            rules,
            attributes,
            production,
            origins: Vec::new(),
            occurrences,
            locals,
            first: 0,
        }
    }

    fn build(mut self) -> (Production, Vec<Origin<'r>>) {
        for (id, rule) in self.rules.rules.iter().enumerate() {
            self.first = self.origins.len();
            let readers = self.vertices(Supplier::Rule(id));
            // Of two reads with one dependency, the first explains it.
            let certain = rule.reads().filter(|it| it.doubt.is_none());
            for read in certain.chain(rule.reads().filter(|it| it.doubt.is_some())) {
                for supplier in self.rules.suppliers(read.source) {
                    self.connect(
                        supplier,
                        &readers,
                        read.element.offsets(),
                        Origin::Read(id, read),
                    );
                }
            }
        }
        for &target in self.rules.targets.keys() {
            self.first = self.origins.len();
            let receivers = self.attribute(target);
            for supplier in self.rules.suppliers(target) {
                let origin = match (supplier, target.child) {
                    (Supplier::Parent(attribute), Some(field)) => Origin::Copy(field, attribute),
                    _ => Origin::Definition,
                };
                self.connect(supplier, &receivers, Offsets::ZERO, origin);
            }
        }
        (self.production, self.origins)
    }

    /// Makes each reader need what `supplier` has at `offsets` from the reader's element.
    fn connect(
        &mut self,
        supplier: Supplier,
        readers: &[Vertex],
        offsets: Offsets,
        origin: Origin<'r>,
    ) {
        let supplied = self.vertices(supplier);
        for (reader, &to) in readers.iter().enumerate() {
            for (element, &from) in supplied.iter().enumerate() {
                let side: Ordering = element.cmp(&reader);
                if (supplied.len() == 1 || offsets.reach(side))
                    && !self.production.dependencies[self.first..].contains(&(from, to))
                {
                    self.production.dependencies.push((from, to));
                    self.origins.push(origin);
                }
            }
        }
    }

    /// One for each element that is written out, or one for all.
    fn vertices(&self, supplier: Supplier) -> Vec<Vertex> {
        let (child, attribute) = match supplier {
            Supplier::Rule(id) => {
                return self.locals[id]
                    .iter()
                    .map(|&it| Vertex::Local(it))
                    .collect();
            }
            Supplier::Parent(attribute) => (None, attribute),
            Supplier::Child(field, attribute) => (Some(field), attribute),
        };
        self.attribute(Source { child, attribute })
    }

    /// None if the attribute does not pass between the node and its parent.
    fn attribute(&self, source: Source) -> Vec<Vertex> {
        let occurrences = (source.child).map_or(&[0][..], |field| &self.occurrences[&field]);
        let vertex = |&occurrence: &usize| {
            let attributes = &self.attributes[self.production.occurrences[occurrence]];
            Some(Vertex::Attribute {
                occurrence,
                attribute: attributes.binary_search(&source.attribute).ok()?,
            })
        };
        occurrences.iter().filter_map(vertex).collect()
    }
}
