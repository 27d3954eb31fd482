//! The declarations below one root type, as tables. A plan knows no parser, and is made once.

mod case;
mod choices;
mod faults;
mod gather;
mod names;
mod slots;

pub(super) use case::{Case, Slot};
pub(super) use choices::Choices;
pub(super) use faults::{mismatch, report};
pub(super) use names::{Names, Symbol};
pub(super) use slots::Slots;

use super::declaration::{Content, Declaration};
use crate::error::Error;
use dashmap::DashMap;
use std::any::TypeId;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

pub(super) struct Plan {
    pub(super) kinds: Names,
    pub(super) fields: Names,
    /// The first is the root's.
    pub(super) types: Vec<Type>,
    pub(super) cases: Vec<Case>,
}

pub(super) struct Type {
    pub(super) name: &'static str,
    /// Its stretch of the plan's cases.
    pub(super) cases: Range<usize>,
    pub(super) choices: Choices,
}

impl Plan {
    /// The plan for a root type, or all that is wrong with its declarations.
    pub(super) fn of(root: Content) -> Result<Arc<Self>, Error> {
        static PLANS: LazyLock<DashMap<TypeId, Arc<Plan>>> = LazyLock::new(DashMap::new);
        let Content::Declared(declared) = root else {
            unreachable!("only the derive implements `FromSyntax`");
        };
        let (id, declaration) = declared();
        if let Some(plan) = PLANS.get(&id) {
            return Ok(plan.clone());
        }
        let plan = Arc::new(Self::new(id, declaration)?);
        PLANS.insert(id, plan.clone());
        Ok(plan)
    }

    fn new(id: TypeId, root: &'static Declaration) -> Result<Self, Error> {
        let mut plan = gather::all_below(id, root);
        report(faults::in_shapes(&plan))?;
        choices::make(&mut plan)?;
        report(faults::never_chosen(&plan))?;
        Ok(plan)
    }
}
