//! Decorators with forwarding, rewrites, cycles and nodes of other types; and what they print.

use crate::support::{Runs, both, failure, this_suite};
use ag_runtime::ErrorKind;
use ag_runtime::decorators::*;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

#[derive(Node)]
struct Sheet {
    cells: Vec<Cell>,
    #[token]
    runs: Runs,
}

#[derive(Node)]
enum Cell {
    Number(u32),
    Group(Vec<Cell>),
    /// Forwards to a number.
    Double(u32),
    /// Is rewritten to a group of numbers.
    Range(u32),
}

fn sheet(cells: Vec<Cell>) -> Sheet {
    let runs = Runs::default();
    Sheet { cells, runs }
}

fn to_parent(node: AnyRef<'_>) -> Vec<AnyRef<'_>> {
    Vec::from_iter(node.parent())
}

fn plus<'t>(attribute: Decorated<'_, 't, u32>, node: AnyRef<'t>, more: u32) -> u32 {
    node.parent().map_or(0, |it| attribute.at(it)) + more
}

fn looping<'t>(attribute: Decorated<'_, 't, u32>, node: AnyRef<'t>) -> u32 {
    attribute.at(node.parent().unwrap_or(node))
}

/// A node passes to its next sibling only once something has reached it, or if it is the first.
fn onward(node: AnyRef<'_>, is_reached: bool) -> Vec<AnyRef<'_>> {
    let passes = is_reached || node.list_index() == Some(0);
    Vec::from_iter(node.next_sibling().filter(|_| passes))
}

#[aspect]
trait Numbers<'t> {
    #[syn_attr]
    #[decorate(collect_all)]
    fn numbers(self) -> Vec<u32> {
        Vec::new()
    }

    #[syn_attr]
    #[decorate(chain(0))]
    fn sum_before(self) -> u32;

    #[syn_attr]
    #[decorate(contributes_to(to_parent))]
    fn parts(self) -> Vec<u32> {
        self.numbers()
    }

    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    #[decorate(contributes_to(|node| onward(node, !node.relayed().is_empty())))]
    fn relayed(self) -> BTreeSet<usize> {
        self.relayed()
            .into_iter()
            .chain(self.list_index())
            .collect()
    }

    #[syn_attr]
    #[decorate(contributes_to(|node| onward(node, !node.not_circular().is_empty())))]
    fn not_circular(self) -> Vec<()> {
        vec![()]
    }

    /// Each number counts once a smaller one next to it has.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    #[decorate(at_root, collect_all)]
    fn counted(self) -> BTreeSet<u32> {
        BTreeSet::new()
    }

    #[syn_attr]
    #[decorate(trace, trace_steps(up))]
    fn multiple_of(self, _factor: u32, _unit: &str) -> Option<u32> {
        None
    }
}

#[aspect]
impl CellRef<'_> {
    #[eq(on = CellView::Number(number))]
    fn numbers(self) -> Vec<u32> {
        self.enclosing::<Sheet>()
            .unwrap()
            .runs()
            .note(number.to_string());
        vec![number]
    }

    #[eq(on = CellView::Number(number))]
    fn counted(self) -> BTreeSet<u32> {
        BTreeSet::from_iter(
            (number == 0 || self.counted().contains(&(number - 1))).then_some(number),
        )
    }

    #[eq(on = CellView::Number(number))]
    fn multiple_of(self, factor: u32, _unit: &str) -> Option<u32> {
        number.is_multiple_of(factor).then_some(number)
    }

    #[eq(on = CellView::Number(number))]
    fn sum_before(self) -> u32 {
        self.sum_before() + number
    }

    #[forward(on = CellView::Double(half))]
    fn doubled(self) -> Cell {
        Cell::Number(2 * half)
    }

    #[rewrite(on = CellView::Range(end))]
    fn spell_out(self) -> Option<Cell> {
        Some(Cell::Group((0..end).map(Cell::Number).collect()))
    }

    #[syn_attr]
    #[decorate(plus(1))]
    fn level(self) -> u32;

    #[syn_attr]
    #[decorate(plus(self.size()))]
    fn sizes(self) -> u32;

    #[syn_attr]
    #[circular(bottom = self.size())]
    #[decorate(looping)]
    fn least_size(self) -> u32;

    fn size(self) -> u32 {
        matches!(self.view(), CellView::Number(_)).into()
    }
}

#[test]
fn decorators_see_translations_and_rewritten_nodes() {
    for tree in both(|| sheet(vec![Cell::Double(4), Cell::Range(3)])) {
        assert_eq!(tree.root().numbers(), [8, 0, 1, 2]);
        let sums = Vec::from_iter(tree.all::<Cell>().map(CellRef::sum_before));
        assert_eq!(sums, [0, 8, 8, 8, 9]);
        assert_eq!(tree.root().cells().last().unwrap().parts(), [0, 1, 2]);
    }
}

