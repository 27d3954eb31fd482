//! A refined rule: lua-lint lets only parameters off for starting with `_`.

use ag_runtime::prelude::*;
use lua_lint::tree::*;

#[aspect(extends = LocalRef)]
trait Underscores<'t> {
    #[refine]
    fn may_be_unused(self) -> bool {
        self.name().text().starts_with('_') || refined()
    }
}
