//! Grammars that must compile without a warning, and give the right values.
#![forbid(unsafe_code)]
#![deny(warnings, nonstandard_style, rust_2018_idioms, unused)]
#![deny(
    trivial_casts,
    trivial_numeric_casts,
    unused_lifetimes,
    unused_qualifications,
    unused_results
)]
#![deny(clippy::all, clippy::pedantic)]

pub mod every_marker;
pub mod every_option;

#[cfg(test)]
mod conditional;
#[cfg(test)]
mod globs;
#[cfg(test)]
mod large;
#[cfg(test)]
mod macro_options;
#[cfg(test)]
mod names;
#[cfg(test)]
mod places;
#[cfg(test)]
mod types;
