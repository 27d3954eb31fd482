//! Fixed points and failures under edits.

use super::{NOTHING, change, ran, runs};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, catch};

#[derive(Node, Default)]
struct Inputs {
    k: u32,
    flag: bool,
    unrelated: u32,
    /// Whether `p` and `q` form an undeclared cycle.
    tied: bool,
    /// Whether `risky` keeps away from `p`.
    careful: bool,
}

#[aspect]
impl InputsRef<'_> {
    #[syn_attr]
    #[circular(bottom = 0)]
    fn x(self) -> u32 {
        if self.x() == 0 { self.k() } else { self.x() }
    }

    #[syn_attr]
    #[circular(bottom = self.k())]
    fn from_k(self) -> u32 {
        self.from_k()
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn a(self) -> bool {
        ran("a");
        self.b()
    }

    #[syn_attr]
    #[circular(bottom = false)]
    fn b(self) -> bool {
        ran("b");
        self.a() || self.flag() || self.is_huge()
    }

    #[syn_attr]
    fn c(self) -> bool {
        ran("c");
        self.a()
    }

    #[syn_attr]
    fn is_huge(self) -> bool {
        ran("is_huge");
        self.k() > 100
    }

    #[syn_attr]
    fn p(self) -> u32 {
        self.q() + 1
    }

    #[syn_attr]
    fn q(self) -> u32 {
        if self.tied() { self.p() } else { 0 }
    }

    #[syn_attr]
    fn risky(self) -> u32 {
        if self.careful() { 9 } else { self.p() }
    }

    #[syn_attr]
    fn guarded(self) -> Option<u32> {
        catch(|| self.risky()).ok()
    }

    #[syn_attr]
    fn guarded_in_a_job(self) -> Option<u32> {
        let job = || catch(|| self.risky()).ok();
        std::thread::scope(|scope| scope.spawn(job).join().unwrap())
    }
}

macro_rules! set {
    ($tree:ident, $field:ident, $value:expr) => {{
        let root = $tree.root().id();
        change(&mut $tree, |edit| edit.set(root, InputsRef::$field, $value));
    }};
}

#[test]
fn an_input_that_only_one_round_reads_is_remembered() {
    let mut tree = Tree::incremental(Inputs {
        k: 3,
        ..Inputs::default()
    });
    assert_eq!((tree.root().x(), tree.root().from_k()), (3, 3));
    set!(tree, K, 7);
    assert_eq!((tree.root().x(), tree.root().from_k()), (7, 7));
}

#[test]
fn a_cycle_can_be_entered_elsewhere_and_falls_back_when_its_input_shrinks() {
    let mut tree = Tree::incremental(Inputs::default());
    assert!(!tree.root().c());
    for flag in [true, false] {
        set!(tree, FLAG, flag);
        assert_eq!((tree.root().b(), tree.root().c()), (flag, flag));
    }
}

#[test]
fn a_cycle_whose_inputs_come_out_equal_is_not_solved_again() {
    let mut tree = Tree::incremental(Inputs::default());
    assert!(!tree.root().c());
    runs();
    set!(tree, UNRELATED, 1);
    assert!(!tree.root().c());
    assert_eq!(runs(), NOTHING);
    set!(tree, K, 5);
    assert!(!tree.root().b() && !tree.root().c());
    assert_eq!(runs(), ["is_huge"]);
}

#[test]
fn an_edit_can_make_and_break_an_undeclared_cycle() {
    let mut tree = Tree::incremental(Inputs::default());
    assert_eq!(tree.root().p(), 1);
    set!(tree, TIED, true);
    let error = catch(|| tree.root().p()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cycle);
    assert!(error.to_string().contains("Inputs::p") && error.to_string().contains("Inputs::q"));
    set!(tree, TIED, false);
    assert_eq!(tree.root().p(), 1);
}

#[test]
fn an_equation_catches_a_failure_that_an_edit_has_brought() {
    let guards: [fn(InputsRef<'_>) -> Option<u32>; 2] =
        [|it| it.guarded(), |it| it.guarded_in_a_job()];
    for guarded in guards {
        let mut tree = Tree::incremental(Inputs::default());
        assert_eq!(guarded(tree.root()), Some(1));
        set!(tree, TIED, true);
        assert_eq!(guarded(tree.root()), None);
        // The failure was met while `risky` was checked, and depends on all that it had read.
        set!(tree, CAREFUL, true);
        assert_eq!(guarded(tree.root()), Some(9));
    }
}
