//! What surrounds a node, and whether `this` exists there (§8.1.3).

use crate::syntax::*;
use ag_runtime::prelude::*;

/// Whether code can use an instance of a class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Instance {
    Available,
    Static,
    /// In the arguments of `this(…)` or `super(…)`.
    Unconstructed,
}

#[aspect]
pub(crate) trait Surroundings<'t> {
    #[inh]
    fn program(self) -> ProgramRef<'t>;

    #[inh]
    fn unit(self) -> UnitRef<'t>;

    #[inh]
    fn enclosing_class(self) -> Option<ClassRef<'t>> {
        None
    }

    /// For the enclosing class.
    #[inh]
    fn instance(self) -> Instance {
        Instance::Static
    }

    /// The nearest lambda or member. A local variable from outside it is captured.
    #[inh]
    fn enclosing_body(self) -> Option<AnyRef<'t>> {
        None
    }

    /// From the innermost outward.
    fn enclosing_classes(self) -> impl Iterator<Item = ClassRef<'t>> {
        std::iter::successors(self.enclosing_class(), |it| it.enclosing_class())
    }

    /// `None` if `class` does not enclose this node.
    fn instance_of(self, class: ClassRef<'t>) -> Option<Instance> {
        let (mut inner, mut is_static) = (self.any(), false);
        loop {
            let around = inner.enclosing_class()?;
            if around == class {
                return Some(if is_static { Instance::Static } else { inner.instance() });
            }
            is_static |= inner.instance() == Instance::Static;
            inner = around.any();
        }
    }
}

#[aspect]
impl<'t> ProgramRef<'t> {
    #[inh(child = _)]
    fn program(self) -> ProgramRef<'t> {
        self
    }
}

#[aspect]
impl<'t> UnitRef<'t> {
    #[inh(child = _)]
    fn unit(self) -> UnitRef<'t> {
        self
    }
}

#[aspect]
impl<'t> ClassRef<'t> {
    #[inh(child = _)]
    fn enclosing_class(self) -> Option<ClassRef<'t>> {
        Some(self)
    }

    #[inh(child = _)]
    fn instance(self) -> Instance {
        Instance::Available
    }
}

#[aspect]
impl<'t> ClassDeclarationRef<'t> {
    #[inh(child = components)]
    fn enclosing_class(self) -> Option<ClassRef<'t>> {
        Some(self.body())
    }

    #[inh(child = components)]
    fn instance(self) -> Instance {
        Instance::Available
    }

    #[inh(child = [type_parameters, superclass, interfaces, body], when = self.body().is_static())]
    fn instance(self) -> Instance {
        Instance::Static
    }
}

#[aspect]
impl MemberRef<'_> {
    #[inh(child = _)]
    fn instance(self) -> Instance {
        if self.is_static() { Instance::Static } else { Instance::Available }
    }
}

#[aspect(extends = [MemberRef, LambdaRef])]
trait Body<'t> {
    #[inh(child = _)]
    fn enclosing_body(self) -> Option<AnyRef<'t>> {
        Some(self.any())
    }
}

#[aspect]
impl ConstructorCallRef<'_> {
    #[inh(child = [outer, invocation])]
    fn instance(self) -> Instance {
        Instance::Unconstructed
    }
}
