//! Trees in the style that each parser library teaches, with only derives and markers added.

mod with_chumsky;
mod with_lalrpop;
