//! Inherited attributes that some path from the root leaves undefined.

use super::reach::Reach;
use super::shapes::{Extent, Place, equations};
use crate::error::{Error, ErrorKind};
use crate::grammar::coverage::Coverage;
use crate::grammar::declaration::Site;
use crate::grammar::outline::Kind;
use crate::tree::NodeType;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(super) fn faults(reach: &Reach) -> Vec<Error> {
    let mut faults = Vec::new();
    for (number, attribute) in reach.grammar.attributes.iter().enumerate() {
        let Kind::Inherited { equations } = attribute.kind else {
            continue;
        };
        let is_needed = reach.needs(number).next().is_some();
        match equations {
            _ if !is_needed && !reach.has_equation(attribute) => {}
            Err(unknown_child) => faults.push(unknown_child.anew()),
            Ok(_) if attribute.has_body => {}
            Ok(coverage) => faults.extend(undefined(reach, number, coverage)),
        }
    }
    faults
}

/// By type, for those that a path with no equation leads to: the last step of a shortest one.
/// The root has none.
struct Exposed(FxHashMap<u16, Option<Place>>);

impl Exposed {
    fn new(reach: &Reach, coverage: &Coverage) -> Self {
        let mut steps = FxHashMap::from_iter([(reach.root.kind(), None)]);
        let mut pending = VecDeque::from([reach.root]);
        while let Some(parent) = pending.pop_front() {
            for &(place, child) in reach.children(parent) {
                let covered = (place.parent).extent_of_any(equations(place.candidates(coverage)));
                if covered < Extent::Unknown {
                    steps.entry(child.kind()).or_insert_with(|| {
                        pending.push_back(child);
                        Some(place)
                    });
                }
            }
        }
        Self(steps)
    }

    /// `Program.main → Block.uses → Use`
    fn path_to(&self, node_type: &NodeType) -> Option<String> {
        let name = node_type.schema.name;
        let Some(last) = *self.0.get(&node_type.kind())? else {
            return Some(format!("{name}, as the root"));
        };
        let above = |place: &Place| self.0[&place.parent.node_type.kind()];
        let steps = std::iter::successors(Some(last), above).map(|place| place.to_string());
        let mut path = Vec::from_iter(std::iter::once(name.to_owned()).chain(steps));
        path.reverse();
        Some(path.join(" → "))
    }
}

fn undefined(reach: &Reach, number: usize, coverage: &Coverage) -> Option<Error> {
    let site = reach.grammar.attributes[number].site;
    let exposed = Exposed::new(reach, coverage);
    let line = |(node_type, by): (&NodeType, &Site)| {
        let (path, by, place) = (exposed.path_to(node_type)?, by.path(), by.place);
        Some(format!("\n  {path}\n    needed by {by} at {place}"))
    };
    let lines: String = reach.needs(number).filter_map(line).collect();
    let message = format!(
        "no equation gives the inherited attribute {name} (declared at {}) a value at:{lines}\n\
         help: add `#[inh(child = …)] fn {name}` to a type on the way, or give the declaration a body",
        site.place,
        name = site.name,
    );
    (!lines.is_empty()).then(|| Error::new(ErrorKind::MissingEquation, message))
}
