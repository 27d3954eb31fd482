//! The markers of `#[derive(Node)]` and `#[derive(Token)]`, and their options.

use super::FieldKind;
use crate::errors::Errors;
use crate::options::{Site, Vocabulary, parsed};
use darling::FromMeta;
use proc_macro2::TokenStream;
use syn::{Attribute, Expr, Ident, Meta, Path, Type};

/// `#[node(...)]`
#[derive(Default, FromMeta)]
#[darling(default)]
pub struct NodeOptions {
    #[darling(rename = "crate")]
    pub krate: Option<Path>,
    pub handle: Option<Ident>,
    pub view: Option<Ident>,
    /// Whether the handle is `Ord`.
    pub ord: bool,
    #[darling(multiple)]
    token: Vec<Type>,
    #[darling(multiple)]
    position: Vec<Type>,
    /// The types that are tokens or positions wherever they stand in this node's fields.
    #[darling(skip)]
    pub declared: Vec<(Type, FieldKind)>,
}

/// `#[token(...)]` or `#[position(...)]`, on a field or on a type that derives `Token`.
#[derive(Default, FromMeta)]
#[darling(default)]
pub struct TokenOptions {
    #[darling(rename = "crate")]
    pub krate: Option<Path>,
    /// It holds nodes on purpose.
    pub opaque: bool,
    pub position: bool,
    #[darling(with = parsed)]
    pub same: Option<Expr>,
}

impl Vocabulary for NodeOptions {
    const EXAMPLES: &[&str] = &[
        "crate = my_facade::ag_runtime",
        "handle = TypeHandle",
        "ord",
        "position = Span",
        "token = Operator",
        "view = TypeShape",
    ];

    fn if_repeated(word: &str) -> Option<String> {
        (!matches!(word, "token" | "position")).then(|| "remove one".into())
    }
}

impl Vocabulary for TokenOptions {
    const EXAMPLES: &[&str] = &[
        "crate = my_facade::ag_runtime",
        "opaque",
        "position",
        "same = Name::is_identical",
    ];
}

impl NodeOptions {
    pub fn read<'a>(attributes: impl Iterator<Item = &'a Attribute>, errors: &mut Errors) -> Self {
        let mut lists = Vec::new();
        for attribute in attributes {
            match &attribute.meta {
                Meta::List(list) => lists.push(list.tokens.clone()),
                _ => errors.on(
                    attribute,
                    "`#[node]` needs options, as in `#[node(handle = TypeHandle)]`",
                ),
            }
        }
        let site = Site {
            name: "`#[node]`",
            words: &["handle", "view", "token", "position", "ord", "crate"],
        };
        let (mut options, _) = site.read::<Self>(lists, errors);
        let tokens = options.token.drain(..).map(|ty| (ty, FieldKind::Token));
        let positions = (options.position.drain(..)).map(|ty| (ty, FieldKind::Position));
        options.declared = tokens.chain(positions).collect();
        options
    }
}

impl TokenOptions {
    pub const OF_A_FIELD: Site<'_> = Site {
        name: "on a field, this marker",
        words: &["opaque", "same"],
    };
    pub const OF_A_TYPE: Site<'_> = Site {
        name: "`#[token]`",
        words: &["position", "same", "opaque", "crate"],
    };

    pub fn read<'a>(
        attributes: impl IntoIterator<Item = &'a Attribute>,
        site: Site<'_>,
        errors: &mut Errors,
    ) -> Self {
        let lists = attributes.into_iter().filter_map(|it| match &it.meta {
            Meta::Path(_) => None,
            meta => Some(errors.keep(meta.require_list())?.tokens.clone()),
        });
        let lists: Vec<TokenStream> = lists.collect();
        site.read(lists, errors).0
    }
}

/// Whether a field has our `#[list]`. Another derive may have a marker of that name, and a program
/// from before ours must keep compiling. So one that would make no sense to us is left alone.
pub fn is_marked_as_list(attributes: &[Attribute]) -> bool {
    let has = |name| attributes.iter().any(|it| it.path().is_ident(name));
    let is_ours = |it: &Attribute| matches!(&it.meta, Meta::Path(path) if path.is_ident("list"));
    attributes.iter().any(is_ours) && !has("token") && !has("position")
}
