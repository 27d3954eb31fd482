//! The grammar without its value types: for the check of the whole grammar, and for inspection.

use super::choice::Candidates;
use super::coverage::Coverage;
use super::declaration::{Declaration, Site};
use super::form::Form;
use super::survey::Reach;
use crate::error::Error;
#[cfg(feature = "inspect")]
use crate::eval::Reflect;
use crate::eval::{AnyRef, Attribute, Params};
use crate::tree::{FieldKind, NodeType};

/// One declared attribute.
pub(crate) struct Outline {
    pub(crate) site: &'static Site,
    #[cfg(feature = "inspect")]
    pub(crate) type_name: &'static str,
    #[cfg(feature = "inspect")]
    pub(crate) parameters: &'static [(&'static str, &'static str)],
    pub(crate) has_body: bool,
    pub(crate) cached: bool,
    #[cfg(feature = "inspect")]
    pub(crate) circular: bool,
    /// For a higher-order attribute: the type of its nodes.
    pub(crate) makes: Option<&'static NodeType>,
    pub(crate) kind: Kind,
    /// Its equations or contributions.
    pub(crate) rules: Vec<&'static Site>,
    #[cfg(feature = "inspect")]
    pub(crate) parameter_types: Vec<std::any::TypeId>,
    #[cfg(feature = "inspect")]
    pub(crate) locate: Locate,
}

/// Gives the memo that has a node's value, and the node at which it has it.
#[cfg(feature = "inspect")]
type Locate = Box<dyn Fn(AnyRef<'_>) -> (&'static dyn Reflect, AnyRef<'_>) + Send + Sync>;

pub(crate) enum Kind {
    Closed,
    Open {
        /// By type and variant.
        equations: &'static [Box<[Candidates]>],
        /// Outermost first.
        decorators: Vec<&'static str>,
    },
    Inherited {
        /// The error is that of an equation that names no child of its node.
        equations: Result<&'static Coverage, &'static Error>,
    },
    Collection(Reach),
}

impl Outline {
    pub(super) fn new<P: Params, F: Form>(
        declaration: &Declaration<P, F>,
        kind: Kind,
        rules: Vec<&'static Site>,
        locate: impl Fn(AnyRef<'_>) -> (&'static Attribute<P, F::Memo>, AnyRef<'_>)
        + Send
        + Sync
        + 'static,
    ) -> Self {
        #[cfg(not(feature = "inspect"))]
        let _ = locate;
        Self {
            site: declaration.site,
            #[cfg(feature = "inspect")]
            type_name: declaration.type_name,
            #[cfg(feature = "inspect")]
            parameters: declaration.parameters,
            has_body: declaration.body.is_some(),
            cached: declaration.cached,
            #[cfg(feature = "inspect")]
            circular: declaration.circular.is_some(),
            makes: F::MAKES.and_then(FieldKind::node_type),
            kind,
            rules,
            #[cfg(feature = "inspect")]
            parameter_types: P::types(),
            #[cfg(feature = "inspect")]
            locate: Box::new(move |node| {
                let (memo, holder) = locate(node);
                (memo, holder)
            }),
        }
    }
}
