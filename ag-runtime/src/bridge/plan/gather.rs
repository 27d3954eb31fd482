//! Finds the types below a root, and numbers them and the names that they use.

use super::{Case, Choices, Names, Plan, Slot, Symbol, Type};
use crate::bridge::declaration::{self, Content, Declaration, Name};
use rustc_hash::FxHashMap;
use std::any::TypeId;

#[derive(Default)]
struct Gathering {
    kinds: Names,
    fields: Names,
    numbers: FxHashMap<TypeId, usize>,
    found: Vec<&'static Declaration>,
}

/// A plan that has no choices yet.
pub(super) fn all_below(id: TypeId, root: &'static Declaration) -> Plan {
    let mut gathering = Gathering::default();
    gathering.number((id, root));
    let (mut types, mut cases) = (Vec::new(), Vec::new());
    while let Some(&declaration) = gathering.found.get(types.len()) {
        let first = cases.len();
        for (variant, case) in declaration.cases.iter().enumerate() {
            for kind in case.kinds {
                gathering.kinds.add(&kind.name);
            }
            let slots = case.slots.iter().map(|slot| gathering.slot(slot));
            cases.push(Case::new(case, variant, slots.collect()));
        }
        types.push(Type {
            name: declaration.name,
            cases: first..cases.len(),
            choices: Choices::default(),
        });
    }
    Plan {
        kinds: gathering.kinds,
        fields: gathering.fields,
        types,
        cases,
    }
}

impl Gathering {
    fn number(&mut self, (id, declaration): (TypeId, &'static Declaration)) -> usize {
        *self.numbers.entry(id).or_insert_with(|| {
            self.found.push(declaration);
            self.found.len() - 1
        })
    }

    fn slot(&mut self, declared: &'static declaration::Slot) -> Slot {
        Slot {
            declared,
            ty: match declared.shape.content {
                Content::Declared(declaration) => Some(self.number(declaration())),
                Content::Text | Content::Mark | Content::Errors => None,
            },
            field: declared.field.map(|name| self.fields.add(name)),
            kinds: (declared.kinds.iter())
                .flat_map(|kind| Symbol::of_kind(self.kinds.add(&kind.name), kind))
                .collect(),
            inside: self.in_any_role(declared.inside),
            after: self.in_any_role(declared.after),
        }
    }

    fn in_any_role(&mut self, names: &[Name]) -> Vec<Symbol> {
        let symbols = |name| Symbol::of_name(self.kinds.add(name));
        names.iter().flat_map(symbols).collect()
    }
}
