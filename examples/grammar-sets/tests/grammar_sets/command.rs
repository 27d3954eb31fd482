//! The program as a shell sees it.

use std::process::{Command, Output};
use std::{fs, io};

use crate::SAMPLES;

const CALCULATOR: &str = "grammars/calculator.y";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_grammar-sets"));
    command.args(arguments);
    command
}

/// The exit status, stdout and stderr.
fn run(command: &mut Command) -> (i32, String, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (status.code().unwrap(), text(stdout), text(stderr))
}

#[test]
fn prints_the_sets() {
    let expected = (0, SAMPLES[0].1.into(), String::new());
    assert_eq!(run(&mut command(&[CALCULATOR])), expected);
}

#[test]
fn a_mistake_names_its_file_line_and_column() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/typo.y");
    fs::write(path, "%%\nsum: trem;\n").unwrap();
    let message = "trem is not defined: give it a rule, or declare it with `%token`";
    let expected = (2, String::new(), format!("{path}:2:6: {message}\n"));
    assert_eq!(run(&mut command(&[path])), expected);
}

#[test]
fn a_missing_file_or_argument_is_status_2() {
    let cases: [(&[&str], _); 3] = [
        (&["missing.y"], "missing.y: "),
        (&[], "usage: "),
        (&[CALCULATOR, CALCULATOR], "usage: "),
    ];
    for (arguments, start) in cases {
        let (status, _, stderr) = run(&mut command(arguments));
        assert_eq!(status, 2);
        assert!(stderr.starts_with(start), "{stderr}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let outcome = run(command(&[CALCULATOR]).stdout(writer));
    assert_eq!(outcome, (0, String::new(), String::new()));
}

#[test]
fn a_file_may_have_4_mib_and_no_more() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/large.y");
    let mut file = b"%% a: ; %%".to_vec();
    file.resize(4 << 20, b' ');
    fs::write(path, &file).unwrap();
    assert_eq!(run(&mut command(&[path])).1, "a\tnullable\t\t$end\n");

    file.push(b' ');
    fs::write(path, &file).unwrap();
    let message = format!("{path}: the file is larger than the limit of 4 MiB\n");
    assert_eq!(run(&mut command(&[path])), (2, String::new(), message));
}
