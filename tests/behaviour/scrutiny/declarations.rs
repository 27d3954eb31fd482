//! Tokens that hold nodes, and equations that lack their marker.

use super::*;

#[derive(Debug, Node)]
enum Expr {
    Number(i64),
    Literal(#[token] Vec<Literal>),
    Switch(#[token] Vec<Case>),
    Quoted(#[token(opaque)] Vec<Case>),
    Group(Box<Expr>),
}

#[derive(Debug)]
#[expect(dead_code, reason = "only `Debug` reads the fields")]
enum Literal {
    Number(i64),
    Text(&'static str),
}

#[derive(Debug)]
struct Case {
    _body: Expr,
}

#[test]
fn a_token_that_holds_nodes() {
    let cases = || {
        vec![Case {
            _body: Expr::Number(1),
        }]
    };
    assert_eq!(
        report(Tree::new(Expr::Group(Expr::Switch(cases()).into())), |_| ()),
        [
            "the token `0: Vec<Case>` of Expr::Switch#1 (declared at PLACE) seems to hold a node of the \
          type Expr, which no attribute or collection reaches"
        ]
    );
    let literals = vec![
        Literal::Text("\" Number(1)"),
        Literal::Number(1),
        Literal::Number(2),
    ];
    for harmless in [Expr::Quoted(cases()), Expr::Literal(literals)] {
        check_tree(Tree::new(harmless), |_| ()).unwrap();
    }
}

#[derive(Node)]
struct Unit(Vec<Loop>, Vec<Branch>, Vec<Scope>);

#[derive(Node)]
struct Loop(Option<Leaf>);

#[derive(Node)]
struct Branch(Leaf);

#[derive(Node)]
struct Scope(Leaf);

#[derive(Node)]
struct Leaf;

mod nesting {
    use super::*;

    #[aspect]
    pub trait Nesting<'t> {
        #[inh]
        fn level(self) -> u32 {
            0
        }
    }

    #[aspect]
    impl ScopeRef<'_> {
        #[inh(child = _)]
        fn level(self) -> u32 {
            self.level()
        }
    }
}

/// The trait is not imported here, so the compiler cannot warn.
#[aspect]
impl LoopRef<'_> {
    fn level(self) -> u32 {
        1
    }
}

#[aspect]
impl BranchRef<'_> {
    #[syn_attr]
    fn level(self) -> u32 {
        2
    }
}

#[aspect]
impl ScopeRef<'_> {
    #[syn_attr]
    fn level(self) -> u32 {
        3
    }
}

fn levels(tree: &Tree<Unit>) {
    assert!(tree.all::<Loop>().all(|it| it.level() == 1));
    assert!(tree.all::<Branch>().all(|it| it.level() == 2));
    tree.all::<Leaf>()
        .for_each(|it| _ = nesting::Nesting::level(it));
}

#[test]
fn an_equation_without_its_marker() {
    let unit = Unit(
        vec![Loop(None), Loop(Some(Leaf))],
        vec![Branch(Leaf)],
        vec![Scope(Leaf)],
    );
    let expected = [("Loop", 1), ("Branch", 0)].map(|(name, index)| {
        format!(
            "{name}::level (at PLACE) hides the inherited attribute level (declared at PLACE), and is \
             no equation for it, so the children of {name}#{index} do not get its value"
        )
    });
    assert_eq!(report(Tree::new(unit), levels), expected);
    check_tree(
        Tree::new(Unit(vec![Loop(None)], vec![], vec![Scope(Leaf)])),
        levels,
    )
    .unwrap();
}
