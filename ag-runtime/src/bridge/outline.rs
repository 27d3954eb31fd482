//! A parser's tree in one array, in document order. It is the same for every parser.

use super::cursor::{Cursor, Element, Flaw, Role};
use super::plan::{Plan, Symbol, mismatch};
use super::syntax_error::SyntaxError;
use crate::error::Error;
use std::ops::Range;

/// The index of an entry.
pub(super) type At = u32;

pub(super) struct Outline<'c> {
    entries: Vec<Entry>,
    kinds: Vec<MetKind>,
    /// Each with the index of its entry, in order.
    errors: Vec<(At, SyntaxError)>,
    text: &'c [u8],
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) symbol: Symbol,
    /// The plan's number for the field of its parent that it fills.
    pub(super) field: Option<u32>,
    /// The first entry that is not below it.
    pub(super) end: At,
    pub(super) role: Role,
    pub(super) is_extra: bool,
    pub(super) flaw: Option<Flaw>,
    /// An index of `kinds`. `None` for a child that is absent.
    kind: Option<u16>,
    bytes: [u32; 2],
}

struct MetKind {
    name: String,
    /// The plan's number for the name.
    number: u32,
}

impl Entry {
    pub(super) fn is_error(&self) -> bool {
        self.flaw == Some(Flaw::Error)
    }

    pub(super) fn is_missing(&self) -> bool {
        self.flaw == Some(Flaw::Missing)
    }

    pub(super) fn is_absent(&self) -> bool {
        self.kind.is_none()
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.bytes[0] as usize..self.bytes[1] as usize
    }
}

impl<'c> Outline<'c> {
    /// The entry of the node at which the cursor started.
    pub(super) const TOP: At = 0;

