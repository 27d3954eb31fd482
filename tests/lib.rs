//! Compiles and runs the examples in the manual.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/tutorial.md"))]
mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("../docs/recipes.md")]
mod recipes {}

#[cfg(doctest)]
#[doc = include_str!("../docs/reference.md")]
mod reference {}

#[cfg(doctest)]
#[doc = include_str!("../docs/extending.md")]
mod extending {}

#[cfg(doctest)]
#[doc = include_str!("../docs/edits.md")]
mod edits {}

#[cfg(all(doctest, feature = "bridge"))]
#[doc = include_str!("../docs/parser-libraries.md")]
mod parser_libraries {}

#[cfg(all(doctest, feature = "inspect"))]
#[doc = include_str!("../docs/inspecting.md")]
mod inspecting {}

#[cfg(doctest)]
#[doc = include_str!("../docs/ordered.md")]
mod ordered {}

#[cfg(doctest)]
#[doc = include_str!("../docs/syntax-trees.md")]
mod syntax_trees {}
