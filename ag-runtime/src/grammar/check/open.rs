//! Open attributes that have no value for some variant.

use super::reach::Reach;
use super::shapes::{Extent, Shape, equations};
use crate::error::{Error, ErrorKind};
use crate::grammar::outline::Kind;
use std::fmt::Write;

pub(super) fn faults(reach: &Reach) -> Vec<Error> {
    (0..reach.grammar.attributes.len())
        .filter_map(|number| incomplete(reach, number))
        .collect()
}

fn incomplete(reach: &Reach, number: usize) -> Option<Error> {
    let attribute = &reach.grammar.attributes[number];
    let table = match &attribute.kind {
        Kind::Open {
            equations,
            decorators,
        } if decorators.is_empty() && !attribute.has_body => equations,
        _ => return None,
    };
    let mut lines = String::new();
    for (node_type, by) in reach.needs(number) {
        let gap = |shape: Shape| {
            let forwards = shape.forwards(reach.grammar.forwards, attribute.site);
            let sites = equations(shape.candidates(table)).chain(forwards.map(|it| it.site));
            match shape.extent_of_any(sites) {
                Extent::None => Some(format!("\n  {shape}")),
                Extent::Some => Some(format!("\n  {shape}, where its one pattern does not match")),
                Extent::Unknown | Extent::All => None,
            }
        };
        let gaps: String = Shape::all_of(node_type).filter_map(gap).collect();
        lines += &gaps;
        if !gaps.is_empty() && by.name != attribute.site.name {
            let _ = write!(lines, "\n    needed by {} at {}", by.path(), by.place);
        }
    }
    let message = format!(
        "no equation gives {} (declared at {}) a value at:{lines}\n\
         help: add an `#[eq]` for each of these, or give the declaration a body",
        attribute.site.path(),
        attribute.site.place
    );
    (!lines.is_empty()).then(|| Error::new(ErrorKind::MissingEquation, message))
}