    pub(super) fn new(plan: &Plan, cursor: &'c mut impl Cursor) -> Result<Self, Error> {
        let top = cursor.element().range;
        if u32::try_from(top.end).is_err() {
            return Err(mismatch("a source of more than 4 GiB cannot be loaded"));
        }
        if cursor.text().is_none_or(|text| text.len() != top.len()) {
            return Err(mismatch(format!(
                "the tree covers bytes {top:?}, which the text does not; give the text that was \
                 parsed"
            )));
        }
        let mut copy = Copying {
            plan,
            entries: Vec::new(),
            kinds: Vec::new(),
            errors: Vec::new(),
            kind_by_id: Vec::new(),
            field_by_id: Vec::new(),
        };
        copy.walk(cursor, &top)?;
        Ok(Self {
            entries: copy.entries,
            kinds: copy.kinds,
            errors: copy.errors,
            text: cursor.text().unwrap_or_default(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn entry(&self, at: At) -> &Entry {
        &self.entries[at as usize]
    }

    pub(super) fn entry_mut(&mut self, at: At) -> &mut Entry {
        &mut self.entries[at as usize]
    }

    pub(super) fn children(&self, parent: At) -> impl Iterator<Item = (At, &Entry)> {
        let (mut next, end) = (parent + 1, self.entry(parent).end);
        std::iter::from_fn(move || {
            let (at, entry) = (next < end).then(|| (next, self.entry(next)))?;
            next = entry.end;
            Some((at, entry))
        })
    }

    /// Adds a missing node at the end of `parent`, for a child that it lacks.
    pub(super) fn add_absent(&mut self, parent: At) -> At {
        let at = self.entries.len() as At;
        self.entries.push(Entry {
            symbol: Symbol::UNDECLARED,
            field: None,
            end: at + 1,
            role: Role::Node,
            is_extra: false,
            flaw: Some(Flaw::Missing),
            kind: None,
            bytes: [self.entry(parent).bytes[1]; 2],
        });
        at
    }

    pub(super) fn kind(&self, at: At) -> &str {
        let kind = self.entry(at).kind;
        kind.map_or("", |kind| &self.kinds[usize::from(kind)].name)
    }

    pub(super) fn bytes(&self, at: At) -> &'c [u8] {
        let (range, start) = (self.entry(at).range(), self.entry(Self::TOP).range().start);
        &self.text[range.start - start..range.end - start]
    }

    pub(super) fn errors(&self, at: At) -> impl Iterator<Item = &SyntaxError> {
        let before = |limit| self.errors.partition_point(|(at, _)| *at < limit);
        let below = &self.errors[before(at)..before(self.entry(at).end)];
        below.iter().map(|(_, error)| error)
    }

    /// Names a node in a message.
    pub(super) fn describe(&self, at: At) -> String {
        const SHOWN: usize = 40;
        let text = String::from_utf8_lossy(self.bytes(at));
        let mut shown: String = text.chars().take(SHOWN).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        let (kind, range) = (self.kind(at), self.entry(at).range());
        format!("`{kind}` at bytes {range:?}, {shown:?}")
    }
}

struct Copying<'p> {
    plan: &'p Plan,
    entries: Vec<Entry>,
    kinds: Vec<MetKind>,
    errors: Vec<(At, SyntaxError)>,
    /// By the parser's ids, as far as they have been met.
    kind_by_id: Vec<Option<u16>>,
    field_by_id: Vec<Option<u32>>,
}

impl Copying<'_> {
    fn walk(&mut self, cursor: &mut impl Cursor, top: &Range<usize>) -> Result<(), Error> {
        let mut ancestors = Vec::new();
        loop {
            let element = cursor.element();
            let Range { start, end } = element.range;
            if !(top.start <= start && start <= end && end <= top.end) {
                return Err(mismatch(format!(
                    "the tree covers bytes {top:?}, but has a `{}` at {start}..{end}",
                    cursor.kind_name()
                )));
            }
            let (entry, matters) = self.entry(cursor, element);
            let has_children = cursor.goto_first_child();
            if has_children || matters || ancestors.is_empty() {
                self.entries.push(entry);
            }
            if has_children {
                ancestors.push(self.entries.len() - 1);
                continue;
            }
            while let Some(&parent) = ancestors.last()
                && !cursor.goto_next_sibling()
            {
                cursor.goto_parent();
                self.entries[parent].end = self.entries.len() as At;
                ancestors.pop();
            }
            if ancestors.is_empty() {
                return Ok(());
            }
        }
    }

    /// The next entry, and whether a slot could take it. Most punctuation and comments are for none.
    #[inline]
    fn entry(&mut self, cursor: &impl Cursor, element: Element) -> (Entry, bool) {
        let at = self.entries.len() as At;
        let kind = remembered(&mut self.kind_by_id, element.kind, || {
            let name = cursor.kind_name().into_owned();
            let number = self.plan.kinds.number(&name);
            self.kinds.push(MetKind { name, number });
            (self.kinds.len() - 1) as u16
        });
        let field = element.field.map(|id| {
            let number = || {
                self.plan
                    .fields
                    .number(cursor.field_name().unwrap_or_default())
            };
            remembered(&mut self.field_by_id, id, number)
        });
        let met = &self.kinds[usize::from(kind)];
        if let Some(flaw) = element.flaw {
            let missing = (flaw == Flaw::Missing).then(|| met.name.clone());
            let range = element.range.clone();
            self.errors.push((at, SyntaxError { range, missing }));
        }
        let matters = (element.role == Role::Node && !element.is_extra)
            || met.number != 0
            || field.is_some_and(|number| number != 0)
            || element.flaw.is_some();
        let entry = Entry {
            symbol: Symbol::new(met.number, element.role),
            field,
            end: at + 1,
            role: element.role,
            is_extra: element.is_extra,
            flaw: element.flaw,
            kind: Some(kind),
            bytes: [element.range.start as u32, element.range.end as u32],
        };
        (entry, matters)
    }
}

#[inline]
fn remembered<T: Copy>(by_id: &mut Vec<Option<T>>, id: u16, find: impl FnOnce() -> T) -> T {
    let id = usize::from(id);
    if by_id.len() <= id {
        by_id.resize(id + 1, None);
    }
    *by_id[id].get_or_insert_with(find)
}
