//! The options of `#[ordered]`.

use proc_macro2::{Span, TokenStream};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, LitInt, Path, Result, Token, bracketed};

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

impl Options {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let (mut root, mut inherits, mut augment) = (None, None, None);
        let (mut budget, mut krate) = (None, None);
        let parser = syn::meta::parser(|option| {
            let word = option.path.require_ident()?.to_string();
            let is_repeated = match word.as_str() {
                "root" => root.replace(option.value()?.parse()?).is_some(),
                "inherits" => inherits.replace(list(option.value()?)?).is_some(),
                "augment" => augment.replace(list(option.value()?)?).is_some(),
                "budget" => {
                    let tries = option.value()?.parse::<LitInt>()?.base10_parse()?;
                    budget.replace(tries).is_some()
                }
                "crate" => {
                    let path = Path::parse_mod_style(option.value()?)?;
                    krate.replace(path).is_some()
                }
                _ => {
                    return Err(option.error(format!(
                        "unknown option `{word}`: `#[ordered]` takes `root`, `inherits`, \
                         `augment`, `budget` and `crate`"
                    )));
                }
            };
            match is_repeated {
                true => Err(option.error(format!("`{word}` is given twice; remove one"))),
                false => Ok(()),
            }
        });
        parser.parse2(tokens)?;
        let no_root = "name the type of the root, as in `#[ordered(root = Program)]`";
        Ok(Self {
            root: root.ok_or_else(|| Error::new(Span::call_site(), no_root))?,
            inherits: inherits.unwrap_or_default(),
            augment: augment.unwrap_or_default(),
            budget: budget.unwrap_or(DEFAULT_BUDGET),
            krate,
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
        let ((node, before), (other, after)) = both.map_err(|error: Error| {
            let message = "write a dependency as in `Body::types -> Body::promised`";
            Error::new(error.span(), message)
        })?;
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
