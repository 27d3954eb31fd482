//! The `lua-lint` command.

fn main() -> std::process::ExitCode {
    lua_lint::cli::main()
}
