//! Each kind of attribute, and the trees and values that they work on.

mod aspects;
mod collections;
mod conveniences;
mod decorators;
mod extension;
mod fixed_points;
mod foreign;
mod higher_order;
mod inherited;
mod loading;
mod namesakes;
mod navigation;
mod new_nodes_on_cycles;
mod recovery;
mod shapes;
#[path = "../strict/cases/mod.rs"]
mod strict;
mod support;
mod synthesized;
mod values;
