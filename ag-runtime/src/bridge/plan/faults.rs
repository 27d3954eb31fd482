//! Declarations that fit no grammar. The derive cannot see these, since they depend on types.

use super::{Case, Plan};
use crate::bridge::declaration::{Arity, Content};
use crate::error::{Error, ErrorKind};
use rustc_hash::FxHashSet;

pub(in crate::bridge) fn mismatch(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

/// One error for all `faults`. The instances of a generic type share theirs.
pub(in crate::bridge) fn report(mut faults: Vec<String>) -> Result<(), Error> {
    let mut seen = FxHashSet::default();
    faults.retain(|fault| seen.insert(fault.clone()));
    match faults.as_slice() {
        [] => Ok(()),
        [only] => Err(mismatch(only)),
        all => Err(mismatch(format!(
            "the declarations have {} faults\n\n{}",
            all.len(),
            all.join("\n\n")
        ))),
    }
}

pub(super) fn in_shapes(plan: &Plan) -> Vec<String> {
    let mut faults = Vec::new();
    for case in &plan.cases {
        match lacks_kind(case) {
            Some(fault) => faults.push(fault),
            None => faults.extend((0..case.slots.len()).filter_map(|slot| in_slot(case, slot))),
        }
    }
    faults
}

fn lacks_kind(case: &Case) -> Option<String> {
    let declared = case.slots.iter().filter(|slot| slot.ty.is_some());
    let arities: Vec<_> = declared.map(|it| it.declared.shape.arity).collect();
    (case.declared.delegates() && arities != [Arity::One]).then(|| {
        format!(
            "{} stands for no kind; give it `#[syntax(kind = ...)]`, or exactly one field of a \
             type with `FromSyntax`, whose kinds it then stands for",
            case.declared
        )
    })
}

fn in_slot(case: &Case, slot: usize) -> Option<String> {
    let (shape, is_own) = (case.slots[slot].declared.shape, case.own.contains(slot));
    let fault = match shape.content {
        Content::Errors if !is_own => "gets the errors of its own node; remove its options",
        Content::Text | Content::Mark if is_own && shape.arity != Arity::One => {
            "does not say which children it is for; give it `field`, `kind` or `token`"
        }
        _ => return None,
    };
    Some(format!("{} {fault}", case.describe(slot)))
}

pub(super) fn never_chosen(plan: &Plan) -> Vec<String> {
    let chosen = plan.types.iter().flat_map(|ty| ty.choices.chosen());
    let chosen: FxHashSet<_> = chosen.collect();
    let unchosen = (0..plan.cases.len()).filter(|case| !chosen.contains(case));
    let fault = |case: usize| {
        let case = plan.cases[case].declared;
        format!("{case} is never loaded, since other variants stand for all its kinds")
    };
    unchosen.map(fault).collect()
}
