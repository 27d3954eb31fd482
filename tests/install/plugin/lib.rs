//! The answer, from a library that another program loads.

use {indirect as _, renamed as _};

// SAFETY: nothing else in the process has this name.
#[unsafe(no_mangle)]
pub extern "C" fn plugin_answer() -> i64 {
    language::answer()
}
