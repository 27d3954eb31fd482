//! The attributes against plain iteration of the same equations, on random grammars.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use crate::{cases, sets};

/// Symbols below this are nonterminals, and 0 is the start symbol.
const NONTERMINALS: usize = 12;
const SYMBOLS: usize = 18;

type Production = (usize, Vec<usize>);
type Names = BTreeSet<String>;

fn name(symbol: usize) -> String {
    match symbol {
        ..NONTERMINALS => format!("n{symbol:02}"),
        _ => format!("\"{symbol}\""),
    }
}

fn productions(rng: &mut Rng) -> Vec<Production> {
    let mut productions = vec![(0, vec![NONTERMINALS])];
    for left in 0..NONTERMINALS {
        for _ in 0..rng.u8(1..4) {
            let right = (0..rng.u8(..5)).map(|_| rng.usize(..SYMBOLS));
            productions.push((left, right.collect()));
        }
    }
    productions
}

fn iterate(productions: &[Production]) -> String {
    let mut nullable = [false; SYMBOLS];
    let mut first: [Names; SYMBOLS] = Default::default();
    let mut follow = first.clone();
    for (terminal, first) in first.iter_mut().enumerate().skip(NONTERMINALS) {
        first.insert(name(terminal));
    }
    follow[0].insert("$end".into());
    loop {
        let before = (nullable, first.clone(), follow.clone());
        for (left, right) in productions {
            nullable[*left] |= right.iter().all(|&symbol| nullable[symbol]);
            let (mut starting, mut after) = (Names::new(), follow[*left].clone());
            for &symbol in right.iter().rev() {
                follow[symbol].extend(after.clone());
                for set in [&mut starting, &mut after] {
                    set.retain(|_| nullable[symbol]);
                    set.extend(first[symbol].clone());
                }
            }
            first[*left].extend(starting);
        }
        if before == (nullable, first.clone(), follow.clone()) {
            break;
        }
    }
    let spell = |set: &Names| Vec::from_iter(set.clone()).join(" ");
    let row = |n: usize| {
        let nullable = if nullable[n] { "nullable" } else { "-" };
        [&name(n), nullable, &spell(&first[n]), &spell(&follow[n])].join("\t") + "\n"
    };
    (0..NONTERMINALS).map(row).collect()
}

#[test]
fn random_grammars_on_one_thread_and_on_four() {
    for threads in [1, 4] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool = pool.build().unwrap();
        for seed in 0..cases(200) as u64 {
            let productions = productions(&mut Rng::with_seed(seed));
            let mut file = String::from("%%\n");
            for (left, right) in &productions {
                let right: Vec<_> = right.iter().copied().map(name).collect();
                writeln!(file, "{}: {};", name(*left), right.join(" ")).unwrap();
            }
            let table = pool.install(|| sets(&file));
            assert_eq!(table, iterate(&productions), "{file}");
        }
    }
}

#[test]
fn one_long_cycle() {
    const RULES: usize = 5_000;
    let mut file = String::from("%% n0: 'x' | n0 'y';");
    for rule in 0..RULES {
        write!(file, " n{rule}: n{};", (rule + 1) % RULES).unwrap();
    }
    let table = sets(file);
    assert_eq!(table.matches("\t-\t'x'\t$end 'y'\n").count(), RULES);
}
