//! 111, 112, 113: a global that Lua does not define.

use super::Finding;
use crate::{analysis::*, tree::*};
use ag_runtime::prelude::*;

#[rustfmt::skip]
const STANDARD_GLOBALS: [&str; 37] = [
    "_ENV", "_G", "_VERSION", "arg", "assert", "collectgarbage", "coroutine", "debug", "dofile",
    "error", "getmetatable", "io", "ipairs", "load", "loadfile", "math", "next", "os", "package",
    "pairs", "pcall", "print", "rawequal", "rawget", "rawlen", "rawset", "require", "select",
    "setmetatable", "string", "table", "tonumber", "tostring", "type", "utf8", "warn", "xpcall",
];

#[aspect]
impl NameRef<'_> {
    /// Whether the host defines a global of this name. Refine it to add a host's own.
    #[syn_attr(open)]
    pub fn is_known_global(self) -> bool {
        STANDARD_GLOBALS.contains(&self.text())
    }

    #[contributes(FunctionRef::findings, when = self.local().is_none() && !self.is_known_global())]
    fn unknown_global(self) -> Finding {
        let (code, action) = match self.access() {
            Access::Write => (111, "assigns to"),
            Access::Mutate => (112, "assigns to a field of"),
            Access::Read => (113, "reads"),
        };
        Finding::new(code, self, format!("{action} the unknown global '{}'", self.text()))
    }
}
