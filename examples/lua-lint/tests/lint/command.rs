//! The command as a user runs it.

use std::{fs, path::Path, process::Command};

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

fn lua_lint(folder: &Path, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lua-lint"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// `luacheck.txt` holds the places and codes that luacheck 1.1.0 prints with `--std lua54`.
#[test]
fn agrees_with_luacheck_on_the_cases() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let run = lua_lint(&cases, &["."]);
    let found: Vec<_> = run.stdout.lines().map(|line| &line[2..=line.find(')').unwrap()]).collect();
    let expected = fs::read_to_string(cases.join("luacheck.txt")).unwrap();
    assert_eq!(found, expected.lines().collect::<Vec<_>>());
    assert_eq!(run.status, 1);
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..12 {
        let path = folder.path().join(format!("{seed}.lua"));
        fs::write(path, crate::generate::program(seed)).unwrap();
    }
    let alone = lua_lint(folder.path(), &["--jobs", "1", "."]).stdout;
    assert!(alone.lines().count() > 500);
    assert_eq!(lua_lint(folder.path(), &["--jobs=5", "."]).stdout, alone);
}

#[test]
fn folders_give_their_lua_files_and_named_files_are_taken_as_they_are() {
    let folder = folder_with(&[
        ("d/e/a.lua", "a()"),
        ("d/b.nse", "b()"),
        ("d/c.txt", "c()"),
        ("script", "s()"),
    ]);
    let run = lua_lint(folder.path(), &["script", "d", "script"]);
    let names: Vec<_> = run.stdout.lines().map(|line| line.rsplit(' ').next().unwrap()).collect();
    assert_eq!(names, ["'b'", "'a'", "'s'"]);
}

#[test]
fn a_clean_file_prints_nothing() {
    let folder = folder_with(&[("a.lua", "print(...)"), ("empty.lua", "")]);
    let run = lua_lint(folder.path(), &["."]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", ""));
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = folder_with(&[("a.lua", "print(1)\nx = = 1"), ("b.lua", "print(x)")]);
    let warning = "b.lua:1:7: (W113) reads the unknown global 'x'\n";

    let run = lua_lint(folder.path(), &["b.lua", "a.lua"]);
    let error = "a.lua:2:5: (E011) unexpected token '=', expected expression\n";
    assert_eq!((run.status, run.stdout), (2, format!("{error}{warning}")));

    let run = lua_lint(folder.path(), &["absent.lua", "b.lua"]);
    assert_eq!((run.status, &*run.stdout), (2, warning));
    assert!(run.stderr.starts_with("lua-lint: cannot read absent.lua: "));
}

#[test]
fn wrong_arguments_get_the_usage() {
    for arguments in [
        &[][..],
        &["--jobs", "0", "."],
        &["--jobs"],
        &["--fast", "."],
        &["--lsp", "."],
        &["--explore"],
    ] {
        let run = lua_lint(Path::new("."), arguments);
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains("usage: lua-lint"), "{}", run.stderr);
    }
}

#[cfg(feature = "explorer")]
#[test]
fn explore_serves_a_page_at_the_address_that_it_prints() {
    use std::io::{BufRead, BufReader, Write};

    let folder = folder_with(&[("a.lua", "print(x)"), ("bad.lua", "x = = 1")]);
    let run = lua_lint(folder.path(), &["--explore", "bad.lua"]);
    assert!(run.status == 2 && run.stdout.starts_with("bad.lua:1:5: (E011)"), "{}", run.stdout);

    let mut command = Command::new(env!("CARGO_BIN_EXE_lua-lint"));
    command.current_dir(folder.path()).args(["--explore", "a.lua"]);
    let mut server = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    let mut status_line = || -> std::io::Result<String> {
        let (mut url, mut status) = (String::new(), String::new());
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut url)?;
        let host = url.trim_start_matches("http://").trim_end_matches(['/', '\n']);
        let mut stream = std::net::TcpStream::connect(host)?;
        write!(stream, "GET / HTTP/1.1\r\nHost: {host}\r\n\r\n")?;
        BufReader::new(stream).read_line(&mut status)?;
        Ok(status)
    };
    let status = status_line();
    server.kill().unwrap();
    server.wait().unwrap();
    assert_eq!(status.unwrap(), "HTTP/1.1 200 OK\r\n");
}
