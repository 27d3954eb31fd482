//! Each error of the files in `cases` is marked with a part of its message. CI shows that javac has
//! errors in the same lines.

use crate::{files_in, lines, project, report_on};
use java_check::Report;

#[test]
fn the_errors_are_those_that_are_marked() {
    let files = files_in("cases");
    let mut found = lines(&project(&files, false), Report::Errors);
    let mut missed = Vec::new();
    for (path, text) in &files {
        for (index, line) in text.lines().enumerate() {
            let Some((_, part)) = line.split_once("// error: ") else {
                continue;
            };
            let place = format!("{path}:{}:", index + 1);
            match found.iter().position(|it| it.starts_with(&place) && it.contains(part)) {
                Some(at) => drop(found.remove(at)),
                None => missed.push(format!("{place} {part}")),
            }
        }
    }
    assert!(
        found.is_empty() && missed.is_empty(),
        "not marked: {found:#?}\nnot found: {missed:#?}"
    );
}

#[test]
fn what_depends_on_itself_is_an_error_or_no_constant() {
    let text = "class A<T extends U, U extends T> {
        static final int X = A.Y, Y = A.X;
        A() { this(); }
        void f(T t) { var v = v; byte b = X; t.hashCode(); }
    }";
    let errors = report_on(text, Report::Errors);
    let parts = ["cyclic inheritance", "invokes itself", "`v` might not", "without a cast"];
    assert_eq!(errors.len(), parts.len(), "{errors:#?}");
    assert!(errors.iter().zip(parts).all(|(error, part)| error.contains(part)), "{errors:#?}");
}

#[test]
fn generic_calls_nest_up_to_a_limit() {
    let nested = |depth: usize| {
        let call = format!("{}\"\"{}", "id(".repeat(depth), ")".repeat(depth));
        report_on(
            &format!("class A {{ native <T> T id(T it); String s = {call}; }}"),
            Report::Errors,
        )
    };
    assert_eq!(nested(50), [""; 0]);
    let errors = nested(80);
    assert!(errors.len() == 1 && errors[0].contains("more than 50 generic calls"), "{errors:#?}");
}

#[test]
fn what_the_parser_misreads_is_accepted() {
    let text = "@interface Note {} class A { void f(int n, float x) {
        ((n)) += 1;
        x = .1__5f;
        int[][] grid = new int @Note [2] @Note [];
        try { f(n, x); } catch (@Note RuntimeException | @Note Error e) {}
    }}";
    assert_eq!(report_on(text, Report::Errors), [""; 0]);
}

#[test]
fn subtyping_that_never_ends_is_given_up() {
    let text = "interface N<Z> {} class P<A, B> {} class C<X> implements N<N<? super C<P<X, X>>>> {
        N<? super C<String>> cast(C<String> c) { return c; }
    }";
    assert_eq!(report_on(text, Report::Errors), [""; 0]);
}
