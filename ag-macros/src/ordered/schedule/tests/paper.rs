//! The grammars of the paper, and families built from them.

use super::notation::Named;
use super::oracle::{check, check_cycle};
use crate::ordered::schedule::{Failure, Schedule, schedule};

/// Figures 2 to 7.
fn imodule() -> Named {
    let mut named = Named::default();
    named
        .nonterminal("Module", "!ts ^ex ^err ^ts")
        .nonterminal("Body", "!ss !ts ^ex ^err ^ts")
        .nonterminal("[TySig]", "!ts ^ss ^err")
        .nonterminal("TySig", "!ts ^ss ^err")
        .nonterminal("[Dat]", "!ts ^ts ^err")
        .nonterminal("Dat", "!ts ^ts ^err")
        .nonterminal("[Fun]", "!ss ^ex")
        .nonterminal("Fun", "!ss ^ex");
    let module = [
        "lhs^err = b^ex h^ss h^err b^err",
        "h!ts = b^ts",
        "b!ss = h^ss",
        "b!ts = lhs!ts",
        "lhs^ts = b^ts",
        "lhs^ex = b^ex",
    ];
    let body = [
        "ds!ts = lhs!ts",
        "fs!ss = lhs!ss",
        "lhs^ex = fs^ex",
        "lhs^ts = ds^ts",
        "lhs^err = ds^err",
    ];
    let signatures = [
        "lhs^err = hd^err tl^err",
        "lhs^ss = hd^ss tl^ss",
        "hd!ts = lhs!ts",
        "tl!ts = lhs!ts",
    ];
    let datatypes = [
        "lhs^err = hd^err tl^err",
        "hd!ts = lhs!ts",
        "tl!ts = hd^ts",
        "lhs^ts = tl^ts",
    ];
    let functions = ["lhs^ex = hd^ex tl^ex", "hd!ss = lhs!ss", "tl!ss = lhs!ss"];
    named
        .production("lhs:Module h:[TySig] b:Body", &module)
        .production("lhs:Body ds:[Dat] fs:[Fun]", &body)
        .production("lhs:[TySig] hd:TySig tl:[TySig]", &signatures)
        .production("lhs:[TySig]", &["lhs^err =", "lhs^ss ="])
        .production("lhs:TySig", &["lhs^ss =", "lhs^err = lhs!ts"])
        .production("lhs:[Dat] hd:Dat tl:[Dat]", &datatypes)
        .production("lhs:[Dat]", &["lhs^err =", "lhs^ts = lhs!ts"])
        .production("lhs:Dat", &["lhs^ts = lhs!ts", "lhs^err = lhs!ts"])
        .production("lhs:[Fun] hd:Fun tl:[Fun]", &functions)
        .production("lhs:[Fun]", &["lhs^ex ="])
        .production("lhs:Fun", &["lhs^ex = lhs!ss"]);
    named
}

fn checked(named: &Named, budget: usize) -> Schedule {
    let schedule = schedule(&named.grammar, budget).unwrap();
    check(&named.grammar, &schedule);
    schedule
}

#[test]
fn kastens_alone_fails_on_imodule() {
    let named = imodule();
    let Err(Failure::OverBudget(cycle)) = schedule(&named.grammar, 0) else {
        panic!("Kastens' interfaces should close the cycle of Figure 18");
    };
    check_cycle(&named.grammar, &cycle);
}

#[test]
fn imodule_is_ordered_without_backtracking() {
    let named = imodule();
    let schedule = checked(&named, 100);
    assert_eq!(schedule.backtracks, 0);
    assert_eq!(schedule.added, [named.order("Body", "^ts", "!ss")]);
    assert_eq!(schedule.interfaces[named.index("Body")].visits, 2);
}

#[test]
fn either_dependency_given_by_hand_makes_kastens_enough() {
    for (nonterminal, before, after) in [("Body", "^ts", "!ss"), ("[TySig]", "^ss", "!ts")] {
        let mut named = imodule();
        named.grammar.given = vec![named.order(nonterminal, before, after)];
        let schedule = checked(&named, 0);
        assert_eq!(schedule.interfaces[named.index(nonterminal)].visits, 2);
    }
}

/// Figure 20: `Counter` crosses the two threads of `Body`, so neither can come first.
#[test]
fn counter_needs_backtracking() {
    let mut named = imodule();
    let counter = [
        "b!ts = lhs!ss",
        "b!ss = lhs!ts",
        "lhs^ts = b^ex",
        "lhs^ex = b^ts",
        "lhs^err =",
    ];
    named.production("lhs:Body b:Body", &counter);
    let schedule = checked(&named, 100);
    assert_eq!(schedule.backtracks, 1);
    assert!(
        schedule
            .added
            .contains(&named.order("[TySig]", "^ss", "!ts"))
    );
    assert_eq!(schedule.interfaces[named.index("Body")].visits, 1);
}

#[test]
fn knuths_binary_numerals_need_two_visits_to_a_list() {
    let mut named = Named::default();
    let number = [
        "whole!scale =",
        "part!scale = part^length",
        "lhs^value = whole^value part^value",
    ];
    let longer = [
        "bit!scale = lhs!scale",
        "rest!scale = lhs!scale",
        "lhs^length = rest^length",
        "lhs^value = rest^value bit^value",
    ];
    let single = [
        "bit!scale = lhs!scale",
        "lhs^length =",
        "lhs^value = bit^value",
    ];
    named
        .nonterminal("N", "^value")
        .nonterminal("L", "!scale ^length ^value")
        .nonterminal("B", "!scale ^value")
        .production("lhs:N whole:L part:L", &number)
        .production("lhs:L rest:L bit:B", &longer)
        .production("lhs:L bit:B", &single)
        .production("lhs:B", &["lhs^value = lhs!scale"]);
    let visits: Vec<_> = checked(&named, 0)
        .interfaces
        .iter()
        .map(|interface| interface.visits)
        .collect();
    assert_eq!(visits, [1, 2, 1]);
}

/// Two children that feed each other, so that one of them must be visited twice.
fn add_choice(named: &mut Named, left: &str, right: &str) {
    named.production(
        &format!("lhs:Top l:{left} r:{right}"),
        &["l!in = r^out", "r!in = l^out"],
    );
}

#[test]
fn independent_choices_do_not_multiply_a_failure() {
    let mut named = Named::default();
    named.nonterminal("Top", "");
    for index in 0..40 {
        let (left, right) = (format!("L{index}"), format!("R{index}"));
        named
            .nonterminal(&left, "!in ^out")
            .nonterminal(&right, "!in ^out");
        add_choice(&mut named, &left, &right);
    }
    assert_eq!(checked(&named, 40).added.len(), 40);
    assert!(matches!(
        schedule(&named.grammar, 39),
        Err(Failure::OverBudget(_))
    ));

    // One production needs thread `a` done before thread `b` starts, and another the reverse.
    named
        .nonterminal("X", "!a !b ^a ^b")
        .production("lhs:X", &["lhs^a = lhs!a", "lhs^b = lhs!b"])
        .production("lhs:Top l:X r:X", &["l!b = r^a", "r!b = l^a"])
        .production("lhs:Top l:X r:X", &["l!a = r^b", "r!a = l^b"]);
    let Err(Failure::NoOrder(cycles)) = schedule(&named.grammar, 50) else {
        panic!("the failure should be found once, and not for each of 2^40 choices");
    };
    assert!(cycles.len() <= 3, "{cycles:?}");
}
