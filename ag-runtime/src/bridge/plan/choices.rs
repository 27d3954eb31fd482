//! Which case of a type stands for a node.

use super::{Plan, Symbol, mismatch};
use crate::error::Error;

/// A type's own cases come before those that it gets from the types of its delegating variants,
/// and an earlier variant before a later one.
#[derive(Default)]
pub(in crate::bridge) struct Choices {
    by_symbol: Vec<Option<Choice>>,
    pub(in crate::bridge) other: Option<usize>,
    pub(in crate::bridge) missing: Option<usize>,
}

#[derive(Clone, Copy)]
pub(in crate::bridge) struct Choice {
    case: u32,
    /// Whether it was declared by `token = ...`, and so is not searched for below children.
    pub(in crate::bridge) is_token: bool,
}

impl Choice {
    pub(in crate::bridge) fn case(self) -> usize {
        self.case as usize
    }
}

impl Choices {
    pub(in crate::bridge) fn get(&self, symbol: Symbol) -> Option<Choice> {
        self.by_symbol[symbol.index()]
    }

    /// The cases that stand for something, many times over.
    pub(super) fn chosen(&self) -> impl Iterator<Item = usize> {
        let by_symbol = self.by_symbol.iter().flatten().map(|it| it.case());
        by_symbol.chain(self.other).chain(self.missing)
    }

    fn is_made(&self) -> bool {
        !self.by_symbol.is_empty()
    }
}

pub(super) fn make(plan: &mut Plan) -> Result<(), Error> {
    (0..plan.types.len()).try_for_each(|ty| make_for(plan, ty, &mut Vec::new()))
}

/// `waiting` are the types that delegate to this one.
fn make_for(plan: &mut Plan, ty: usize, waiting: &mut Vec<usize>) -> Result<(), Error> {
    if plan.types[ty].choices.is_made() {
        return Ok(());
    }
    let mut choices = own(plan, ty);
    waiting.push(ty);
    for case in plan.types[ty].cases.clone() {
        let Some(delegate) = plan.cases[case].delegate() else {
            continue;
        };
        if waiting.contains(&delegate) {
            let (case, delegate) = (plan.cases[case].declared, plan.types[delegate].name);
            return Err(mismatch(format!(
                "{case} has no kind, so it stands for the kinds of `{delegate}`, which lead back \
                 to it; give it `#[syntax(kind = ...)]`"
            )));
        }
        make_for(plan, delegate, waiting)?;
        let theirs = &plan.types[delegate].choices;
        for (ours, theirs) in choices.by_symbol.iter_mut().zip(&theirs.by_symbol) {
            let case = case as u32;
            *ours = ours.or(theirs.map(|it| Choice { case, ..it }));
        }
        choices.other = choices.other.or(theirs.other.map(|_| case));
        choices.missing = choices.missing.or(theirs.missing.map(|_| case));
    }
    waiting.pop();
    plan.types[ty].choices = choices;
    Ok(())
}

fn own(plan: &Plan, ty: usize) -> Choices {
    let cases = plan.types[ty].cases.clone();
    let mut by_symbol = vec![None; plan.kinds.symbols()];
    for case in cases.clone() {
        for kind in plan.cases[case].declared.kinds {
            let (case, is_token) = (case as u32, kind.is_token);
            for symbol in Symbol::of_kind(plan.kinds.number(&kind.name.to_string()), kind) {
                by_symbol[symbol.index()].get_or_insert(Choice { case, is_token });
            }
        }
    }
    Choices {
        by_symbol,
        other: cases.clone().find(|&it| plan.cases[it].declared.is_other),
        missing: cases.clone().find(|&it| plan.cases[it].declared.is_missing),
    }
}
