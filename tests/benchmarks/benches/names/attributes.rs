//! A cached map on each block, inherited `lookup`, cached `decl`, and two collections.
//!
//! All but the map is declared twice, with `lookup` cached and with it uncached.

use std::collections::HashMap;

use ag_runtime::prelude::*;
use rayon::prelude::*;

use super::input::*;
use crate::harness::on_two_threads;

#[aspect]
impl<'t> BlockRef<'t> {
    #[syn_attr(by_ref)]
    fn locals(self) -> HashMap<String, Id<Decl>> {
        let decls = self.decls().iter();
        decls.map(|decl| (decl.name().into(), decl.id())).collect()
    }

    fn local(self, name: &str) -> Option<DeclRef<'t>> {
        self.locals().get(name).map(|&id| self.at(id))
    }
}

pub mod cached {
    use super::*;

    #[aspect]
    trait Scope<'t> {
        #[inh]
        fn lookup(self, _name: &str) -> Option<DeclRef<'t>> {
            None
        }
    }

    #[aspect]
    impl<'t> BlockRef<'t> {
        #[inh(child = _)]
        fn lookup(self, name: &str) -> Option<DeclRef<'t>> {
            self.local(name).or_else(|| self.lookup(name))
        }
    }

    #[aspect]
    impl<'t> UseRef<'t> {
        #[syn_attr]
        pub fn decl(self) -> Option<DeclRef<'t>> {
            self.lookup(self.name())
        }

        #[contributes(DeclRef::uses, to = self.decl())]
        fn as_use(self) -> Id<Use> {
            self.id()
        }

        #[contributes(ProgramRef::problems, when = self.decl().is_none())]
        fn as_problem(self) -> Id<Use> {
            self.id()
        }
    }

    #[aspect]
    impl DeclRef<'_> {
        #[coll(op = Vec::push, by_ref)]
        fn uses(self) -> Vec<Id<Use>>;
    }

    #[aspect]
    impl ProgramRef<'_> {
        #[coll(op = Vec::push, by_ref)]
        fn problems(self) -> Vec<Id<Use>>;
    }

    pub struct Cached;

    impl Analysis for Cached {
        fn resolve(site: UseRef<'_>) {
            site.decl();
        }

        fn uses(decl: DeclRef<'_>) -> usize {
            decl.uses().len()
        }

        fn problems(program: ProgramRef<'_>) -> usize {
            program.problems().len()
        }
    }
}

pub mod uncached {
    use super::*;

    #[aspect]
    trait Scope<'t> {
        #[inh(uncached)]
        fn lookup_uncached(self, _name: &str) -> Option<DeclRef<'t>> {
            None
        }
    }

    #[aspect]
    impl<'t> BlockRef<'t> {
        #[inh(child = _)]
        fn lookup_uncached(self, name: &str) -> Option<DeclRef<'t>> {
            self.local(name).or_else(|| self.lookup_uncached(name))
        }
    }

    #[aspect]
    impl<'t> UseRef<'t> {
        #[syn_attr]
        fn decl_uncached(self) -> Option<DeclRef<'t>> {
            self.lookup_uncached(self.name())
        }

        #[contributes(DeclRef::uses_uncached, to = self.decl_uncached())]
        fn as_use_uncached(self) -> Id<Use> {
            self.id()
        }

        #[contributes(ProgramRef::problems_uncached, when = self.decl_uncached().is_none())]
        fn as_problem_uncached(self) -> Id<Use> {
            self.id()
        }
    }

    #[aspect]
    impl DeclRef<'_> {
        #[coll(op = Vec::push, by_ref)]
        fn uses_uncached(self) -> Vec<Id<Use>>;
    }

    #[aspect]
    impl ProgramRef<'_> {
        #[coll(op = Vec::push, by_ref)]
        fn problems_uncached(self) -> Vec<Id<Use>>;
    }

    pub struct Uncached;

    impl Analysis for Uncached {
        fn resolve(site: UseRef<'_>) {
            site.decl_uncached();
        }

        fn uses(decl: DeclRef<'_>) -> usize {
            decl.uses_uncached().len()
        }

        fn problems(program: ProgramRef<'_>) -> usize {
            program.problems_uncached().len()
        }
    }
}

/// The questions that the benchmark asks of either set of attributes.
pub trait Analysis {
    fn resolve(site: UseRef<'_>);
    fn uses(decl: DeclRef<'_>) -> usize;
    fn problems(program: ProgramRef<'_>) -> usize;

    fn evaluate(tree: &Tree<Program>) -> Outcome {
        Outcome {
            problems: Self::problems(tree.root()),
            squares: tree.all::<Decl>().map(|decl| Self::uses(decl).pow(2)).sum(),
        }
    }

    /// Gives the number of problems after it.
    fn misspell_last_use(tree: &mut Tree<Program>) -> usize {
        let blocks = std::iter::successors(Some(tree.root().block()), |it| it.blocks().last());
        let site = blocks.last().and_then(|block| block.uses().last());
        let site = site.expect("each block has uses").id();
        let misspelt = tree.apply(Edit::new().set(site, UseRef::NAME, "typo".into()));
        misspelt.expect("the use is in the tree");
        Self::problems(tree.root())
    }

    fn evaluate_on_two(tree: &Tree<Program>) -> Outcome {
        on_two_threads(|| {
            tree.par_all::<Use>().for_each(Self::resolve);
            let squares = tree.par_all::<Decl>().map(|decl| Self::uses(decl).pow(2));
            let (problems, squares) = rayon::join(|| Self::problems(tree.root()), || squares.sum());
            Outcome { problems, squares }
        })
    }
}
