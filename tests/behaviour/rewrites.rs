//! Rewrites: what everyone sees, rules that read attributes, and rules that never stop.

use crate::support::{both, cases, failure, on_small_stack, race};
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, Limits};
use fastrand::Rng;

#[derive(Node)]
struct Program {
    body: Expr,
}

#[derive(Node, Clone, Debug, PartialEq)]
enum Expr {
    Num(u8),
    Var(u8),
    Add(Box<Expr>, Box<Expr>),
    Double(Box<Expr>),
    Let(u8, Box<Expr>, Box<Expr>),
    Ping,
    Pong,
    Sprout,
}

use Expr::{Num, Var};

fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add(left.into(), right.into())
}

#[aspect]
trait Scopes<'t> {
    /// The expression that a variable is bound to.
    #[inh]
    fn binding(self, _name: u8) -> Option<ExprRef<'t>> {
        None
    }
}

#[aspect]
impl ProgramRef<'_> {
    #[coll(op = Vec::push)]
    fn variables(self) -> Vec<u8>;
}

#[aspect]
impl<'t> ExprRef<'t> {
    #[inh(on = ExprView::Let(bound, value, body), child = body)]
    fn binding(self, name: u8) -> Option<ExprRef<'t>> {
        if name == bound {
            Some(value)
        } else {
            self.binding(name)
        }
    }

    #[contributes(ProgramRef::variables, on = ExprView::Var(name))]
    fn as_variable(self) -> u8 {
        name
    }

    #[syn_attr]
    fn constant(self) -> Option<u8> {
        match self.view() {
            ExprView::Num(number) => Some(number),
            _ => None,
        }
    }

    #[rewrite(on = ExprView::Add(left, right))]
    fn fold(self) -> Option<Expr> {
        Some(Num(left.constant()?.wrapping_add(right.constant()?)))
    }

    #[rewrite(on = ExprView::Double(operand))]
    fn expand(self) -> Option<Expr> {
        Some(add(operand.to_node(), operand.to_node()))
    }

    /// The lookup leads back through the node that is being rewritten.
    #[rewrite(on = ExprView::Var(name))]
    fn propagate(self) -> Option<Expr> {
        std::thread::yield_now();
        self.binding(name)?.constant().map(Num)
    }

    #[rewrite(on = ExprView::Let(_, _, body))]
    fn drop_binding(self) -> Option<Expr> {
        body.constant().map(Num)
    }

    #[rewrite(on = ExprView::Ping)]
    fn ping(self) -> Option<Expr> {
        Some(Expr::Pong)
    }

    #[rewrite(on = ExprView::Pong)]
    fn pong(self) -> Option<Expr> {
        Some(Expr::Ping)
    }

    #[rewrite(on = ExprView::Sprout)]
    fn sprout(self) -> Option<Expr> {
        Some(add(Num(1), Expr::Sprout))
    }
}

/// What the rules lead to, in one pass. `scope` has each name with its value, if that is constant.
fn simplified(expr: &Expr, scope: &[(u8, Option<u8>)]) -> Expr {
    let constant = |expr: &Expr| match expr {
        Num(number) => Some(*number),
        _ => None,
    };
    match expr {
        Var(name) => match scope.iter().rfind(|(bound, _)| bound == name) {
            Some(&(_, Some(number))) => Num(number),
            _ => Var(*name),
        },
        Expr::Add(left, right) => match (simplified(left, scope), simplified(right, scope)) {
            (Num(left), Num(right)) => Num(left.wrapping_add(right)),
            (left, right) => add(left, right),
        },
        Expr::Double(operand) => simplified(&Expr::Add(operand.clone(), operand.clone()), scope),
        Expr::Let(name, value, body) => {
            let value = simplified(value, scope);
            match simplified(body, &[scope, &[(*name, constant(&value))]].concat()) {
                Num(number) => Num(number),
                body => Expr::Let(*name, value.into(), body.into()),
            }
        }
        other => other.clone(),
    }
}

fn random(rng: &mut Rng, depth: u32) -> Expr {
    let (choice, name) = (rng.u32(..if depth == 0 { 2 } else { 9 }), rng.u8(..3));
    let mut part = || Box::new(random(rng, depth - 1));
    match choice {
        0 => Num(rng.u8(..)),
        1 => Var(name),
        2..5 => Expr::Add(part(), part()),
        5 => Expr::Double(part()),
        _ => Expr::Let(name, part(), part()),
    }
}

