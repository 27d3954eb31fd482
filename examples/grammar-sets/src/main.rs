//! The command line: `grammar-sets FILE`.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const USAGE: &str = "\
usage: grammar-sets FILE

Prints a line for each nonterminal of a Yacc or Bison grammar:
NAME <tab> nullable or - <tab> FIRST <tab> FOLLOW";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [flag] if flag == "-h" || flag == "--help" => print(&format!("{USAGE}\n")),
        [file] => run(Path::new(file)),
        _ => Err(USAGE.to_owned()),
    };
    let Err(message) = outcome else {
        return ExitCode::SUCCESS;
    };
    // If stderr is closed too, the status is all that is left to report with.
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(2)
}

fn run(path: &Path) -> Result<(), String> {
    let name = path.display();
    let file = fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    let table = grammar_sets::analyze(&file).map_err(|mistake| format!("{name}:{mistake}"))?;
    print(&table)
}

fn print(text: &str) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}
