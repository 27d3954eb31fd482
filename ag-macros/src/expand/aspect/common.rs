//! The items that the methods of an aspect share.
//!
//! The compiler's time goes by the number of items, and a static costs as much as ten small
//! functions. So what methods have in common is written once, and the rest in rows of arrays.

use super::Expansion;
use crate::syntax::PassedOn;
use proc_macro2::{Literal, TokenStream};
use std::collections::HashMap;
use syn::{Attribute, Ident};

/// The time to check an array grows faster than its length.
const MOST_ROWS: usize = 64;

/// The purpose of an item, and a text that is equal for the methods that can share it.
type Key = (&'static str, String);

#[derive(Default)]
pub(super) struct Common {
    /// The number of the method that has added each item.
    firsts: HashMap<Key, usize>,
    tables: Vec<Table>,
    /// The place of the latest table for each key.
    latest: HashMap<Key, usize>,
}

/// A static array.
struct Table {
    first: usize,
    name: Ident,
    cfgs: Vec<Attribute>,
    row_type: TokenStream,
    rows: Vec<TokenStream>,
    /// The name and the type of a second array, with an attribute for each row.
    attributes: Option<(Ident, Ident)>,
}

/// A place in a table.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    table: usize,
    /// The number of the method in the table's first row.
    pub(super) first: usize,
    pub(super) index: usize,
}

impl Row {
    /// That of the method with this number, if it shares no table.
    pub(super) fn alone(number: usize) -> Self {
        Self {
            first: number,
            ..Self::default()
        }
    }

    pub(super) fn of(self, array: &Ident) -> TokenStream {
        let index = Literal::usize_unsuffixed(self.index);
        code!(#array[#index])
    }
}

impl Expansion<'_> {
    /// The name of an item that the methods with this `text` share, and whether this is the first
    /// of them, which must add it.
    pub(super) fn common_name(&mut self, purpose: &'static str, text: String) -> (Ident, bool) {
        let first = match self.may_share() {
            true => *(self.output.common.firsts.entry((purpose, text))).or_insert(self.number),
            false => self.number,
        };
        (self.name_in(first, purpose), first == self.number)
    }

    /// Adds a name for `ty`.
    pub(super) fn add_alias(&mut self, name: &Ident, ty: TokenStream) {
        self.add_item(code!(type #name = __ag::Static<fn(&'static ()) -> #ty>;));
    }

    /// The next row of the table of declarations for this `text`, or else of a table for it alone.
    pub(super) fn next_declaration(&mut self, text: Option<String>) -> Row {
        self.next_row("METHODS", text, |this| {
            let (name, row_type) = (this.name("METHODS"), this.name("Method"));
            let attributes = (this.name("ATTRIBUTES"), this.name("Attribute"));
            (name, code!(#row_type), Some(attributes))
        })
    }

    /// Adds a `Site` to a table of them, and gives a reference to it.
    pub(super) fn add_site_row(&mut self, site: TokenStream) -> TokenStream {
        let row = self.next_row("SITES", Some(String::new()), |this| {
            let name = this.name_in(this.output.common.tables.len(), "SITES");
            (name, code!(__ag::Site), None)
        });
        self.fill(row, site);
        let site = row.of(&self.output.common.tables[row.table].name);
        code!(&#site)
    }

    pub(super) fn fill(&mut self, row: Row, value: TokenStream) {
        self.output.common.tables[row.table].rows.push(value);
    }

    /// `describe` gives the name, the row type and the attributes of a new table.
    fn next_row(
        &mut self,
        purpose: &'static str,
        text: Option<String>,
        describe: impl FnOnce(&Self) -> (Ident, TokenStream, Option<(Ident, Ident)>),
    ) -> Row {
        let key = text.filter(|_| self.may_share()).map(|it| (purpose, it));
        let Common { tables, latest, .. } = &self.output.common;
        let latest = key.as_ref().and_then(|key| latest.get(key).copied());
        let table = latest.filter(|&it| tables[it].rows.len() < MOST_ROWS);
        let table = table.unwrap_or_else(|| {
            let (name, row_type, attributes) = describe(self);
            let common = &mut self.output.common;
            common.latest.extend(key.zip(Some(common.tables.len())));
            common.tables.push(Table {
                first: self.number,
                name,
                cfgs: self.method.attrs.cfgs.clone(),
                row_type,
                rows: Vec::new(),
                attributes,
            });
            common.tables.len() - 1
        });
        let Table { first, rows, .. } = &self.output.common.tables[table];
        Row {
            table,
            first: *first,
            index: rows.len(),
        }
    }

    fn may_share(&self) -> bool {
        let PassedOn { cfgs, lints, .. } = &self.method.attrs;
        cfgs.is_empty() && lints.is_empty()
    }
}

impl Common {
    pub(super) fn statics(&self) -> TokenStream {
        self.tables.iter().map(Table::statics).collect()
    }
}

impl Table {
    fn statics(&self) -> TokenStream {
        let Self {
            name,
            cfgs,
            row_type,
            rows,
            ..
        } = self;
        let len = rows.len();
        let attributes = self.attributes.as_ref().map(
            |(name, ty)| code!(#(#cfgs)* static #name: [#ty; #len] = [const { #ty::new() }; #len];),
        );
        code!(#(#cfgs)* static #name: [#row_type; #len] = [#(#rows),*]; #attributes)
    }
}
