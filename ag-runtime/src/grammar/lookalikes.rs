//! The names and types of methods, by which `check_tree` finds one that lacks its `#[inh]`.

use super::declaration::Site;
use crate::tree::{NodeType, Place};

/// An ordinary method or a synthesized attribute of one node type.
#[derive(Clone, Copy)]
pub struct Lookalike {
    /// Its name and types, as they are written.
    pub signature: &'static str,
    pub place: Place,
    pub owner: fn() -> Option<&'static NodeType>,
}

#[derive(Default)]
pub struct Lookalikes {
    pub(crate) inherited: Vec<(&'static Site, &'static str)>,
    pub(crate) methods: Vec<Lookalike>,
}

impl Lookalikes {
    pub fn add_inherited(&mut self, site: &'static Site, signature: &'static str) {
        self.inherited.push((site, signature));
    }

    pub fn add_methods(&mut self, methods: &'static [Lookalike]) {
        self.methods.extend(methods);
    }

    /// An empty `signature` stands for one that is not to be reported.
    pub fn add_attribute(&mut self, site: &Site, signature: &'static str) {
        if !signature.is_empty() {
            self.methods.push(Lookalike {
                signature,
                place: site.place,
                owner: site.owner,
            });
        }
    }

    /// Leaves those that have a match, in an order that does not depend on the linker.
    pub(super) fn matched(mut self) -> Self {
        let inherited = rustc_hash::FxHashSet::from_iter(self.inherited.iter().map(|it| it.1));
        self.methods.retain(|it| inherited.contains(it.signature));
        self.methods
            .sort_by_key(|it| (it.place, (it.owner)().map(NodeType::kind)));
        self.inherited.sort_by_key(|(site, _)| site.order());
        self
    }
}
