//! A spreadsheet with every kind of attribute. The explorer's browser test shows it too.
//!
//! A line is `name = term + term`; a term is a number, a name, `2*term` or `(term)`.

use ag_runtime::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Node)]
pub struct Sheet {
    pub cells: Vec<Cell>,
}

/// One line.
#[derive(Node)]
pub struct Cell {
    /// What stands before the `=`.
    pub name: String,
    pub terms: Vec<Term>,
    #[token]
    pub secret: Opaque,
    #[position]
    pub bytes: Range<usize>,
}

#[derive(Node)]
pub enum Term {
    Number(i64, #[position] Range<u32>),
    Name(String, #[position] Range<u32>),
    Twice(Box<Term>, #[position] Range<u32>),
    Group(Box<Term>, #[position] Range<u32>),
    Sum(Box<Term>, Box<Term>),
}

#[derive(Clone, PartialEq, Hash)]
pub struct Opaque;

pub fn parse(source: &str) -> Sheet {
    let start = |part: &str| part.as_ptr().addr() - source.as_ptr().addr();
    let cells = source.lines().map(|line| {
        let (name, terms) = line.split_once(" = ").unwrap();
        Cell {
            name: name.into(),
            terms: terms.split(" + ").map(|it| term(it, start(it))).collect(),
            secret: Opaque,
            bytes: start(line)..start(line) + line.len(),
        }
    });
    let cells = cells.collect();
    Sheet { cells }
}

fn term(text: &str, start: usize) -> Term {
    let bytes = start as u32..(start + text.len()) as u32;
    if let Some(rest) = text.strip_prefix("2*") {
        Term::Twice(Box::new(term(rest, start + 2)), bytes)
    } else if let Some(rest) = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Term::Group(Box::new(term(rest, start + 1)), bytes)
    } else if let Ok(number) = text.parse() {
        Term::Number(number, bytes)
    } else {
        Term::Name(text.into(), bytes)
    }
}

#[aspect]
pub trait Surroundings<'t> {
    #[inh]
    fn cell_named(self, name: &str) -> Option<CellRef<'t>>;

    #[inh]
    fn line_number(self) -> usize;
}

#[aspect]
impl<'t> SheetRef<'t> {
    #[syn_attr(by_ref)]
    pub fn index(self) -> BTreeMap<String, Id<Cell>> {
        let entry = |cell: CellRef<'_>| (cell.name().into(), cell.id());
        self.cells().iter().map(entry).collect()
    }

    #[inh(child = cells)]
    fn cell_named(self, name: &str) -> Option<CellRef<'t>> {
        self.index().get(name).map(|&id| self.at(id))
    }

    #[inh(child = cells, index = place)]
    fn line_number(self, place: usize) -> usize {
        place + 1
    }
}

#[aspect]
impl<'t> CellRef<'t> {
    /// The sum of the terms.
    #[syn_attr]
    pub fn total(self) -> i64 {
        self.terms().iter().map(TermRef::amount).sum()
    }

    #[syn_attr(uncached)]
    pub fn mentioned(self) -> Vec<CellRef<'t>> {
        let terms = self.descendants().filter_map(AnyRef::cast::<Term>);
        terms.filter_map(TermRef::target).collect()
    }

    /// The names of all cells that this one depends on.
    #[syn_attr]
    #[circular(bottom = BTreeSet::new())]
    pub fn needs(self) -> BTreeSet<String> {
        let through = |cell: CellRef<'_>| cell.needs().into_iter().chain([cell.name().into()]);
        self.mentioned().into_iter().flat_map(through).collect()
    }

    #[coll(op = Vec::push)]
    pub fn users(self) -> Vec<CellRef<'t>>;

    #[contributes(CellRef::users, to = self.mentioned())]
    fn as_user(self) -> CellRef<'t> {
        self
    }

    #[syn_attr]
    #[higher_order]
    pub fn folded(self) -> Term {
        Term::Number(self.total(), 0..0)
    }

    #[syn_attr]
    pub fn share(self, parts: i64, negated: bool) -> i64 {
        self.total() / parts * if negated { -1 } else { 1 }
    }

    #[syn_attr]
    pub fn lead_over(self, other: CellRef<'t>) -> i64 {
        self.total() - other.total()
    }

    #[syn_attr]
    pub fn hidden(self, keys: &[u8]) -> Vec<Opaque> {
        vec![Opaque; keys.len()]
    }

    #[syn_attr]
    pub fn sealed(self) -> Option<Opaque> {
        Some(self.secret().clone())
    }
}

#[aspect]
impl<'t> TermRef<'t> {
    #[syn_attr]
    pub fn target(self) -> Option<CellRef<'t>> {
        match self.view() {
            TermView::Name(name, _) => self.cell_named(name),
            _ => None,
        }
    }

    #[syn_attr]
    pub fn amount(self) -> i64;

    #[eq(on = TermView::Number(number, _))]
    fn amount(self) -> i64 {
        number
    }

    #[eq(on = TermView::Name(..))]
    fn amount(self) -> i64 {
        self.target().map_or(0, CellRef::total)
    }

    #[eq(on = TermView::Sum(left, right))]
    fn amount(self) -> i64 {
        left.amount().wrapping_add(right.amount())
    }

    #[refine(on = TermView::Number(..))]
    fn amount(self) -> i64 {
        refined().min(1000)
    }

    #[forward(on = TermView::Twice(term, _))]
    pub fn as_sum(self) -> Term {
        Term::Sum(Box::new(term.to_node()), Box::new(term.to_node()))
    }

    #[rewrite(on = TermView::Group(term, _))]
    fn ungroup(self) -> Option<Term> {
        Some(term.to_node())
    }
}

pub fn cell<'t>(tree: &'t Tree<Sheet>, name: &str) -> CellRef<'t> {
    tree.all::<Cell>().find(|it| it.name() == name).unwrap()
}
