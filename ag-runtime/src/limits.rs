//! Where the library stops a computation that may have no end.

/// The bounds past which a query fails rather than hang or exhaust memory.
///
/// ```
/// # use ag_runtime::{Limits, prelude::*};
/// # #[derive(Node)] struct Program;
/// # fn main() {
/// let tree = Tree::new(Program).with_limits(Limits::default().rounds(1_000_000));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) rounds: u32,
    pub(crate) depth: u32,
    pub(crate) memory: usize,
    pub(crate) nesting: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            rounds: 100_000,
            depth: 1 << 20,
            // A 32-bit process may have no more than 2 GiB of addresses for everything.
            memory: (if usize::BITS > 32 { 1536 } else { 512 }) << 20,
            nesting: 10_000_000,
        }
    }
}

impl Limits {
    /// How often a circular attribute of one node may change its value. The default is 100,000.
    ///
    /// A value that keeps growing stops sooner: when 5,000 bytes of such values have been copied
    /// for each of these rounds, or for 100,000 if that is more.
    #[must_use]
    pub fn rounds(self, rounds: u32) -> Self {
        Self { rounds, ..self }
    }

    /// How many attribute calls may be nested, on top of eight for each loaded node. The default
    /// is 1,048,576. The outermost few thousand may go uncounted.
    #[must_use]
    pub fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// How many bytes nested attribute calls may hold in stack and arguments. The default is
    /// 1.5 GiB, or 512 MiB on a 32-bit target. Each loaded node adds 1 KiB, or 8 KiB in a
    /// debug build.
    #[must_use]
    pub fn memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// How many nodes may lie in the higher-order trees and rewrite steps that led to a new one.
    /// Each of those counts 100 more than its size. The default is 10,000,000.
    #[must_use]
    pub fn nesting(self, nesting: u64) -> Self {
        Self { nesting, ..self }
    }
}
