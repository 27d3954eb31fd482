//! A type checker for a language with classes, inheritance and overriding. It shows name
//! lookup through superclasses, a built-in prelude, cyclic inheritance as an error, and an edit.

mod builders;
mod errors;
mod hierarchy;
mod names;
mod syntax;
mod types;

use ag_runtime::prelude::*;
use builders::*;
use syntax::*;

fn main() {
    ag_runtime::check_grammar::<Program>().unwrap();
    check_each_rule();
    check_an_edit();
    println!("all programs got the expected errors");
}

/// A correct program.
fn shapes() -> Vec<Class> {
    let is_smaller = call(
        call(Expr::This, "area", vec![]),
        "less",
        vec![call(var("other"), "area", vec![])],
    );
    let larger = if_else(is_smaller, var("other"), Expr::This);
    let area = call(var("side"), "times", vec![var("side")]);
    vec![
        class(
            "Shape",
            None,
            &[("side", "Int")],
            vec![
                method("area", &[], "Int", Some(Expr::Num(0))),
                method("larger", &[("other", "Shape")], "Shape", Some(larger)),
            ],
        ),
        class(
            "Square",
            Some("Shape"),
            &[],
            vec![
                method("area", &[], "Int", Some(area)),
                method("larger", &[("other", "Object")], "Square", Some(Expr::This)),
            ],
        ),
        class("Dot", Some("Shape"), &[], vec![]),
    ]
}

fn errors_with(more: Class) -> Vec<String> {
    let mut classes = shapes();
    classes.push(more);
    Tree::new(Program { classes }).root().errors()
}

fn check_each_rule() {
    let in_shape = |method| errors_with(class("Test", Some("Shape"), &[], vec![method]));
    let giving = |result, body| in_shape(method("test", &[], result, Some(body)));
    let either = || if_else(new("Bool"), new("Square"), new("Dot"));

    assert!(giving("Shape", either()).is_empty());
    assert_eq!(giving("Dot", either()), ["expected Dot, found Shape"]);
    assert_eq!(
        giving("Int", if_else(var("side"), var("side"), var("side"))),
        ["expected Bool, found Int"]
    );
    assert_eq!(
        giving("Int", call(new("Blob"), "area", vec![])),
        ["no class Blob"]
    );
    assert_eq!(giving("Int", var("radius")), ["no variable radius"]);
    assert_eq!(
        giving("Int", call(new("Dot"), "spin", vec![])),
        ["Dot has no method spin"]
    );
    assert_eq!(
        giving("Shape", call(Expr::This, "larger", vec![])),
        ["larger does not take 0 arguments"]
    );
    assert_eq!(
        giving("Shape", call(Expr::This, "larger", vec![Expr::Num(1)])),
        ["expected Shape, found Int"]
    );
    for unfit in [
        method("area", &[], "Object", None),
        method("larger", &[("other", "Dot")], "Shape", None),
    ] {
        let expected = format!(
            "Test.{} does not fit the method that it overrides",
            unfit.name
        );
        assert_eq!(in_shape(unfit), [expected]);
    }
    assert_eq!(
        errors_with(class("Int", None, &[], vec![])),
        ["Int is declared twice"]
    );
    assert_eq!(
        errors_with(class("Own", Some("Own"), &[], vec![])),
        ["Own inherits from a cycle"]
    );
}

fn check_an_edit() {
    let mut tree = Tree::incremental(Program { classes: shapes() });
    assert!(tree.root().errors().is_empty());
    let shape = tree.root().classes().first().unwrap().id();

    // With the cycle cut, `Square` no longer inherits `side`.
    let square = Some(type_name("Square"));
    tree.apply(Edit::new().set(shape, ClassRef::EXTENDS, square))
        .unwrap();
    assert_eq!(
        tree.root().errors(),
        [
            "Shape inherits from a cycle",
            "Square inherits from a cycle",
            "no variable side",
            "no variable side",
            "Dot inherits from a cycle",
        ]
    );

    tree.update(Program { classes: shapes() });
    assert!(tree.root().errors().is_empty());
}
