//! Devirtualization and class metrics, after paper IV of Magnusson's "Object-Oriented Declarative
//! Program Analysis". Collections give the inverse of each reference: subclasses, overriders, callers.

mod builders;
mod dispatch;
mod hierarchy;
mod metrics;
mod syntax;

use ag_runtime::check_grammar;
use ag_runtime::prelude::*;
use builders::*;
use dispatch::Dispatch;
use metrics::Metrics;
use syntax::Expr::This;
use syntax::*;

fn drawing() -> Program {
    let empty = |name| method(name, vec![]);
    let shape = vec![empty("draw"), empty("area"), empty("hide"), empty("resize")];
    let paint = vec![
        get("pen").call("lower"),
        get("shape").call("hide"),
        get("shape").call("area"),
        get("shape").call("draw"),
    ];
    let canvas = vec![
        method("paint", paint),
        method("clear", vec![get("pen").call("lift")]),
        // Only a `Star` would lead here, and only this makes one.
        method("sparkle", vec![new("Star"), This.call("clear")]),
    ];
    let star = vec![method("area", vec![get("canvas").call("sparkle")])];
    let main = vec![new("Circle"), new("Pen"), new("Canvas").call("paint")];
    let classes = vec![
        class("Shape", &[], shape),
        // A `Square` exists only once a `Circle` has been drawn.
        class(
            "Circle: Shape",
            &[],
            vec![method("draw", vec![new("Square")])],
        ),
        class("Square: Shape", &[], vec![empty("draw")]),
        class("Star: Square", &[("canvas", "Canvas")], star),
        class("Pen", &[], vec![empty("lower"), empty("lift")]),
        class("Canvas", &[("shape", "Shape"), ("pen", "Pen")], canvas),
        class("Main", &[], vec![method("main", main)]),
    ];
    Program { classes }
}

fn main() {
    check_grammar::<Program>().unwrap();
    let tree = Tree::new(drawing());
    let class = |name| tree.all::<Class>().find(|it| it.name() == name).unwrap();

    let subclasses = class("Shape").subclasses().into_iter().map(ClassRef::name);
    assert_eq!(Vec::from_iter(subclasses), ["Circle", "Square", "Star"]);
    let draw = class("Shape").method_named("draw").unwrap();
    assert_eq!(paths(draw.overriders()), ["Circle.draw", "Square.draw"]);

    let calls = class("Canvas").method_named("paint").unwrap().body();
    let verdicts = calls
        .iter()
        .map(|it| (it.dispatch().unwrap(), paths(it.live_targets()).join(" ")));
    assert_eq!(
        Vec::from_iter(verdicts),
        [
            (Dispatch::NoSubclasses, "Pen.lower".into()),
            (Dispatch::NoOverriders, "Shape.hide".into()),
            (Dispatch::OneLiveTarget, "Shape.area".into()),
            (Dispatch::Virtual, "Circle.draw Square.draw".into()),
        ]
    );
    assert_eq!(
        paths(tree.all::<Method>().filter(|it| !it.is_reachable())),
        [
            "Shape.draw",
            "Shape.resize",
            "Star.area",
            "Pen.lift",
            "Canvas.clear",
            "Canvas.sparkle"
        ]
    );

    let metrics = |[
        methods,
        depth,
        children,
        coupling,
        response,
        lack_of_cohesion,
    ]: [usize; 6]| {
        Metrics {
            methods,
            depth,
            children,
            coupling,
            response,
            lack_of_cohesion,
        }
    };
    assert_eq!(class("Shape").metrics(), metrics([4, 0, 2, 1, 4, 6]));
    assert_eq!(class("Star").metrics(), metrics([1, 2, 0, 1, 2, 0]));
    assert_eq!(class("Canvas").metrics(), metrics([3, 0, 0, 4, 8, 1]));
}

fn paths<'t>(methods: impl IntoIterator<Item = MethodRef<'t>>) -> Vec<String> {
    methods.into_iter().map(MethodRef::path).collect()
}
