//! What the compiler says to each misuse of the macros. Related mistakes share a file.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn each_mistake_gets_one_message() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}
