//! `--names`, `--metrics` and `--calls`, on programs small enough to work out by hand.

use crate::report_on;
use java_check::Report;

#[test]
fn names() {
    let text = "class A<T> {\nT f;\nint m(int[] p) { return new A<String>().m(p) + p.length + f.hashCode(); }\n}";
    let expected = [
        "2:1: type T",
        "3:25: constructor A()",
        "3:29: type A",
        "3:31: type java.lang.String",
        "3:41: method A.m(int[])",
        "3:43: local 3:13",
        "3:48: local 3:13",
        "3:59: field A.f",
        "3:61: method java.lang.Object.hashCode()",
    ];
    assert_eq!(report_on(text, Report::Names), expected.map(|it| format!("A.java:{it}")));
}

#[test]
fn metrics() {
    let text = "class A {\nint x, y;\nint a() { return x; }\nint b() { return x + a(); }\nint c(B b) { return y + b.z + \"\".length(); }\n}\nclass B extends A { int z; }";
    let expected = [
        "A.java:1:7: A WMC=3 DIT=1 NOC=1 CBO=2 RFC=4 LCOM=1",
        "A.java:7:7: B WMC=0 DIT=2 NOC=0 CBO=0 RFC=0 LCOM=0",
    ];
    assert_eq!(report_on(text, Report::Metrics), expected);
}

#[test]
fn calls() {
    let text = "interface I { void i(); } interface J { void j(); }
        abstract class A implements I, J { abstract void one(); void two() {} public void i() {} public void j() {} static void s() {} }
        class B extends A { void one() {} }
        class C extends B { void two() { super.two(); } }
        class Use { J lambda = () -> {}; void f(A a, C c, I i, J j) {
            a.one();
            a.two();
            c.two();
            i.i();
            j.j();
            A.s();
        } }";
    assert_eq!(
        report_on(text, Report::Calls),
        ["A.java:6:15: B.one()", "A.java:8:15: C.two()", "A.java:9:15: A.i()"]
    );
}
