//! The kinds of attribute that can be computed only on demand.

use crate::syntax::{Declaration, Kind, Method, Shape};

#[derive(Clone, Copy)]
pub enum Obstacle {
    Reference,
    Circular,
    Recovering,
    Input,
    Collection,
    HigherOrder,
    Parameterized,
    Decorated,
    Refined,
    Asked,
}

impl Obstacle {
    pub(super) fn of(method: &Method, declaration: &Declaration) -> Option<Self> {
        Some(match declaration.kind {
            Kind::Collection(_) => Self::Collection,
            Kind::Forward { .. } => Self::HigherOrder,
            _ if declaration.higher_order.is_some() => Self::HigherOrder,
            _ if (declaration.circular.as_ref()).is_some_and(|it| it.recovers) => Self::Recovering,
            _ if declaration.circular.is_some() => Self::Circular,
            _ if declaration.input.is_some() => Self::Input,
            _ if declaration.has_layers() => Self::Decorated,
            _ if !Shape::of(&method.output).is_plain() => Self::Reference,
            _ if !method.parameters.is_empty() => Self::Parameterized,
            _ => return None,
        })
    }

    pub fn adjective(self) -> &'static str {
        match self {
            Self::Reference => "reference",
            Self::Circular | Self::Recovering => "circular",
            Self::Input => "input",
            Self::Collection => "collection",
            Self::HigherOrder => "higher-order",
            Self::Parameterized => "parameterized",
            Self::Decorated => "decorated",
            Self::Refined => "refined",
            Self::Asked => "`asker`-dependent",
        }
    }

    /// What an ordered grammar can do instead.
    pub fn cure(self) -> &'static str {
        match self {
            Self::Reference => "pass on the values that are needed instead of the node",
            Self::Circular => "find the fixed point inside one equation",
            Self::Recovering => "look for the cycle inside one equation",
            Self::Input => "read the outside world before the tree is built",
            Self::Collection => "gather the items with a synthesized attribute",
            Self::HigherOrder => "give the plain node as an ordinary value",
            Self::Parameterized => "give a map of all the answers, with `by_ref`",
            Self::Decorated => "write out the equations that the decorator stands for",
            Self::Asked => "take the child's `index` in place of the `asker`",
            Self::Refined => "merge the refinement into the equation that it wraps",
        }
    }
}
