//! Inherited attributes and collections on random trees, against one naive pass.

use crate::support::{both, cases, race};
use ag_runtime::prelude::*;
use fastrand::Rng;

#[derive(Node, Clone)]
struct Project {
    modules: Vec<Module>,
}

#[derive(Node, Clone)]
struct Module {
    serial: u32,
    items: Vec<Item>,
}

#[derive(Node, Clone)]
enum Item {
    Leaf(Leaf),
    Module(Module),
    Pair(bool, Box<Item>, Box<Item>),
    /// Stands for leaves with these serials, which a higher-order attribute makes.
    Macro(Vec<u32>),
}

#[derive(Node, Clone)]
struct Leaf(u32);

#[aspect]
trait Paths<'t> {
    #[inh]
    fn path(self, start: char) -> String;

    /// Only the root has an equation.
    #[inh]
    fn module_count(self) -> usize;
}

#[aspect]
impl ProjectRef<'_> {
    #[inh(child = modules)]
    fn path(self, start: char) -> String {
        start.into()
    }

    #[inh(child = _)]
    fn module_count(self) -> usize {
        self.modules().len()
    }

    /// The serials of all modules and loaded leaves.
    #[coll(op = Vec::push)]
    fn serials(self) -> Vec<u32>;
}

#[aspect]
impl ItemRef<'_> {
    #[syn_attr]
    #[higher_order(contributes = [ModuleRef::leaves, ModuleRef::early, ModuleRef::one_phase])]
    fn expansion(self) -> Vec<Leaf> {
        match self.view() {
            ItemView::Macro(serials) => serials.iter().map(Leaf).collect(),
            _ => Vec::new(),
        }
    }

    #[inh(on = ItemView::Pair(true, _, right), child = right)]
    fn path(self, start: char) -> String {
        self.path(start) + "r"
    }

    #[inh(child = expansion, index = place)]
    fn path(self, start: char, place: usize) -> String {
        format!("{}!{place}", self.path(start))
    }
}

#[aspect]
impl<'t> ModuleRef<'t> {
    #[inh(child = items, index = place)]
    fn path(self, start: char, place: usize) -> String {
        format!("{}.{place}", self.path(start))
    }

    /// The paths of the leaves whose nearest module this is.
    #[coll(op = Vec::push, root = Module)]
    fn leaves(self) -> Vec<String>;

    /// These three have the odd leaves anywhere below; the last, only the loaded ones.
    #[coll(op = Vec::push, strategy = early)]
    fn early(self) -> Vec<u32>;

    #[coll(op = Vec::push, strategy = one_phase, root = Project)]
    fn one_phase(self) -> Vec<u32>;

    #[coll(op = Vec::push, strategy = naive, root = Module)]
    fn naive(self) -> Vec<u32>;

    #[contributes(ProjectRef::serials)]
    fn as_serial(self) -> u32 {
        self.serial()
    }
}

#[aspect]
impl<'t> LeafRef<'t> {
    fn modules(self) -> impl Iterator<Item = ModuleRef<'t>> {
        self.ancestors().filter_map(AnyRef::cast::<Module>)
    }

    #[contributes(ModuleRef::leaves)]
    fn as_path(self) -> String {
        format!("{} of {}", self.path('/'), self.module_count())
    }

    #[contributes(ProjectRef::serials)]
    #[contributes(ModuleRef::early, to = self.modules(), when = self._0() % 2 == 1)]
    #[contributes(ModuleRef::one_phase, to = self.modules(), when = self._0() % 2 == 1)]
    #[contributes(ModuleRef::naive, to = self.modules(), when = self._0() % 2 == 1)]
    fn as_serial(self) -> u32 {
        self._0()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Expected {
    leaves: Vec<String>,
    odd: Vec<u32>,
    odd_and_loaded: Vec<u32>,
}

/// Makes a tree and, as it goes, the values that the tree should have.
#[derive(Default)]
struct Maker {
    module_count: usize,
    next_serial: u32,
    serials: Vec<u32>,
    /// In document order.
    modules: Vec<Expected>,
    open_modules: Vec<usize>,
}

impl Maker {
    fn serial(&mut self, is_loaded: bool) -> u32 {
        self.next_serial += 1;
        self.serials.extend(is_loaded.then_some(self.next_serial));
        self.next_serial
    }

    fn leaf(&mut self, path: &str, is_loaded: bool) -> u32 {
        let serial = self.serial(is_loaded);
        let nearest = &mut self.modules[*self.open_modules.last().unwrap()];
        nearest
            .leaves
            .push(format!("{path} of {}", self.module_count));
        for &module in self.open_modules.iter().filter(|_| serial % 2 == 1) {
            let module = &mut self.modules[module];
            module.odd.push(serial);
            module.odd_and_loaded.extend(is_loaded.then_some(serial));
        }
        serial
    }

    fn module(&mut self, rng: &mut Rng, path: &str) -> Module {
        let serial = self.serial(true);
        self.open_modules.push(self.modules.len());
        self.modules.push(Expected::default());
        let places = 0..rng.usize(..4);
        let items = Vec::from_iter(places.map(|it| self.item(rng, &format!("{path}.{it}"))));
        self.open_modules.pop();
        Module { serial, items }
    }

    fn item(&mut self, rng: &mut Rng, path: &str) -> Item {
        match rng.u32(..if self.next_serial < 40 { 8 } else { 3 }) {
            0..2 => Item::Leaf(Leaf(self.leaf(path, true))),
            2 => Item::Macro(Vec::from_iter(
                (0..rng.usize(..3)).map(|it| self.leaf(&format!("{path}!{it}"), false)),
            )),
            3..6 => Item::Module(self.module(rng, path)),
            _ => {
                let (is_marked, left) = (rng.bool(), self.item(rng, path));
                let right = self.item(rng, &format!("{path}{}", if is_marked { "r" } else { "" }));
                Item::Pair(is_marked, left.into(), right.into())
            }
        }
    }
}

#[test]
fn all_strategies_and_threads_agree_with_the_naive_pass() {
    cases(150, |rng| {
        let mut maker = Maker {
            module_count: rng.usize(1..4),
            ..Maker::default()
        };
        let modules = (0..maker.module_count).map(|_| maker.module(rng, "/"));
        let project = Project {
            modules: modules.collect(),
        };
        let (threads, seed) = ([1, 4][rng.usize(..2)], u64::from(rng.u32(..)));
        for tree in both(|| project.clone()) {
            race(threads, |thread| {
                assert_eq!(tree.all::<Module>().len(), maker.modules.len());
                let mut modules = Vec::from_iter(tree.all::<Module>().zip(&maker.modules));
                Rng::with_seed(seed + thread as u64).shuffle(&mut modules);
                for (module, expected) in modules {
                    assert_eq!(module.leaves(), expected.leaves);
                    assert_eq!(module.early(), expected.odd);
                    assert_eq!(module.one_phase(), expected.odd);
                    assert_eq!(module.naive(), expected.odd_and_loaded);
                }
                assert_eq!(tree.root().serials(), maker.serials);
            });
        }
    });
}
