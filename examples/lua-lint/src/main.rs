//! The `lua-lint` command.

// Parsing makes and frees millions of small objects.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    lua_lint::cli::main()
}
