//! The command line: `grammar-sets FILE`.

use std::env;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "\
usage: grammar-sets FILE

Prints a line for each nonterminal of a Yacc or Bison grammar:
NAME <tab> nullable or - <tab> FIRST <tab> FOLLOW";

/// Several times any real grammar. It keeps a wrong file, or an endless one, out of memory.
const MOST_MIB: usize = 4;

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
    let file = read(path).map_err(|error| format!("{name}: {error}"))?;
    let table = grammar_sets::analyze(&file).map_err(|mistake| format!("{name}:{mistake}"))?;
    print(&table)
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let most = MOST_MIB << 20;
    let mut bytes = Vec::new();
    File::open(path)?
        .take(most as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > most {
        return Err(io::Error::other(format!(
            "the file is larger than the limit of {MOST_MIB} MiB"
        )));
    }
    Ok(bytes)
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
