//! The "while" language of Kats, Sloane and Visser's "Decorated Attribute Grammars": constraints,
//! names and types, control flow and constant propagation, with decorators doing the traversals.

mod builders;
mod constants;
mod constraints;
mod flow;
mod names;
mod print;
mod syntax;

use ag_runtime::check_grammar;
use ag_runtime::prelude::*;
use builders::*;
use constraints::Constraints;
use syntax::Type::{Bool, Int};
use syntax::*;

fn main() {
    check_grammar::<Program>().unwrap();
    reports_errors();
    propagates_constants();
}

fn reports_errors() {
    let main = vec![
        assign("early", 1),
        var("early", Int),
        var("done", Bool),
        // Both are declared further down.
        assign("early", call("pick", 1)),
        assign("done", call("pick", "done")),
        while_do(
            "early",
            vec![var("done", Int), assign("done", op("done", '+', 1))],
        ),
        if_else("done", var("hidden", Int), give("hidden")),
        give(op("done", '*', call("main", 0))),
    ];
    let functions = vec![
        function("main", &[], Int, main),
        function("pick", &[("n", Int)], Int, vec![give("n")]),
        function("pick", &[("b", Bool)], Bool, vec![give("n")]),
    ];
    assert_eq!(
        Tree::new(Program { functions }).root().errors(),
        [
            "main: early := 1: unknown variable early",
            "main: while early: early is Int, not Bool",
            "main: return hidden: unknown variable hidden",
            "main: return (done * main(0)): done is Bool, not Int",
            "main: return (done * main(0)): no function main[Int]",
            "pick: return n: unknown variable n",
        ]
    );
}

fn propagates_constants() {
    let body = vec![
        var("step", Int),
        var("sum", Int),
        assign("sum", 0),
        if_else(
            op("n", '<', 0),
            assign("step", 6),
            assign("step", op(2, '*', 3)),
        ),
        while_do(
            op("sum", '<', "n"),
            vec![assign("sum", op("sum", '+', "step"))],
        ),
        give(op("sum", '+', call("round", op("step", '*', 7)))),
    ];
    let functions = vec![function("round", &[("n", Int)], Int, body)];
    let tree = Tree::new(Program { functions });
    assert_eq!(tree.root().errors(), [""; 0]);

    let round = tree.root().functions().first().unwrap();
    let repeat = round.body().get(4).unwrap();
    assert_eq!(
        texts(repeat.successors()),
        ["{…}", "return (sum + round((step * 7)))"]
    );
    assert_eq!(
        texts(repeat.predecessors()),
        ["step := 6", "step := (2 * 3)", "sum := (sum + step)"]
    );

    // `step` is 6 on both branches and stays so in the loop. `sum` is 0 only the first time round.
    let optimized = round.optimized().descendants();
    assert_eq!(
        texts(optimized.filter_map(AnyRef::cast::<Stmt>))[3..],
        [
            "if (n < 0)",
            "step := 6",
            "step := 6",
            "while (sum < n)",
            "{…}",
            "sum := (sum + 6)",
            "return (sum + round(42))",
        ]
    );
}

fn texts<'t>(statements: impl IntoIterator<Item = StmtRef<'t>>) -> Vec<String> {
    statements.into_iter().map(|it| it.to_string()).collect()
}
