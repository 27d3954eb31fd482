//! What a tree's memory goes to.

use super::meter::name_of;
use crate::eval::{Role, World};
use std::fmt;

/// The memory of a whole tree, by falling size. It displays as a table.
///
/// It counts what the library allocates. What a value or a token owns on the heap, such as the
/// items of a `Vec`, is left out.
#[derive(Clone, Debug)]
pub struct Memory {
    rows: Vec<MemoryRow>,
}

/// The nodes of one type, the values of one attribute, or the edges of the dependency graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MemoryRow {
    /// Such as `Expr::value`, `survey for uses`, `nodes of Expr` or `dependencies`.
    pub name: String,
    /// How many values or nodes there are; about how many edges.
    pub count: usize,
    /// For an attribute: its cells, its arguments and its places in the dependency graph.
    pub bytes: usize,
}

impl Memory {
    pub(super) fn of(world: &World) -> Self {
        let mut rows: Vec<MemoryRow> = Vec::new();
        let mut add = |name: String, (count, bytes): (usize, usize)| match rows
            .iter_mut()
            .find(|row| row.name == name)
        {
            Some(row) => (row.count, row.bytes) = (row.count + count, row.bytes + bytes),
            None => rows.extend((bytes > 0).then_some(MemoryRow { name, count, bytes })),
        };
        for node_type in &world.catalog.types {
            if let usage @ (_, 1..) = world.store.memory_of(node_type.kind()) {
                add(format!("nodes of {}", node_type.schema.name), usage);
            }
        }
        for (info, usage) in world.memory() {
            add(
                match info {
                    None => "dependencies".into(),
                    Some(info) if info.role == Role::Internal => format!("upkeep of {}", info.name),
                    Some(info) => name_of(info),
                },
                usage,
            );
        }
        rows.sort_by_key(|row| std::cmp::Reverse(row.bytes));
        Self { rows }
    }

    /// All that takes any memory.
    pub fn rows(&self) -> &[MemoryRow] {
        &self.rows
    }
}

impl fmt::Display for Memory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths = self.rows.iter().map(|row| row.name.chars().count());
        let width = widths.fold("memory".len(), usize::max);
        writeln!(
            formatter,
            "{:width$} {:>10} {:>12}",
            "memory", "count", "bytes"
        )?;
        for MemoryRow { name, count, bytes } in &self.rows {
            writeln!(formatter, "{name:width$} {count:>10} {bytes:>12}")?;
        }
        Ok(())
    }
}
