//! The program that runs the macros.
//!
//! For the compiler, an expansion is made so that a mistake gets one message, at the price of many
//! hidden names. The other tools report no mistakes and run nothing, but show those names to users.

use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    /// Also any program that is not known.
    Compiler,
    /// rust-analyzer
    Editor,
    Rustdoc,
}

impl Tool {
    /// A `cfg` could not tell: rustc parses what it leaves out, and warns of `rust_analyzer`.
    pub fn current() -> Self {
        static CURRENT: LazyLock<Tool> = LazyLock::new(|| {
            let program = std::env::current_exe().unwrap_or_default();
            match program.file_stem().and_then(|name| name.to_str()) {
                Some(name) if name.starts_with("rust-analyzer") => Tool::Editor,
                Some("rustdoc") => Tool::Rustdoc,
                _ => Tool::Compiler,
            }
        });
        *CURRENT
    }

    pub fn is_editor() -> bool {
        Self::current() == Self::Editor
    }
}
