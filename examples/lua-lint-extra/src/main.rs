//! The `lua-lint` command, with this crate's aspects woven in.

// A crate that nothing names is not linked, and its equations would be missing.
use lua_lint_extra as _;

fn main() -> std::process::ExitCode {
    lua_lint::cli::main()
}
