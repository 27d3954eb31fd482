//! `when = …` on an equation.

use crate::abilities::Abilities;
use crate::eval::{AnyRef, Attribute, Catalog, Info, Parts};

/// A condition is an attribute of its own. It may read any other, so it needs what they need: a
/// memo, a stack that grows, and a place on cycles.
pub struct Guard {
    memo: Attribute<(), bool>,
    test: fn(AnyRef<'_>) -> bool,
}

impl Guard {
    pub const fn new(test: fn(AnyRef<'_>) -> bool) -> Self {
        let memo = Attribute::new();
        Self { memo, test }
    }

    /// `node` must match the equation's pattern.
    #[inline]
    pub fn holds(&'static self, node: AnyRef<'_>) -> bool {
        self.memo.get(node, ())
    }

    /// `equation` is that of the method that has the guard.
    pub(super) fn install(&'static self, catalog: &mut Catalog, equation: Info) {
        let info = Info {
            name: format!("{} (when)", equation.name).leak(),
            ..equation
        };
        let abilities = Abilities {
            show: Some(|value| crate::abilities::typed::<bool>(value)),
            ..Abilities::comparing::<bool>()
        };
        let parts = Parts::<(), _>::plain(info, abilities, |node, ()| (self.test)(node));
        self.memo.install(catalog, parts);
    }
}
