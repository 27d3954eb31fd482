//! The class hierarchy seen from above. It has only the subclasses that are in the sources.

use crate::{
    language::{Stage, Targeted},
    syntax::*,
};
use ag_runtime::prelude::*;

#[aspect]
impl<'t> ClassRef<'t> {
    /// The direct ones.
    #[coll(op = Vec::push, by_ref)]
    pub(super) fn subclasses(self) -> Vec<ClassRef<'t>>;

    #[contributes(ClassRef::subclasses, to = self.parents().iter().filter(|it| !it.is_compiled() && (it.is_interface() || !self.is_interface())))]
    fn as_subclass(self) -> ClassRef<'t> {
        self
    }

    /// Whether a lambda or a method reference may be an instance.
    #[coll(op = |any, this| *any |= this, item = bool)]
    pub(super) fn has_function_instance(self) -> bool;
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[contributes(ClassRef::has_function_instance, on = ExprView::Lambda(_) | ExprView::Reference(_), to = self.implemented_interfaces())]
    fn as_function_instance(self) -> bool {
        true
    }

    fn implemented_interfaces(self) -> Vec<ClassRef<'t>> {
        let target =
            self.target(Stage::Inferred).ty().into_iter().flat_map(|it| it.concrete_bounds());
        target.filter_map(|it| it.class()).filter(|it| !it.is_compiled()).collect()
    }
}
