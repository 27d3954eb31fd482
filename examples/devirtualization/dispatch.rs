//! Which virtual calls can be made direct, by three tests of growing strength.

use crate::hierarchy::Context;
use crate::syntax::*;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

/// Why a call has only one target, if it has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dispatch {
    NoSubclasses,
    NoOverriders,
    /// Rapid type analysis: no reachable method makes an object that would go elsewhere.
    OneLiveTarget,
    Virtual,
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    pub fn dispatch(self) -> Option<Dispatch> {
        let (class, method) = self.callee()?;
        let is_below = |it: MethodRef<'t>| it.host().superclasses().contains(&class);
        Some(if class.subclasses().is_empty() {
            Dispatch::NoSubclasses
        } else if !method.overriders().into_iter().any(is_below) {
            Dispatch::NoOverriders
        } else if self.live_targets().len() == 1 {
            Dispatch::OneLiveTarget
        } else {
            Dispatch::Virtual
        })
    }

    /// The methods that a call runs for the objects that the program makes.
    #[syn_attr]
    pub fn live_targets(self) -> Vec<MethodRef<'t>> {
        let Some((class, method)) = self.callee() else {
            return Vec::new();
        };
        let classes = [class].into_iter().chain(class.subclasses());
        let targets = (classes.filter(|it| it.is_instantiated()))
            .filter_map(|it| Some(it.method_named(method.name())?.id()));
        BTreeSet::from_iter(targets)
            .into_iter()
            .map(|id| self.at(id))
            .collect()
    }

    #[contributes(ClassRef::makers, on = ExprView::New(_), to = self.class())]
    fn as_maker(self) -> MethodRef<'t> {
        self.caller()
    }

    #[contributes(MethodRef::callers, on = ExprView::Call(..), to = self.live_targets())]
    fn as_caller(self) -> MethodRef<'t> {
        self.caller()
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    #[coll(op = Vec::push)]
    fn makers(self) -> Vec<MethodRef<'t>>;

    #[syn_attr]
    #[circular(bottom = false)]
    fn is_instantiated(self) -> bool {
        self.makers().into_iter().any(MethodRef::is_reachable)
    }
}

#[aspect]
impl<'t> MethodRef<'t> {
    /// Who contributes to this collection depends on the collection itself: a new caller makes a
    /// method reachable, that makes an object, and that gives calls new targets.
    #[coll(op = Vec::push)]
    #[circular(bottom = Vec::new())]
    fn callers(self) -> Vec<MethodRef<'t>>;

    #[syn_attr]
    #[circular(bottom = false)]
    pub fn is_reachable(self) -> bool {
        self.name() == "main" || self.callers().into_iter().any(Self::is_reachable)
    }
}
