//! The `java-check` command.

// Parsing and inference make and free millions of small objects.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    java_check::cli::main()
}
