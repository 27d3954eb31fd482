//! Tests of `grammar-sets` that need no Bison.

mod command;
mod errors;
mod fuzz;
mod random;
mod reading;

macro_rules! sample {
    ($name:literal) => {
        (
            include_str!(concat!("../../grammars/", $name, ".y")),
            include_str!(concat!("../../grammars/", $name, ".sets")),
        )
    };
}

/// Grammars, each with the sets derived from Bison's report on it.
const SAMPLES: [(&str, &str); 3] = [
    sample!("calculator"),
    sample!("corner-cases"),
    sample!("embedded-code"),
];

/// How many cases a seeded test runs: `usual` times `AG_TEST_SCALE`.
fn cases(usual: usize) -> usize {
    let scale = std::env::var("AG_TEST_SCALE");
    usual * scale.map_or(1, |scale| scale.parse().expect("AG_TEST_SCALE is a number"))
}

#[track_caller]
fn sets(file: impl AsRef<[u8]>) -> String {
    grammar_sets::analyze(file.as_ref()).unwrap()
}

#[track_caller]
fn mistake(file: impl AsRef<[u8]>) -> String {
    grammar_sets::analyze(file.as_ref())
        .unwrap_err()
        .to_string()
}
