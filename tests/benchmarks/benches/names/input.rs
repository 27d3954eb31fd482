//! The programs, and the right result for them.

use ag_runtime::prelude::*;

const DECLS: usize = 8;
const USES: usize = 32;

#[derive(Node)]
pub struct Program {
    pub block: Block,
}

#[derive(Node)]
pub struct Block {
    pub decls: Vec<Decl>,
    pub uses: Vec<Use>,
    pub blocks: Vec<Block>,
}

#[derive(Node)]
pub struct Decl {
    pub name: String,
}

#[derive(Node)]
pub struct Use {
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outcome {
    /// Uses of names that are not declared.
    pub problems: usize,
    /// The sum, over all declarations, of the square of the number of uses.
    pub squares: usize,
}

/// Blocks nest as a complete tree.
#[derive(Clone, Copy, PartialEq)]
pub struct Nesting {
    pub width: usize,
    pub levels: usize,
}

impl Nesting {
    pub const STANDARD: Self = Self {
        width: 4,
        levels: 8,
    };

    pub fn program(self) -> Program {
        let block = match self.width {
            // A chain can be too deep to build by recursion.
            1 => (0..self.levels - 1)
                .rev()
                .fold(block(self.levels - 1, vec![]), |inner, depth| {
                    block(depth, vec![inner])
                }),
            _ => self.subtree(0),
        };
        Program { block }
    }

    fn subtree(self, depth: usize) -> Block {
        let width = if depth + 1 < self.levels {
            self.width
        } else {
            0
        };
        block(depth, (0..width).map(|_| self.subtree(depth + 1)).collect())
    }

    pub fn nodes(self) -> usize {
        let blocks: usize = (0..self.levels).map(|depth| self.blocks_at(depth)).sum();
        1 + blocks * (1 + DECLS + USES)
    }

    /// Worked out from the naming scheme, without a tree.
    pub fn expected(self) -> Outcome {
        let undeclared = self.count_uses(|_, (_, index)| index >= DECLS);
        let squares_at = |depth: usize| {
            let blocks = self.blocks_at(depth);
            let uses = |index| self.count_uses(|_, target| target == (depth, index)) / blocks;
            blocks * (0..DECLS).map(|index| uses(index).pow(2)).sum::<usize>()
        };
        let squares = (0..self.levels.min(USES)).map(squares_at).sum();
        assert!(self != Self::STANDARD || (undeclared, squares) == (65_535, 1_816_067_151));
        Outcome {
            problems: undeclared,
            squares,
        }
    }

    /// How many uses of declared names stand in a block below that of the declaration, among those
    /// whose declaration has a wanted depth and index.
    pub fn captures(self, wanted: impl Fn((usize, usize)) -> bool) -> usize {
        self.count_uses(|depth, target| wanted(target) && target.0 < depth && target.1 < DECLS)
    }

    fn count_uses(self, wanted: impl Fn(usize, (usize, usize)) -> bool) -> usize {
        let at = |depth| {
            (0..USES)
                .filter(|&j| wanted(depth, target(depth, j)))
                .count()
        };
        (0..self.levels)
            .map(|depth| self.blocks_at(depth) * at(depth))
            .sum()
    }

    fn blocks_at(self, depth: usize) -> usize {
        self.width.pow(depth as u32)
    }
}

/// The depth and the index of the declaration that use `j` of a block names.
fn target(depth: usize, j: usize) -> (usize, usize) {
    (j % (depth + 1), j % (DECLS + 1))
}

fn block(depth: usize, blocks: Vec<Block>) -> Block {
    let name = |(depth, index)| format!("v{depth}_{index}");
    Block {
        decls: (0..DECLS)
            .map(|k| Decl {
                name: name((depth, k)),
            })
            .collect(),
        uses: (0..USES)
            .map(|j| Use {
                name: name(target(depth, j)),
            })
            .collect(),
        blocks,
    }
}
