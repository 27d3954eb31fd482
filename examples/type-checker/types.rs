//! The type that each expression has, and the one that its place asks for.

use crate::names::Scope;
use crate::syntax::*;
use ag_runtime::prelude::*;

/// `None` stands for a type that an error has made unknown. It fits everything.
pub fn fits<'t>(found: Option<ClassRef<'t>>, wanted: Option<ClassRef<'t>>) -> bool {
    found
        .zip(wanted)
        .is_none_or(|(found, wanted)| found.is_subclass_of(wanted))
}

#[aspect]
pub trait Expectation<'t> {
    #[inh]
    fn wanted(self) -> Option<ClassRef<'t>>;
}

#[aspect]
impl<'t> MethodRef<'t> {
    #[inh(child = body)]
    fn wanted(self) -> Option<ClassRef<'t>> {
        self.result().class()
    }
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[syn_attr]
    pub fn class(self) -> Option<ClassRef<'t>> {
        match self.view() {
            ExprView::Num(_) => self.class_named("Int"),
            ExprView::This => Some(self.host()),
            ExprView::Var(name) => self.variable_named(name)?.declared().class(),
            ExprView::New(name) => name.class(),
            ExprView::Call { .. } => self.callee()?.result().class(),
            ExprView::If {
                then, otherwise, ..
            } => then.class()?.join(otherwise.class()?),
        }
    }

    #[syn_attr]
    pub fn callee(self) -> Option<MethodRef<'t>> {
        let ExprView::Call { receiver, name, .. } = self.view() else {
            return None;
        };
        receiver.class()?.method(name)
    }

    #[inh(on = ExprView::Call { arguments, .. }, child = arguments, index = place)]
    fn wanted(self, place: usize) -> Option<ClassRef<'t>> {
        self.callee()?.parameters().get(place)?.declared().class()
    }

    #[inh(on = ExprView::If { condition, .. }, child = condition)]
    fn wanted(self) -> Option<ClassRef<'t>> {
        self.class_named("Bool")
    }

    /// A receiver or a branch may be of any type.
    #[inh(child = _)]
    fn wanted(self) -> Option<ClassRef<'t>> {
        None
    }
}
