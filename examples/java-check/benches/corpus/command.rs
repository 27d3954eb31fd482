//! The whole command, against javac and ecj. Each stops before it generates code.

use crate::{Corpus, median, timed};
use std::{path::Path, process::Command, time::Duration};

const ROUNDS: usize = 3;

pub fn run(corpus: &Corpus) {
    let folder = corpus.folder.display().to_string();
    let files = || corpus.files.iter().map(|(path, _)| path.clone());
    let words = |line: &str| line.split(' ').map(String::from).collect::<Vec<_>>();
    // The corpus is a module of the JDK, which it must stand in for.
    let module = corpus.folder.file_name().expect("a named folder").to_string_lossy();
    let options = [
        words("-proc:none -nowarn -XDshould-stop.ifNoError=FLOW --patch-module"),
        vec![format!("{module}={folder}")],
    ]
    .concat();
    let sides: [(&str, Vec<String>); 3] = [
        ("java-check", vec![env!("CARGO_BIN_EXE_java-check").into(), folder.clone()]),
        ("javac", words("javac").into_iter().chain(options.clone()).chain(files()).collect()),
        (
            "ecj",
            words("ecj -17 -proc:none -nowarn -d none --limit-modules java.base,java.compiler")
                .into_iter()
                .chain([folder.clone()])
                .collect(),
        ),
    ];
    let rounds: Vec<_> =
        (0..ROUNDS).map(|_| sides.each_ref().map(|(_, line)| sample(line))).collect();
    for (side, (name, _)) in sides.iter().enumerate() {
        let samples = || rounds.iter().map(|it| it[side]);
        let peak = samples().map(|it| it.kilobytes).max().unwrap_or(0) / 1000;
        let verdict = if samples().all(|it| it.is_clean) { "" } else { ", with errors" };
        println!("{name}: {:.2?}, {peak} MB{verdict}", median(samples().map(|it| it.time)));
    }
    let warm = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/corpus/WarmJavac.java");
    let status = Command::new("java").arg(warm).args(options).args(files()).status().expect("java");
    assert!(status.success());
}

#[derive(Clone, Copy)]
struct Sample {
    time: Duration,
    /// The peak of memory.
    kilobytes: u64,
    is_clean: bool,
}

fn sample(line: &[String]) -> Sample {
    let (output, time) = timed(|| {
        Command::new("/usr/bin/time").args(["-f", "%M"]).args(line).output().expect("GNU time")
    });
    let messages = String::from_utf8_lossy(&output.stderr);
    assert_ne!(output.status.code(), Some(127), "{messages}");
    let kilobytes = messages.lines().last().and_then(|it| it.parse().ok()).expect("a peak");
    Sample { time, kilobytes, is_clean: output.status.success() }
}
