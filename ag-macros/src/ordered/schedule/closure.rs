//! The transitive closure of a graph without cycles, kept up as edges are added.
//!
//! Cargo does not optimize macros by default, and then each step of an iterator or a bit set is
//! several calls. So the inner loops here are `while` loops over slices.

use std::ops::Range;

use super::graph::{Successors, postorder};

const BITS: usize = u128::BITS as usize;

pub struct Closure {
    /// A row for each vertex, with a bit for each that it reaches.
    words: Box<[u128]>,
    /// The words of one row.
    width: usize,
    /// For each vertex, whether its row has grown since it was last looked at.
    has_grown: Box<[bool]>,
}

/// An edge would make a cycle.
pub struct Cycle;

impl Closure {
    /// Fails with a vertex on a cycle.
    pub fn new(successors: &Successors) -> Result<Self, usize> {
        let width = successors.len().div_ceil(BITS);
        let mut closure = Self {
            words: vec![0; width * successors.len()].into(),
            width,
            has_grown: vec![true; successors.len()].into(),
        };
        for vertex in postorder(successors)? {
            for &next in &successors[vertex] {
                closure.join(vertex, next);
            }
        }
        Ok(closure)
    }

    pub fn add(&mut self, from: usize, to: usize) -> Result<(), Cycle> {
        if self.reaches(from, to) {
            return Ok(());
        }
        if from == to || self.reaches(to, from) {
            return Err(Cycle);
        }
        let (mut word, bit) = (from / BITS, 1 << (from % BITS));
        let (mut vertex, vertices) = (0, self.has_grown.len());
        while vertex < vertices {
            if self.words[word] & bit != 0 || vertex == from {
                self.join(vertex, to);
            }
            word += self.width;
            vertex += 1;
        }
        Ok(())
    }

    fn reaches(&self, from: usize, to: usize) -> bool {
        self.words[from * self.width + to / BITS] & (1 << (to % BITS)) != 0
    }

    /// Whether any of `vertices` reaches `to`.
    pub fn is_reached_from(&self, mut vertices: &[usize], to: usize) -> bool {
        let (word, bit) = (to / BITS, 1 << (to % BITS));
        while let [from, rest @ ..] = vertices {
            if self.words[*from * self.width + word] & bit != 0 {
                return true;
            }
            vertices = rest;
        }
        false
    }

    /// Whether `vertex` reaches more than at the last call.
    pub fn take_growth(&mut self, vertex: usize) -> bool {
        std::mem::take(&mut self.has_grown[vertex])
    }

    /// Those of `vertices` that `from` reaches, in ascending order.
    pub fn reached(&self, from: usize, vertices: &Range<usize>) -> Vec<usize> {
        let (mut reached, mut to) = (Vec::new(), vertices.start);
        while to < vertices.end {
            let rest = self.words[from * self.width + to / BITS] >> (to % BITS);
            if rest == 0 {
                to += BITS - to % BITS;
                continue;
            }
            to += rest.trailing_zeros() as usize;
            if to < vertices.end {
                reached.push(to);
            }
            to += 1;
        }
        reached
    }

    /// Lets `from` reach `to`, and all that this reaches.
    fn join(&mut self, from: usize, to: usize) {
        if self.reaches(from, to) {
            return;
        }
        let (target, source, mut word) = (from * self.width, to * self.width, 0);
        while word < self.width {
            self.words[target + word] |= self.words[source + word];
            word += 1;
        }
        self.words[target + to / BITS] |= 1 << (to % BITS);
        self.has_grown[from] = true;
    }
}
