//! The programs, and their control flow.

use ag_runtime::prelude::*;

#[derive(Node)]
pub struct Program {
    pub functions: Vec<Function>,
}

#[derive(Node)]
pub struct Function {
    pub statements: Vec<Statement>,
}

/// `defined = left + right`, over 64 variables.
#[derive(Node)]
pub struct Statement {
    pub defined: u8,
    pub left: u8,
    pub right: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub functions: usize,
    pub statements: usize,
}

impl Size {
    pub const STANDARD: Self = Self {
        functions: 2_000,
        statements: 200,
    };

    pub fn program(self) -> Program {
        let variable = |number: usize| (number % 64) as u8;
        let statement = |i| Statement {
            defined: variable(7 * i),
            left: variable(3 * i + 1),
            right: variable(5 * i + 2),
        };
        let function = |_| Function {
            statements: (0..self.statements).map(statement).collect(),
        };
        Program {
            functions: (0..self.functions).map(function).collect(),
        }
    }

    pub fn nodes(self) -> usize {
        1 + self.functions * (1 + self.statements)
    }
}

/// Where control can go from statement `i` of `count`: on, and back to the head of a loop of 10 or
/// of 50. The length is exact, so that collecting it wastes no space.
#[inline]
pub fn successors(i: usize, count: usize) -> impl Iterator<Item = usize> {
    let (mut targets, mut len) = ([0; 3], 0);
    let mut add = |target| {
        targets[len] = target;
        len += 1;
    };
    if i + 1 < count {
        add(i + 1);
    }
    if i % 10 == 9 {
        add(i - 9);
    }
    if i % 50 == 49 {
        add(i - 49);
    }
    (0..len).map(move |index| targets[index])
}
