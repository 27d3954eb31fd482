//! The command, on files as people save them and on bad input.

use crate::folder;
use std::{
    fs,
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};
use tempfile::TempDir;

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, content)| fs::write(folder.path().join(name), content).unwrap());
    folder
}

fn bare_command(within: &TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_java-check"));
    command.current_dir(within).arg(".");
    command
}

fn command(within: &TempDir) -> Command {
    let mut command = bare_command(within);
    command.arg("--no-jdk").arg(folder("small-jdk"));
    command
}

fn run(command: &mut Command) -> (i32, String) {
    let output = command.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn the_status_tells_whether_there_are_errors() {
    assert_eq!(run(&mut command(&folder_with(&[("A.java", b"class A {}")]))), (0, String::new()));
    let wrong = folder_with(&[("A.java", b"class A { B b; }")]);
    assert_eq!(run(&mut command(&wrong)), (1, "A.java:1:11: error: cannot find `B`\n".into()));
}

#[test]
fn any_number_of_threads_prints_the_same() {
    let empty = folder_with(&[]);
    let with = |jobs| run(command(&empty).arg(folder("cases")).args(["--jobs", jobs]));
    let alone = with("1");
    assert!(alone.1.lines().count() > 50);
    assert_eq!(with("5"), alone);
}

#[test]
fn encodings_and_escapes_keep_the_places() {
    let text = b"\xEF\xBB\xBFclass A { // caf\xE9\r\n int \\u0061b = '\\u0000'; /* \xC3\xA9 */ int c = ab + x;\r // \\u000a int d = y;\n}";
    let expected = "A.java:2:47: error: cannot find `x`\nA.java:3:20: error: cannot find `y`\n";
    assert_eq!(run(&mut command(&folder_with(&[("A.java", text)]))), (1, expected.into()));
}

#[test]
fn a_syntax_error_leaves_other_files_checked() {
    let files = folder_with(&[
        ("A.java", b"class A {\n void f() { int x = 1 }\n}"),
        ("B.java", b"class B { A a; int n = a.lost; C c; }"),
    ]);
    assert_eq!(
        run(&mut command(&files)),
        (1, "A.java:2:22: error: missing `;`\nB.java:1:32: error: cannot find `C`\n".into())
    );
}

#[cfg(unix)]
#[test]
fn an_unreadable_file_leaves_other_files_checked() {
    let files = folder_with(&[("B.java", b"class B { A a; C c; }")]);
    std::os::unix::fs::symlink("nowhere", files.path().join("A.java")).unwrap();
    let (status, output) = run(&mut command(&files));
    assert!(
        status == 1 && output.starts_with("A.java:1:1: error: cannot read the file: "),
        "{output}"
    );
    assert!(output.ends_with("\nB.java:1:16: error: cannot find `C`\n"), "{output}");
}

#[test]
fn nesting_is_checked_up_to_the_limit_and_refused_past_it() {
    let nested = |depth| {
        let text = format!(
            "class A {{ int f(int p) {{ int x; {} x = {}p; {} return x; }} }}",
            "{".repeat(depth),
            "1 + ".repeat(depth),
            "}".repeat(depth)
        );
        run(&mut command(&folder_with(&[("A.java", text.as_bytes())])))
    };
    assert_eq!(nested(1_000), (0, String::new()));
    let (status, output) = nested(50_000);
    assert!(status == 1 && output.contains("nested more than"), "{output}");
}

#[test]
fn what_keeps_it_from_running_is_named() {
    let files = folder_with(&[("A.java", b"class A { lib.B b; }"), ("no.jar", b"no zip")]);
    let mut jar = zip::ZipWriter::new(fs::File::create(files.path().join("bad.jar")).unwrap());
    jar.start_file("lib/B.class", zip::write::SimpleFileOptions::default()).unwrap();
    jar.write_all(b"\xCA\xFE\xBA\xBE\0\0").unwrap();
    jar.finish().unwrap();
    let failures = [
        (run(bare_command(&files).env("JAVA_HOME", files.path())), "no JDK: JAVA_HOME leads to"),
        (
            run(bare_command(&files).env_remove("JAVA_HOME").env("PATH", files.path())),
            "no `java` on the path",
        ),
        (run(bare_command(&files).arg("--no-jdk")), "java.lang.Object"),
        (run(command(&files).args(["--class-path", "no.jar"])), "no.jar is damaged"),
        (
            run(command(&files).args(["--class-path", "bad.jar"])),
            "lib/B.class in bad.jar is damaged",
        ),
        (run(command(&files).arg("absent")), "cannot read absent"),
        (run(command(&files).args(["--jobs", "0"])), "usage"),
    ];
    for ((status, output), cause) in failures {
        assert!(status == 2 && output.contains(cause), "{cause}: {output}");
    }
}

#[test]
fn watching_follows_changes() {
    let files = folder_with(&[("A.java", b"class A { int n = new B().size(); }")]);
    let mut child = command(&files)
        .arg("--watch")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (sender, summaries) = std::sync::mpsc::channel();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|it| sender.send(it)));
    let sees = |count: &str| {
        std::iter::from_fn(|| summaries.recv_timeout(std::time::Duration::from_secs(120)).ok())
            .any(|it| it.contains(count))
    };
    let other = files.path().join("B.java");
    let steps = [
        sees(" 1 errors"),
        fs::write(&other, "class B { native int size(); }").is_ok() && sees(" 0 errors"),
        fs::remove_file(&other).is_ok() && sees(" 1 errors"),
    ];
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(steps, [true; 3]);
}
