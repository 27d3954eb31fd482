//! Finds the name under which the user's crate knows `ag-runtime`.

use proc_macro_crate::{FoundCrate, crate_name};
use quote::format_ident;
use syn::{Path, parse_quote};

/// `given` is the value of `crate = ...`.
pub fn runtime_path(given: Option<&Path>) -> Path {
    if let Some(given) = given {
        return given.clone();
    }
    match crate_name("ag-runtime") {
        Ok(FoundCrate::Name(name)) => {
            let name = format_ident!("r#{name}");
            parse_quote!(::#name)
        }
        Ok(FoundCrate::Itself) => parse_quote!(::ag_runtime),
        // Relative, so that `use facade::ag_runtime;` is enough.
        Err(_) => parse_quote!(ag_runtime),
    }
}
