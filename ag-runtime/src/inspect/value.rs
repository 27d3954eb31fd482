//! A value of any type as text, with the nodes that it refers to.

use crate::eval::AnyRef;
use crate::eval::observe::Seen;
use crate::tree::mention::{Listener, Mention};
use crate::tree::{
    AnyId, Arity, FieldKind, Graft, NodeKey, Number, Store, Stored, TokenKind, without_modules,
};
use std::any::Any;
use std::fmt::{self, Debug, Write};
use std::ops::Range;

/// The value of a field or an attribute.
///
/// It displays as its `Debug` text, with nodes as messages name them. A value without `Debug`
/// displays as its type, in angle brackets.
#[derive(Clone, PartialEq, Eq)]
pub struct Value {
    pub(super) text: String,
    /// Each node, with the bytes of `text` that name it, which may be none.
    pub(super) links: Vec<(Range<usize>, AnyId)>,
    /// The value itself, if it is a string, or `Some` string.
    string: Option<String>,
}

/// Makes values.
#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub(super) store: &'a Store,
    /// A text is cut off after about this many bytes.
    pub(super) limit: usize,
    /// Gives what stands in a child's place.
    pub(super) child: &'a dyn Fn(NodeKey) -> NodeKey,
}

impl Value {
    /// The nodes that the value refers to, in the order of its text.
    ///
    /// They are found through `Debug`, so also inside your own types.
    pub fn references(&self) -> impl ExactSizeIterator<Item = AnyId> {
        self.links.iter().map(|&(_, id)| id)
    }

    /// The text, but a string without its quotes.
    pub(super) fn unquoted(&self) -> &str {
        self.string.as_ref().unwrap_or(&self.text)
    }

    pub(super) fn word(text: String) -> Self {
        let (links, string) = (Vec::new(), None);
        Self {
            text,
            links,
            string,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

impl Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl Printer<'_> {
    /// Gives `print` a printer for the tree of `node`, which shows children after rewrites.
    pub(super) fn near(
        node: AnyRef<'_>,
        limit: usize,
        print: impl FnOnce(Printer<'_>) -> Value,
    ) -> Value {
        print(Printer {
            store: node.store(),
            limit,
            child: &|key| node.with(key).rewritten().key,
        })
    }

    /// The value of an attribute.
    pub(super) fn value(self, seen: Seen<'_>) -> Value {
        match (seen.value.downcast_ref(), seen.debug) {
            (Some(&Graft::NONE), _) => Value::word("unchanged".into()),
            (Some(&graft), _) => self.print(&Shown(self, self.store.grafts.get(graft).top()), &()),
            (None, Some(debug)) => self.print(debug, seen.value),
            (None, None) => Value::word(format!("<{}>", without_modules(seen.type_name))),
        }
    }

    pub(super) fn field(self, node: NodeKey, number: u16) -> Value {
        let info = &self.store.node_type(node).schema.fields[usize::from(number)];
        let field = (self.store.row(node).field(number)).expect("the field is of this variant");
        match (info.kind, field.token()) {
            (FieldKind::Token(abilities) | FieldKind::Position(abilities), Some(token)) => self
                .value(Seen {
                    value: token,
                    debug: abilities.show.map(|show| show(token)),
                    type_name: info.type_name,
                }),
            _ => {
                let text = field.text().or_else(|| {
                    let is_optional = field.arity() == Arity::Optional;
                    field.item(0).filter(|_| is_optional)?.text()
                });
                self.print(&Shown(self, field), &text.map(str::to_owned))
            }
        }
    }

    pub(super) fn print(self, debug: &dyn Debug, value: &dyn Any) -> Value {
        let mut draft = Draft {
            text: String::new(),
            limit: self.limit,
            listener: Listener::start(),
            mentions: Vec::new(),
        };
        let is_whole = write!(draft, "{debug:?}").is_ok();
        let mut printed = self.link(&draft);
        if is_whole {
            printed.string = as_string(value).map(str::to_owned);
        } else {
            printed.text.push('…');
        }
        printed
    }

    /// Puts the description of each node of this tree in the place of its id.
    fn link(self, draft: &Draft) -> Value {
        let (mut value, mut copied) = (Value::word(String::new()), 0);
        for &(earliest, (id, type_name)) in &draft.mentions {
            let Some(node) = self.store.find(id) else {
                continue;
            };
            let type_name = type_name.map_or_else(|| format!("Node{}", node.kind()), str::to_owned);
            let written = format!("{type_name}{}", Number(node.index()));
            // An id is further on than it was heard if the user's `Debug` builds a string first.
            let from = earliest.max(copied);
            let mut start = value.text.len();
            if let Some(distance) = draft.text[from..].find(&written) {
                value.text += &draft.text[copied..from + distance];
                start = value.text.len();
                value.text += &self.store.describe(node);
                copied = from + distance + written.len();
            }
            value.links.push((start..value.text.len(), id));
        }
        value.text += &draft.text[copied..];
        value
    }
}

/// Fails at its limit, which stops the `Debug` of a huge value early.
struct Draft {
    text: String,
    limit: usize,
    listener: Listener,
    /// Each with the length of the text when it was heard.
    mentions: Vec<(usize, Mention)>,
}

impl Write for Draft {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let (length, heard) = (self.text.len(), self.listener.take());
        (self.mentions).extend(heard.into_iter().map(|mention| (length, mention)));
        let end = piece.floor_char_boundary(self.limit - length);
        self.text += &piece[..end];
        (end == piece.len()).then_some(()).ok_or(fmt::Error)
    }
}

/// Scalars, tokens and children, in any containers.
struct Shown<'a>(Printer<'a>, &'a dyn Stored);

impl Debug for Shown<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(printer, field) = *self;
        let mut items = field.items().map(|item| Shown(printer, item));
        match (field.arity(), field.as_child()) {
            (Arity::Optional, _) => items.next().fmt(formatter),
            // Not `entries`, which would go through a long list after the writer has failed.
            (Arity::Many | Arity::Array | Arity::Tuple, _) => {
                let is_list = field.arity().is_list();
                formatter.write_char(if is_list { '[' } else { '(' })?;
                for (index, item) in items.enumerate() {
                    write!(formatter, "{}{item:?}", if index > 0 { ", " } else { "" })?;
                }
                formatter.write_char(if is_list { ']' } else { ')' })
            }
            (_, Some(child)) => printer.store.id((printer.child)(child)).fmt(formatter),
            (_, None) => as_data(field).unwrap_or(&"_").fmt(formatter),
        }
    }
}

/// A scalar, or a token that is a part of a field.
fn as_data(part: &dyn Stored) -> Option<&dyn Debug> {
    match part.token_kind() {
        Some(TokenKind::Token(token) | TokenKind::Position(token)) => {
            Some(token.show?(part.token()?))
        }
        _ => part.scalar(),
    }
}

fn as_string(value: &dyn Any) -> Option<&str> {
    fn of<S: AsRef<str> + 'static>(value: &dyn Any) -> Option<&str> {
        let optional = || value.downcast_ref::<Option<S>>()?.as_ref();
        Some(value.downcast_ref::<S>().or_else(optional)?.as_ref())
    }
    (of::<String>(value).or_else(|| of::<&str>(value))).or_else(|| of::<Box<str>>(value))
}