#[test]
fn stacked_decorators_reach_a_fixed_point() {
    let cells = || [2, 5, 1, 0, 3].map(Cell::Number).into();
    for start in 0..7 {
        for tree in both(|| sheet(vec![Cell::Group(cells()), Cell::Number(7)])) {
            let cell = tree.all::<Cell>().nth(start).unwrap();
            assert_eq!(cell.counted(), [0, 1, 2, 3].into());
        }
    }
}

#[test]
fn receivers_may_depend_on_a_circular_attribute_only() {
    for tree in both(|| sheet((0..4).map(Cell::Number).collect())) {
        let last = tree.root().cells().last().unwrap();
        assert_eq!(last.relayed(), [0, 1, 2].into());
        let text = failure(ErrorKind::Cycle, || last.not_circular());
        assert!(text.contains("Sheet::not_circular at Sheet#0"), "{text}");
        assert!(
            text.contains("the survey for contributes_to under Sheet#0"),
            "{text}"
        );
    }
}

#[test]
fn self_is_never_a_node_of_another_type() {
    for tree in both(|| sheet(vec![Cell::Number(1)])) {
        let cell = tree.root().cells().first().unwrap();
        assert_eq!(cell.level(), 2);
        for query in [CellRef::sizes, CellRef::least_size] {
            let text = failure(ErrorKind::MissingEquation, || query(cell));
            assert!(
                text.contains("a value at Sheet#0\nhelp: a decorator went to"),
                "{text}"
            );
        }
    }
}

#[test]
fn an_edit_collects_again_only_near_itself() {
    let group = |from| Cell::Group(vec![Cell::Number(from), Cell::Number(from + 1)]);
    let mut tree = Tree::incremental(sheet(vec![group(0), group(2), group(4)]));
    assert_eq!(tree.root().numbers(), [0, 1, 2, 3, 4, 5]);
    assert_eq!(tree.root().runs().take().len(), 6);

    let mut edit = Edit::new();
    edit.set(
        tree.all::<Cell>().nth(4).unwrap().id(),
        CellRef::NUMBER_0,
        9,
    );
    tree.apply(edit).unwrap();
    assert_eq!(tree.root().numbers(), [0, 1, 9, 3, 4, 5]);
    assert_eq!(tree.root().runs().take(), ["9", "3"]);
}

#[test]
fn a_traced_value_is_unchanged() {
    let tree = Tree::new(sheet(vec![
        Cell::Number(3),
        Cell::Number(4),
        Cell::Number(6),
    ]));
    assert_eq!(tree.root().multiple_of(2, "m"), Some(4));
    assert_eq!(tree.root().multiple_of(2, "m"), Some(4));
}

#[test]
fn a_trace_shows_each_value_once() {
    let test = [
        "decorators::corners::a_traced_value_is_unchanged",
        "--exact",
        "--no-capture",
    ];
    let output = this_suite().args(test).output().unwrap();
    assert_eq!(
        Vec::from_iter(str::from_utf8(&output.stderr).unwrap().lines()),
        [
            r#"multiple_of(2, "m") at Cell::Number#0 = None"#,
            r#"multiple_of(2, "m") at Cell::Number#1 = Some(4)"#,
            r#"multiple_of(2, "m") at Sheet#0 = Some(4)"#,
            r#"multiple_of(2, "m") at Sheet#0 = Some(4)"#,
        ]
    );
}

/// The library's `down` skips the nodes that only copy. A namesake must not.
mod namesake {
    use crate::support::both;
    use ag_runtime::decorators::{self, Decorated};
    use ag_runtime::prelude::*;

    #[derive(Node)]
    struct Top(Level);

    #[derive(Node)]
    struct Level(Option<Box<Level>>);

    fn down<'t>(attribute: Decorated<'_, 't, u32>, node: AnyRef<'t>) -> u32 {
        decorators::down(attribute, node) + 1
    }

    #[aspect]
    trait Levels<'t> {
        #[syn_attr]
        #[decorate(down)]
        fn counted(self) -> u32 {
            0
        }

        #[syn_attr]
        #[decorate(decorators::down)]
        fn copied(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl TopRef<'_> {
        #[eq]
        fn counted(self) -> u32 {
            10
        }

        #[eq]
        fn copied(self) -> u32 {
            10
        }
    }

    fn values<R: Node>(tree: Tree<R>) -> Vec<(u32, u32)> {
        Vec::from_iter(tree.all::<Level>().map(|it| (it.counted(), it.copied())))
    }

    #[test]
    fn a_decorator_of_the_users_that_is_called_down_runs_at_each_node() {
        let levels = || Level(Some(Level(None).into()));
        both(|| Top(levels())).for_each(|tree| assert_eq!(values(tree), [(12, 10), (13, 10)]));
        both(levels).for_each(|tree| assert_eq!(values(tree), [(1, 0), (2, 0)]));
    }
}
