//! Names that the grammar does not have.

use crate::bridge::declaration::{Case, Kind, Name};
use crate::bridge::plan::Plan;
use std::collections::{BTreeMap, BTreeSet};

/// The names in a grammar.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub(super) kinds: BTreeSet<String>,
    pub(super) tokens: BTreeSet<String>,
    pub(super) supertypes: BTreeSet<String>,
    /// By kind.
    pub(super) fields: BTreeMap<String, BTreeSet<String>>,
}

impl Vocabulary {
    pub(super) fn faults(&self, plan: &Plan) -> Vec<String> {
        let mut faults = Vec::new();
        for case in plan.cases.iter().map(|case| case.declared) {
            let kinds = case.kinds.iter().filter_map(|kind| self.kind(kind));
            faults.extend(kinds.map(|fault| format!("{case}: {fault}")));
            for slot in case.slots {
                let found = (slot
                    .field
                    .and_then(|field| self.field(case, field))
                    .into_iter())
                .chain(slot.kinds.iter().filter_map(|kind| self.kind(kind)))
                .chain(slot.inside.iter().filter_map(|name| self.node(name)))
                .chain(slot.after.iter().filter_map(|name| self.any(name)));
                faults.extend(found.map(|fault| format!("{}: {fault}", case.describe(slot))));
            }
        }
        faults
    }

    fn kind(&self, kind: &Kind) -> Option<String> {
        let name = kind.name.to_string();
        match (
            kind.is_token,
            self.kinds.contains(&name),
            self.tokens.contains(&name),
        ) {
            (true, _, true) => None,
            (true, true, false) => {
                Some(format!("`{name}` is a named node; write `kind = {name:?}`"))
            }
            (true, false, false) => Some(unknown("the grammar has no token", &name, &self.tokens)),
            (false, false, true) => Some(format!("`{name}` is a token; write `token = {name:?}`")),
            (false, ..) => self.node(&kind.name),
        }
    }

    fn node(&self, name: &Name) -> Option<String> {
        let name = name.to_string();
        if self.supertypes.contains(&name) {
            return Some(format!(
                "`{name}` is a supertype, which no node has as its kind; declare an enum with \
                 variants for its subtypes, and `#[syntax(other)]` for the rest"
            ));
        }
        (!self.kinds.contains(&name))
            .then(|| unknown("the grammar has no kind", &name, &self.kinds))
    }

    fn any(&self, name: &Name) -> Option<String> {
        let (name, all) = (name.to_string(), &self.kinds | &self.tokens);
        (!all.contains(&name)).then(|| unknown("the grammar has no token or kind", &name, &all))
    }

    fn field(&self, case: &Case, field: &str) -> Option<String> {
        if self.fields.values().all(BTreeSet::is_empty) {
            return Some("the grammar has no fields; use `in`, `after`, `kind` or `token`".into());
        }
        let kinds: Vec<_> = case.kinds.iter().map(|it| it.name.to_string()).collect();
        if case.is_other || kinds.is_empty() || kinds.iter().any(|it| it == "ERROR") {
            let all = self
                .fields
                .values()
                .flatten()
                .cloned()
                .collect::<BTreeSet<_>>();
            return (!all.contains(field))
                .then(|| unknown("the grammar has no field", field, &all));
        }
        // A kind that is unknown has been reported, and may be the one with this field.
        let of_kinds = kinds.iter().map(|kind| self.fields.get(kind));
        let of_kinds: Vec<_> = of_kinds.collect::<Option<_>>()?;
        let known: BTreeSet<_> = of_kinds.into_iter().flatten().cloned().collect();
        if known.contains(field) {
            return None;
        }
        let fault = format!("`{}` has no field", kinds.join("` or `"));
        Some(match nearest(field, &known) {
            Some(_) => unknown(&fault, field, &known),
            None if known.is_empty() => format!("{fault} `{field}`, nor any other; remove `field`"),
            None => format!(
                "{fault} `{field}`, only `{}`",
                Vec::from_iter(known).join("`, `")
            ),
        })
    }
}

fn unknown(fault: &str, name: &str, known: &BTreeSet<String>) -> String {
    match nearest(name, known) {
        Some(near) => format!("{fault} `{name}`; did you mean `{near}`?"),
        None => format!("{fault} `{name}`"),
    }
}

fn nearest<'a>(name: &str, known: &'a BTreeSet<String>) -> Option<&'a String> {
    let alike = known.iter().map(|it| (strsim::jaro_winkler(name, it), it));
    let best = alike.max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|(likeness, _)| *likeness > 0.8)
        .map(|(_, it)| it)
}
