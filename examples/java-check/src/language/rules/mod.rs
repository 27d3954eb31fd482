//! The compile-time errors. Each kind of node has a `check`, which stops at the first rule that the
//! node breaks. No rule is broken by an unknown type, so one mistake gives one error.

mod problem;

mod annotations;
mod classes;
mod creation;
mod expressions;
mod functions;
mod invocations;
mod methods;
mod names;
mod overriding;
mod statements;
mod switches;
mod types;
mod variables;

pub(crate) use problem::Problem;

use crate::syntax::*;
use ag_runtime::prelude::*;

#[aspect]
impl<'t> UnitRef<'t> {
    #[coll(op = Vec::push, root = Unit, strategy = early)]
    pub(crate) fn problems(self) -> Vec<Problem<'t>>;
}

#[aspect(extends = [ImportRef, ClassRef, TypeParameterRef, EnumConstantRef, MethodRef, VariableRef, AnnotationRef, TypeNameRef, NameRef, StmtRef, ResourceRef, CatchRef, ArmRef, ExprRef, InvocationRef])]
trait Checked<'t> {
    #[contributes(UnitRef::problems, each, when = self.check().is_err())]
    fn problem(self) -> Option<Problem<'t>> {
        self.check().err()
    }
}