fn in_document_order(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Add(left, right) | Expr::Let(_, left, right) => [
            vec![expr],
            in_document_order(left),
            in_document_order(right),
        ]
        .concat(),
        _ => vec![expr],
    }
}

#[test]
fn all_threads_and_all_ways_to_a_node_see_the_simplified_tree() {
    cases(150, |rng| {
        let body = random(rng, 5);
        let expected = simplified(&body, &[]);
        let nodes = in_document_order(&expected);
        let variables = Vec::from_iter(nodes.iter().filter_map(|node| match node {
            Var(name) => Some(*name),
            _ => None,
        }));
        let threads = [1, 4][rng.usize(..2)];
        for tree in both(|| Program { body: body.clone() }) {
            let seen = race(threads, |_| {
                assert_eq!(tree.root().variables(), variables, "{body:?}");
                Vec::from_iter(tree.all::<Expr>())
            });
            assert!(seen.iter().all(|all| *all == seen[0]));
            let copies = Vec::from_iter(seen[0].iter().map(|node| node.to_node()));
            assert_eq!(Vec::from_iter(&copies), nodes, "{body:?}");
            assert!(
                tree.root()
                    .descendants()
                    .eq(seen[0].iter().map(|it| it.any()))
            );
            for node in seen[0].iter().map(|it| it.any()) {
                let mut siblings = node
                    .parent()
                    .unwrap()
                    .children()
                    .skip_while(|&it| it != node);
                assert_eq!(siblings.next(), Some(node));
                assert_eq!(siblings.next(), node.next_sibling());
            }
        }
    });
}

#[test]
fn the_loaded_tree_stays_and_leads_to_the_same_replacements() {
    for tree in both(|| Program {
        body: Expr::Double(add(Num(1), Num(2)).into()),
    }) {
        let body = tree.root().body();
        assert_eq!(body.to_node(), Num(6));
        assert_eq!(body.original().to_node(), Expr::Double(Num(3).into()));
        assert_eq!(body.original().parent(), body.parent());
        assert_eq!(tree.get(body.id()), Some(body));
    }
}

#[test]
fn the_root_can_be_rewritten() {
    for tree in both(|| Expr::Double(Var(0).into())) {
        assert_eq!(tree.root().to_node(), add(Var(0), Var(0)));
        assert_eq!((tree.root().parent(), tree.all::<Expr>().len()), (None, 3));
        let leaf = tree.all::<Expr>().next_back().unwrap();
        assert_eq!(leaf.enclosing::<Expr>(), Some(tree.root()));
    }
}

#[test]
fn rules_that_never_stop_are_named() {
    for (body, rules) in [(Expr::Ping, "ping, pong"), (Expr::Sprout, "sprout")] {
        for tree in both(|| Program { body: body.clone() }) {
            let tree = tree.with_limits(Limits::default().nesting(50_000));
            let text = failure(ErrorKind::Limit, || tree.root().body());
            assert!(
                text.contains(&format!("they are made by: {rules}\n")),
                "{text}"
            );
        }
    }
}

#[test]
#[ignore = "CI runs it under a cap on memory and time"]
fn the_default_limits_stop_them_too() {
    for (body, rules) in [(Expr::Ping, "ping, pong"), (Expr::Sprout, "sprout")] {
        let tree = Tree::new(Program { body });
        let text = failure(ErrorKind::Limit, || tree.root().body());
        assert!(
            text.contains(&format!("they are made by: {rules}\n")),
            "{text}"
        );
    }
}

#[test]
fn a_deep_tree_is_folded() {
    on_small_stack(|| {
        let body = (0..10_000).fold(Num(1), |sum, _| add(sum, Num(1)));
        let tree = Tree::new(Program { body });
        assert_eq!(tree.root().body().to_node(), Num((10_001 % 256) as u8));
    });
}

#[test]
fn constants_pass_through_a_long_chain_of_bindings() {
    const LENGTH: usize = 2000;
    let bind = |body: Expr, _| Expr::Let(0, add(Var(0), Num(1)).into(), body.into());
    let chain = (0..LENGTH).fold(Var(0), bind);
    let tree = Tree::new(Expr::Let(0, Num(0).into(), chain.into()));
    assert_eq!(tree.root().to_node(), Num(LENGTH as u8));
}
