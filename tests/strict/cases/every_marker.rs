//! A public grammar with every marker and option.

use ag_runtime::decorators::Decorated;
use ag_runtime::prelude::*;
use std::collections::BTreeSet;

/// A list of sums.
#[derive(Node)]
pub struct Sheet {
    /// One in each row.
    pub rows: Vec<Term>,
    /// Whatever the author likes.
    #[token]
    pub notes: Vec<String>,
}

/// A sum, or a part of one.
#[derive(Node)]
pub enum Term {
    /// Nothing.
    Blank,
    /// A number.
    Number(i64),
    /// Another row.
    Row {
        /// Its place.
        index: usize,
        /// Where it is named.
        #[position]
        column: u32,
    },
    /// A sum of two.
    Add(Box<Self>, Box<Self>),
    /// A sum of one with itself.
    Twice(Box<Self>),
}

fn at_least<'t>(attribute: Decorated<'_, 't, i64>, node: AnyRef<'t>, floor: i64) -> i64 {
    attribute.inner(node).max(floor)
}

/// What every node knows.
#[aspect]
pub trait Context<'t> {
    /// The place of the row that holds this node.
    #[inh]
    fn row(self) -> Option<usize> {
        None
    }

    /// The row at `index`.
    #[inh(uncached)]
    fn find(self, index: usize) -> Option<TermRef<'t>>;

    /// The number of sums above this node.
    #[inh(by_ref)]
    #[circular(bottom = 0)]
    fn nesting(self) -> usize {
        0
    }

    /// What the node adds up to.
    #[syn_attr]
    fn value(self) -> i64 {
        0
    }

    /// The value, but no less than `floor`.
    #[syn_attr]
    #[decorate(at_least(floor))]
    fn clamped(self, floor: i64) -> i64 {
        self.value()
    }

    /// Whether a row holds this node.
    fn is_in_a_row(self) -> bool {
        self.row().is_some()
    }
}

#[aspect]
impl<'t> SheetRef<'t> {
    #[inh(child = rows, index = place)]
    fn row(self, place: usize) -> Option<usize> {
        Some(place)
    }

    #[inh(child = [rows, footer])]
    fn find(self, index: usize) -> Option<TermRef<'t>> {
        self.rows().get(index)
    }

    /// A row that repeats the first.
    #[syn_attr]
    #[higher_order(contributes = [SheetRef::columns])]
    pub fn footer(self) -> Term {
        Term::Row {
            index: 0,
            column: 99,
        }
    }

    /// Where rows are named.
    #[coll(op = BTreeSet::insert, by_ref, strategy = early)]
    pub fn columns(self) -> BTreeSet<u32>;
}

#[aspect]
impl<'t> TermRef<'t> {
    #[inh(on = TermView::Add(_, last) | TermView::Twice(.., last), child = last)]
    fn nesting(self) -> usize {
        self.nesting() + 1
    }

    #[eq(on = TermView::Number(number))]
    fn value(self) -> i64 {
        number
    }

    #[eq(on = TermView::Add(left, right))]
    fn value(self) -> i64 {
        left.value() + right.value()
    }

    #[eq(on = TermView::Row { index, .. })]
    fn value(self) -> i64 {
        self.find(index).map_or(0, Context::value)
    }

    #[refine(on = TermView::Number(..0), layer = 1)]
    fn value(self) -> i64 {
        -refined()
    }

    /// The sum that a doubling stands for.
    #[forward(on = TermView::Twice(half))]
    pub fn as_sum(self) -> Term {
        Term::Add(Box::new(half.to_node()), Box::new(half.to_node()))
    }

    #[rewrite(on = TermView::Blank)]
    fn blanks_count_one(self) -> Option<Term> {
        self.is_in_a_row().then_some(Term::Number(1))
    }

    /// The terms that name this row.
    #[coll(op = |all: &mut Vec<_>, term| all.push(term), root = Sheet)]
    pub fn readers(self) -> Vec<Self>;

    #[contributes(Self::readers, on = TermView::Row { index, .. }, to = self.find(index))]
    fn as_reader(self) -> Self {
        self
    }

    #[contributes(SheetRef::columns, on = TermView::Row { index, column }, when = index < 9)]
    fn as_column(self) -> u32 {
        *column
    }

    /// The value, unless it is zero.
    ///
    /// # Errors
    /// Gives this term and `why`.
    #[syn_attr(uncached)]
    pub fn divisor(self, why: String) -> Result<i64, (TermRef<'t>, String)> {
        match self.value() {
            0 => Err((self, why)),
            value => Ok(value),
        }
    }
}

/// Sums over a sheet.
#[aspect(extends = SheetRef)]
pub trait Totals<'t> {
    /// Of all rows.
    #[syn_attr]
    fn total(self) -> i64 {
        self.rows().iter().map(Context::value).sum()
    }

    /// The total, in a range.
    fn total_within(self, (low, mut high): (i64, i64)) -> i64 {
        high = high.max(low);
        self.total().clamp(low, high)
    }
}

#[test]
fn gives_the_right_values() {
    let twice = Term::Twice(Box::new(Term::Row {
        index: 0,
        column: 7,
    }));
    let sum = Term::Add(Box::new(Term::Blank), Box::new(Term::Number(-2)));
    let tree = Tree::new(Sheet {
        rows: vec![sum, twice, Term::Number(0)],
        notes: Vec::new(),
    });
    let sheet = tree.root();
    let row = |index| sheet.rows().get(index).unwrap();

    assert_eq!((sheet.total(), sheet.total_within((0, 5))), (9, 5));
    assert_eq!((row(1).clamped(2), row(1).clamped(8)), (6, 8));
    assert_eq!(sheet.columns(), &[7, 99].into());
    assert_eq!(
        row(0)
            .readers()
            .iter()
            .map(|it| it.row())
            .collect::<Vec<_>>(),
        [Some(1)]
    );
    assert_eq!(
        row(0)
            .children()
            .map(|it| *it.nesting())
            .collect::<Vec<_>>(),
        [0, 1]
    );
    assert_eq!(row(2).divisor("zero".into()), Err((row(2), "zero".into())));
}
