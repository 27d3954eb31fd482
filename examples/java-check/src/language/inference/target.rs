//! What the context of an expression wants of it, §5.

use crate::language::types::Type;
use ag_runtime::prelude::*;

#[derive(Clone, Debug, PartialEq, Value)]
pub(crate) enum Target<'t> {
    None,
    Assignment(Type<'t>),
    Invocation(Type<'t>),
    Cast(Type<'t>),
}

/// Whether a target type is wanted from before or after the inference of the surrounding invocations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// It may mention their inference variables.
    Open,
    Inferred,
}

#[aspect]
pub(crate) trait Targeted<'t> {
    #[inh(uncached)]
    fn target(self, _stage: Stage) -> Target<'t> {
        Target::None
    }
}

impl<'t> Target<'t> {
    pub fn ty(self) -> Option<Type<'t>> {
        match self {
            Self::None => None,
            Self::Assignment(ty) | Self::Invocation(ty) | Self::Cast(ty) => Some(ty),
        }
    }

    /// Whether the expression takes part in the inference of the invocation around it.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Assignment(ty) | Self::Invocation(ty) if !ty.is_proper())
    }
}
