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
            words("ecj -17 -proc:none -nowarn -d none")
                .into_iter()
                .chain([folder.clone()])
                .collect(),
        ),
    ];
    let rounds: Vec<_> =
        (0..ROUNDS).map(|_| sides.each_ref().map(|(_, line)| sample(line))).collect();
    for (side, (name, _)) in sides.iter().enumerate() {
        match rounds.iter().map(|it| it[side].clone()).collect::<Result<Vec<_>, _>>() {
            Ok(samples) => println!(
                "{name}: {:.2?}, {} MB",
                median(samples.iter().map(|it| it.0)),
                samples.iter().map(|it| it.1).max().unwrap_or(0) / 1000
            ),
            Err(cause) => println!("{name}: has failed: {cause}"),
        }
    }
    let warm = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/corpus/WarmJavac.java");
    let status = Command::new("java").arg(warm).args(options).args(files()).status().expect("java");
    assert!(status.success());
}

/// The time, and the peak of memory in kilobytes as GNU time gives it.
fn sample(line: &[String]) -> Result<(Duration, u64), String> {
    let (output, time) = timed(|| {
        Command::new("/usr/bin/time").args(["-f", "%M"]).args(line).output().expect("GNU time")
    });
    let messages = String::from_utf8_lossy(&output.stderr);
    let peak =
        messages.lines().last().and_then(|it| it.parse().ok()).filter(|_| output.status.success());
    peak.map(|it| (time, it)).ok_or_else(|| messages.lines().take(5).collect::<Vec<_>>().join(" "))
}
