//! Which types can stand under a root, where, and which attributes each of them needs.
//!
//! The two grow together, since a needed attribute may be higher-order. Each type, and each pair
//! of a type and an attribute, is handled once.

use super::shapes::{Extent, Place, Shape, equations};
use crate::grammar::choice::Candidates;
use crate::grammar::declaration::Site;
use crate::grammar::outline::{Kind, Outline};
use crate::grammar::registry::Grammar;
use crate::tree::{Attachment, NodeType};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};

pub(super) struct Reach {
    pub(super) grammar: &'static Grammar,
    pub(super) root: &'static NodeType,
    /// By type: the places of its children, and their types. `None` if it cannot be reached.
    children: Vec<Option<Vec<(Place, &'static NodeType)>>>,
    /// By attribute and type: the first method that was found to need it.
    needs: Vec<BTreeMap<u16, &'static Site>>,
    by_name: FxHashMap<&'static str, Vec<usize>>,
    pending: VecDeque<Task>,
}

enum Task {
    Type(&'static NodeType),
    Attribute(&'static NodeType, usize),
}

impl Reach {
    pub(super) fn new(grammar: &'static Grammar, root: &'static NodeType) -> Self {
        let mut reach = Self {
            grammar,
            root,
            children: vec![None; grammar.catalog.types.len()],
            needs: vec![BTreeMap::new(); grammar.attributes.len()],
            by_name: FxHashMap::default(),
            pending: VecDeque::new(),
        };
        for (number, attribute) in grammar.attributes.iter().enumerate() {
            let namesakes = reach.by_name.entry(attribute.site.name).or_default();
            namesakes.push(number);
        }
        reach.add_type(root);
        while let Some(task) = reach.pending.pop_front() {
            match task {
                Task::Type(node_type) => reach.run_methods_of(node_type),
                Task::Attribute(node_type, number) => reach.evaluate(node_type, number),
            }
        }
        reach
    }

    pub(super) fn types(&self) -> impl Iterator<Item = &'static NodeType> {
        (self.grammar.catalog.types.iter().copied()).filter(|it| self.contains(it))
    }

    pub(super) fn children(&self, parent: &NodeType) -> &[(Place, &'static NodeType)] {
        let children = &self.children[usize::from(parent.kind())];
        children.as_deref().unwrap_or_default()
    }

    /// The types that need an attribute, and a method of each that does.
    pub(super) fn needs(
        &self,
        attribute: usize,
    ) -> impl Iterator<Item = (&'static NodeType, &'static Site)> {
        let types = &self.grammar.catalog.types;
        (self.needs[attribute].iter()).map(|(&kind, &site)| (types[usize::from(kind)], site))
    }

    /// Whether one of these types has an equation for it.
    pub(super) fn has_equation(&self, attribute: &Outline) -> bool {
        let mut owners = attribute.rules.iter().filter_map(|rule| (rule.owner)());
        owners.any(|owner| self.contains(owner))
    }

    fn contains(&self, node_type: &NodeType) -> bool {
        self.children[usize::from(node_type.kind())].is_some()
    }

    /// With all that its fields lead to.
    fn add_type(&mut self, top: &'static NodeType) {
        let mut found = vec![top];
        while let Some(node_type) = found.pop() {
            if !self.contains(node_type) {
                let children = Shape::all_of(node_type).flat_map(Shape::fields);
                self.children[usize::from(node_type.kind())] = Some(children.collect());
                self.pending.push_back(Task::Type(node_type));
                found.extend(node_type.schema.held_types());
            }
        }
    }

    /// Hangs the nodes that an attribute makes, if any, under a shape.
    fn add_nodes_of(&mut self, attribute: &Outline, parent: Shape) {
        let Some(made) = attribute.makes else { return };
        let name = attribute.site.name;
        let place = Place {
            parent,
            name,
            attachment: Attachment::HigherOrder(self.grammar.number_of(name)),
        };
        let children = &mut self.children[usize::from(parent.node_type.kind())];
        children.get_or_insert_default().push((place, made));
        self.add_type(made);
    }

    fn add_need(&mut self, node_type: &'static NodeType, attribute: usize, by: &'static Site) {
        self.needs[attribute]
            .entry(node_type.kind())
            .or_insert_with(|| {
                (self.pending).push_back(Task::Attribute(node_type, attribute));
                by
            });
    }

    /// Any method that was written for a type is taken to run.
    fn run_methods_of(&mut self, node_type: &'static NodeType) {
        let is_own = |site: &&&Site| (site.owner)().is_some() && site.belongs_to(node_type);
        for (number, attribute) in self.grammar.attributes.iter().enumerate() {
            if is_own(&&attribute.site) {
                self.add_need(node_type, number, attribute.site);
            }
            for &rule in attribute.rules.iter().filter(is_own) {
                match attribute.kind {
                    Kind::Open { .. } => self.add_need(node_type, number, rule),
                    _ => self.run(node_type, rule),
                }
            }
            self.add_inherited_nodes(node_type, attribute);
        }
        for &rule in self.grammar.rewrites.iter().filter(is_own) {
            self.run(node_type, rule);
        }
    }

    /// The nodes of an inherited attribute hang under the equation's node.
    fn add_inherited_nodes(&mut self, node_type: &'static NodeType, attribute: &Outline) {
        let (
            Some(_),
            Kind::Inherited {
                equations: Ok(coverage),
            },
        ) = (attribute.makes, &attribute.kind)
        else {
            return;
        };
        for (place, _) in self.children(node_type).to_vec() {
            if (place.candidates(coverage).iter()).any(|it| (it.site.owner)().is_some()) {
                self.add_nodes_of(attribute, place.parent);
            }
        }
    }

    fn evaluate(&mut self, node_type: &'static NodeType, number: usize) {
        let attribute = &self.grammar.attributes[number];
        match &attribute.kind {
            Kind::Inherited { .. } => {}
            Kind::Closed | Kind::Collection(_) => {
                self.run(node_type, attribute.site);
                (Shape::all_of(node_type).filter(|it| it.extent_of(attribute.site) > Extent::None))
                    .for_each(|shape| self.add_nodes_of(attribute, shape));
            }
            Kind::Open {
                equations,
                decorators,
            } => {
                // A decorator may ask for a trait's body at other nodes only.
                let asks_body = decorators.is_empty() || (attribute.site.owner)().is_some();
                for shape in Shape::all_of(node_type) {
                    if self.falls_to_body(shape, number, equations) && asks_body {
                        self.run(node_type, attribute.site);
                    }
                    self.add_nodes_of(attribute, shape);
                }
            }
        }
    }

    /// Runs what an open attribute tries before its body.
    fn falls_to_body(
        &mut self,
        shape: Shape,
        number: usize,
        table: &'static [Box<[Candidates]>],
    ) -> bool {
        let contenders = shape.contenders(shape.candidates(table));
        (contenders.iter()).for_each(|it| self.run(shape.node_type, it.site));
        let mut tried = Vec::from_iter(equations(contenders));
        if shape.extent_of_any(tried.iter().copied()) < Extent::Unknown {
            let site = self.grammar.attributes[number].site;
            for forward in shape.forwards(self.grammar.forwards, site) {
                self.add_type(forward.to);
                self.add_need(forward.to, number, forward.site);
                tried.push(forward.site);
            }
        }
        shape.extent_of_any(tried) < Extent::Unknown
    }

    fn run(&mut self, node_type: &'static NodeType, site: &'static Site) {
        for name in site.calls.split_whitespace() {
            if let Some(attribute) = self.called(node_type, name) {
                self.add_need(node_type, attribute, site);
            }
        }
    }

    /// The attribute that `self.name()` means, where that is plain. Another grammar of the program
    /// may have a trait with the same names.
    fn called(&self, node_type: &NodeType, name: &str) -> Option<usize> {
        let (schema, attributes) = (&node_type.schema, &self.grammar.attributes);
        if !schema.is_enum && schema.fields.iter().any(|field| field.name == name) {
            return None;
        }
        let mut namesakes = self.by_name.get(name)?.clone();
        namesakes.retain(|&it| attributes[it].site.belongs_to(node_type));
        if let Some(&own) = (namesakes.iter()).find(|&&it| (attributes[it].site.owner)().is_some())
        {
            return Some(own);
        }
        if namesakes.len() > 1 {
            namesakes.retain(|&it| self.has_equation(&attributes[it]));
        }
        namesakes.first().copied().filter(|_| namesakes.len() == 1)
    }
}
