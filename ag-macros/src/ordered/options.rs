//! The options of `#[ordered]`.

use crate::errors::Errors;
use crate::options::{Site, Vocabulary, parse_with};
use darling::FromMeta;
use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, Path, Result, Token, bracketed};

/// How many augmenting dependencies the search may try, unless `budget` says otherwise.
const DEFAULT_BUDGET: usize = 1000;

pub struct Options {
    pub root: Ident,
    /// The inherited attributes that the root takes from a larger tree.
    pub inherits: Vec<Ident>,
    pub augment: Vec<Augmenting>,
    pub budget: usize,
    pub krate: Option<Path>,
}

/// `Node::before -> Node::after`
pub struct Augmenting {
    pub node: Ident,
    pub before: Ident,
    pub after: Ident,
}

/// [`Options`] as they are written.
#[derive(Default, FromMeta)]
#[darling(default)]
struct Given {
    root: Option<Ident>,
    #[darling(with = |it| parse_with(it, list))]
    inherits: Vec<Ident>,
    #[darling(with = |it| parse_with(it, list))]
    augment: Vec<Augmenting>,
    budget: Option<usize>,
    #[darling(rename = "crate")]
    krate: Option<Path>,
}

impl Vocabulary for Given {
    const EXAMPLES: &[&str] = &[
        "augment = [Body::types -> Body::promised]",
        "budget = 1000",
        "crate = my_facade::ag_runtime",
        "inherits = [depth]",
        "root = Program",
    ];
}

impl Options {
    /// `None` after a mistake, which has then been reported.
    pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Option<Self> {
        let site = Site {
            name: "`#[ordered]`",
            words: &["root", "inherits", "augment", "budget", "crate"],
        };
        let (given, written) = site.read::<Given>([tokens], errors);
        if written.garbled {
            return None;
        }
        let no_root = "name the type of the root, as in `#[ordered(root = Program)]`";
        let root = (given.root).ok_or_else(|| Error::new(Span::call_site(), no_root));
        Some(Self {
            root: errors.keep(root)?,
            inherits: given.inherits,
            augment: given.augment,
            budget: given.budget.unwrap_or(DEFAULT_BUDGET),
            krate: given.krate,
        })
    }
}

impl Parse for Augmenting {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let attribute = || {
            let node: Ident = input.parse()?;
            input.parse::<Token![::]>()?;
            Ok((node, input.parse::<Ident>()?))
        };
        let both = attribute().and_then(|first| {
            input.parse::<Token![->]>()?;
            Ok((first, attribute()?))
        });
        let ((node, before), (other, after)) =
            both.map_err(|error: Error| Error::new(error.span(), "expected a dependency"))?;
        if node != other {
            let message = format!("both attributes must belong to one node type, here `{node}`");
            return Err(Error::new(other.span(), message));
        }
        Ok(Self {
            node,
            before,
            after,
        })
    }
}

fn list<T: Parse>(input: ParseStream<'_>) -> Result<Vec<T>> {
    let content;
    bracketed!(content in input);
    let items = Punctuated::<T, Token![,]>::parse_terminated(&content)?;
    Ok(items.into_iter().collect())
}
