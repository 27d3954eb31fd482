//! Damaged files give sets or a placed error: never a panic, and never a hang.

use fastrand::Rng;
use rayon::prelude::*;

use crate::{SAMPLES, cases};

const FRAGMENTS: &str = r#"%% %{ %} { } <% %> < > -> [ ] /* */ // ' " _(" \ \x \7 : ; | %? 0x é
    %token %nterm %left %start %prec %empty %define %expect error YYEOF 0 'a' "b" name"#;

fn mutate(file: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=file.len());
    let end = file.len().min(start + rng.usize(1..20));
    let (replaced, text) = match rng.u8(..5) {
        0 => (start..end, Vec::new()),
        1 => (start..start, vec![rng.u8(..)]),
        2 => (start..start, b"\n".into()),
        3 => {
            let target = rng.usize(..=file.len());
            (target..target, file[start..end].into())
        }
        _ => {
            let fragments: Vec<_> = FRAGMENTS.split_whitespace().collect();
            (start..start, rng.choice(fragments).unwrap().into())
        }
    };
    file.splice(replaced, text);
}

/// Whether the file was accepted.
fn check(file: &[u8]) -> bool {
    let text = String::from_utf8_lossy(file);
    let outcome = std::panic::catch_unwind(|| grammar_sets::analyze(file));
    match outcome.unwrap_or_else(|_| panic!("panicked on:\n{text}")) {
        Ok(table) => {
            assert!(table.contains("$end"), "no start symbol in:\n{text}");
            true
        }
        Err(mistake) => {
            let line = text.split('\n').nth(mistake.line - 1);
            let is_inside = line.is_some_and(|line| mistake.column <= line.chars().count() + 1);
            assert!(is_inside, "{mistake} is outside:\n{text}");
            false
        }
    }
}

#[test]
fn mutations() {
    let files = cases(6_000);
    let accepted = (0..files).into_par_iter().filter(|&seed| {
        let mut rng = Rng::with_seed(seed as u64);
        let mut file = SAMPLES[seed % SAMPLES.len()].0.as_bytes().to_vec();
        for _ in 0..rng.u8(1..4) {
            mutate(&mut file, &mut rng);
        }
        check(&file)
    });
    let accepted = accepted.count();
    let both_outcomes_are_common = files / 20..files * 19 / 20;
    assert!(both_outcomes_are_common.contains(&accepted), "{accepted}");
}

#[test]
fn every_truncation() {
    for (grammar, _) in SAMPLES {
        for end in 0..grammar.len() {
            check(&grammar.as_bytes()[..end]);
        }
    }
}
