//! The procedural macros of `ag-runtime`.
