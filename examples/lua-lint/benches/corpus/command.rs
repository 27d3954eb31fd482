//! The whole command on one thread, beside luacheck.

use crate::{Corpus, medians, timed};
use std::{
    io,
    process::{Command, Stdio},
    time::Duration,
};

const OURS: &[&str] = &[env!("CARGO_BIN_EXE_lua-lint"), "--jobs", "1"];
const LUACHECK: &[&str] =
    &["luacheck", "--no-config", "--std=lua54", "--formatter=plain", "--codes"];

pub fn run(corpus: &Corpus) {
    let has_luacheck = Command::new("luacheck").arg("--version").output().is_ok();
    let time = |words| time(words, corpus).unwrap();
    let [ours, theirs] =
        medians(|| [time(OURS), if has_luacheck { time(LUACHECK) } else { Duration::ZERO }]);
    println!("  lua-lint --jobs 1  {ours:.2?}, peak memory {}", peak_memory(OURS, corpus));
    if has_luacheck {
        println!(
            "  luacheck           {theirs:.2?}, peak memory {}",
            peak_memory(LUACHECK, corpus)
        );
        println!("  lua-lint is {:.1} times as fast", theirs.div_duration_f64(ours));
    } else {
        println!("  luacheck is not installed");
    }
}

fn command(words: &[&str], corpus: &Corpus) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).args(&corpus.paths).stdout(Stdio::null());
    command
}

fn time(words: &[&str], corpus: &Corpus) -> io::Result<Duration> {
    let (status, time) = timed(|| command(words, corpus).status());
    assert!(matches!(status?.code(), Some(0..=2)), "{} failed", words[0]);
    Ok(time)
}

fn peak_memory(words: &[&str], corpus: &Corpus) -> String {
    let output = command(&[&["time", "--format=%M"], words].concat(), corpus).output();
    let kibibytes = output.ok().and_then(|output| {
        String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<u64>().ok()
    });
    kibibytes.map_or("unknown without GNU time".into(), |size| format!("{} MiB", size / 1024))
}
