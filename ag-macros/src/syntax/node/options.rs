//! The markers of `#[derive(Node)]` and `#[derive(Token)]`, and their options.

use super::FieldKind;
use crate::errors::{Errors, list, nearest};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Expr, Ident, Meta, Path, Result, Token, Type};

/// `#[node(...)]`
#[derive(Default)]
pub struct NodeOptions {
    pub krate: Option<Path>,
    pub handle: Option<Ident>,
    pub view: Option<Ident>,
    /// Whether the handle is `Ord`.
    pub ord: bool,
    /// The types that are tokens or positions wherever they stand in this node's fields.
    pub declared: Vec<(Type, FieldKind)>,
}

/// `#[token(...)]` or `#[position(...)]`, on a field or on a type that derives `Token`.
#[derive(Default)]
pub struct TokenOptions {
    pub krate: Option<Path>,
    /// It holds nodes on purpose.
    pub opaque: bool,
    pub position: bool,
    pub same: Option<Expr>,
}

impl NodeOptions {
    pub fn read(&mut self, attribute: &Attribute, errors: &mut Errors) {
        const EXAMPLES: &[&str] = &[
            "crate = my_facade::ag_runtime",
            "handle = TypeHandle",
            "ord",
            "position = Span",
            "token = Operator",
            "view = TypeShape",
        ];
        if !matches!(attribute.meta, Meta::List(_)) {
            let message = "`#[node]` needs options, as in `#[node(handle = TypeHandle)]`";
            return errors.on(attribute, message);
        }
        read_each(attribute, EXAMPLES, errors, |word, input| {
            Ok(match word {
                "crate" => self.krate.replace(Path::parse_mod_style(input)?).is_none(),
                "handle" => self.handle.replace(input.parse()?).is_none(),
                "view" => self.view.replace(input.parse()?).is_none(),
                "ord" => !std::mem::replace(&mut self.ord, true),
                _ => {
                    let kind = match word {
                        "token" => FieldKind::Token,
                        _ => FieldKind::Position,
                    };
                    self.declared.push((input.parse()?, kind));
                    true
                }
            })
        });
    }
}

impl TokenOptions {
    pub const OF_A_FIELD: &[&str] = &["opaque", "same = Name::is_identical"];
    pub const OF_A_TYPE: &[&str] = &[
        "crate = my_facade::ag_runtime",
        "opaque",
        "position",
        "same = Name::is_identical",
    ];

    pub fn read(&mut self, attribute: &Attribute, examples: &[&str], errors: &mut Errors) {
        if matches!(attribute.meta, Meta::Path(_)) {
            return;
        }
        read_each(attribute, examples, errors, |word, input| {
            Ok(match word {
                "crate" => self.krate.replace(Path::parse_mod_style(input)?).is_none(),
                "same" => self.same.replace(input.parse()?).is_none(),
                "opaque" => !std::mem::replace(&mut self.opaque, true),
                _ => !std::mem::replace(&mut self.position, true),
            })
        });
    }
}

/// Goes through `word, word = value, ...`. There is an example for each word that is allowed.
/// `read` takes the value, if there is one, and says whether the option is new.
fn read_each(
    attribute: &Attribute,
    examples: &[&str],
    errors: &mut Errors,
    mut read: impl FnMut(&str, ParseStream<'_>) -> Result<bool>,
) {
    let words = Vec::from_iter(examples.iter().filter_map(|it| it.split(' ').next()));
    let one = |input: ParseStream<'_>, read: &mut dyn FnMut(&str) -> Result<bool>| {
        let written = Ident::parse_any(input)?;
        let word = written.to_string();
        let fail = |message: String| Err(Error::new(written.span(), message));
        let Some(known) = words.iter().position(|known| *known == word) else {
            return fail(match nearest(&word, words.iter().copied()) {
                Some(near) => format!("unknown option `{word}`; did you mean `{near}`?"),
                None => format!(
                    "unknown option `{word}`: this takes {}",
                    list(&words, "and")
                ),
            });
        };
        let example = examples[known];
        let has_equals = input.parse::<Option<Token![=]>>()?.is_some();
        let has_value = !(input.is_empty() || input.peek(Token![,]));
        if [has_equals, has_value] != [example != word; 2] {
            return fail(format!("write this option as in `{example}`"));
        }
        match read(&word)? {
            true => Ok(()),
            false => fail(format!("`{word}` is given twice; remove one")),
        }
    };
    errors.keep(attribute.parse_args_with(|input: ParseStream<'_>| {
        while !input.is_empty() {
            one(input, &mut |word| read(word, input))?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }));
}
