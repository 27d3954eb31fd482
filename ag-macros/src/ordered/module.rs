//! Finds the nodes and aspects in the module under `#[ordered]`.
//!
//! The module is emitted as it was written, so `#[derive(Node)]` and `#[aspect]` expand as ever and
//! report their own mistakes.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, ItemImpl, ItemUse, Meta, Path, Result, Token};

use crate::check;
use crate::errors::Errors;
use crate::syntax::{Aspect, Function, Node};

pub struct Module {
    /// All before the braces.
    header: TokenStream,
    pub body: Group,
    pub nodes: Vec<Node>,
    pub aspects: Vec<Aspect>,
    /// The other items that equations can lead to.
    pub functions: Vec<Function>,
    pub impls: Vec<ItemImpl>,
    pub imports: Vec<ItemUse>,
    /// The names of its structs and enums.
    pub types: Vec<Ident>,
    /// Whether a node or an aspect has a mistake, which its own macro reports.
    pub is_faulty: bool,
}

/// An item, taken apart no further than is needed to see what it is.
struct Item {
    attrs: Vec<Attribute>,
    is_module: bool,
    tokens: Vec<TokenTree>,
}

impl Module {
    /// It fails only if `item` is no inline module.
    pub fn parse(item: TokenStream, errors: &mut Errors) -> Result<Self> {
        let mut header: Vec<_> = item.clone().into_iter().collect();
        let is_module = items(item).iter().any(|item| item.is_module);
        let (true, Some(TokenTree::Group(body))) = (is_module, header.pop()) else {
            let message = "`#[ordered]` goes on an inline module: `mod name { ... }`";
            return Err(Error::new(proc_macro2::Span::call_site(), message));
        };
        let mut module = Self {
            header: header.into_iter().collect(),
            nodes: Vec::new(),
            aspects: Vec::new(),
            functions: Vec::new(),
            impls: Vec::new(),
            imports: Vec::new(),
            types: Vec::new(),
            is_faulty: false,
            body,
        };
        let mut theirs = Errors::default();
        for item in items(module.body.stream()) {
            module.add(&item, &mut theirs, errors);
        }
        module.is_faulty = theirs.count() > 0;
        module.nothing_is_conditional(errors);
        Ok(module)
    }

    /// The module, with `items` added at its end.
    pub fn with(&self, items: TokenStream) -> TokenStream {
        let (header, written) = (&self.header, self.body.stream());
        let mut body = Group::new(Delimiter::Brace, quote!(#written #items));
        body.set_span(self.body.span());
        quote!(#header #body)
    }

    fn add(&mut self, item: &Item, theirs: &mut Errors, errors: &mut Errors) {
        if let Some(marker) = item.aspect_marker() {
            let arguments = match &marker.meta {
                Meta::List(list) => list.tokens.clone(),
                _ => TokenStream::new(),
            };
            let aspects = Aspect::parse(arguments, item.to_token_stream(), theirs);
            let aspects = theirs.keep(aspects).unwrap_or_default();
            self.aspects.extend(check::aspects(aspects, theirs));
        } else if item.derives_node() {
            let node = syn::parse2(item.to_token_stream()).and_then(|it| Node::parse(it, theirs));
            let node = theirs.keep(node).filter(|node| check::node(node, theirs));
            self.nodes.extend(node);
        } else if let Some(marker) = item.nested_marker() {
            let message = "`#[ordered]` does not look into nested modules; \
                           move this item up into the ordered module, or out of it";
            errors.on(marker, message);
        } else {
            self.add_plain(item);
        }
    }

    /// What cannot be parsed is left for the compiler to report.
    fn add_plain(&mut self, item: &Item) {
        let mut words = item.tokens.iter().filter_map(|token| match token {
            TokenTree::Ident(word) => Some(word),
            _ => None,
        });
        while let Some(word) = words.next() {
            match word.to_string().as_str() {
                "fn" => self.functions.extend(syn::parse2(item.to_token_stream())),
                "impl" => self.impls.extend(syn::parse2(item.to_token_stream())),
                // One that ends in braces was cut before its `;`.
                "use" => {
                    let tokens = item.tokens.iter().filter(|it| it.to_string() != ";");
                    self.imports.extend(syn::parse2(quote!(#(#tokens)*;)));
                }
                "struct" | "enum" => self.types.extend(words.next().cloned()),
                _ => continue,
            }
            break;
        }
    }

    /// An attribute macro sees its input before `#[cfg]` is applied.
    fn nothing_is_conditional(&self, errors: &mut Errors) {
        let nodes = self.nodes.iter().flat_map(|node| {
            let variants = node.variants.iter().flat_map(|variant| {
                let fields = variant.fields.iter().map(|field| &field.attrs);
                fields.chain([&variant.attrs])
            });
            variants.chain([&node.attrs])
        });
        let aspects = self.aspects.iter().flat_map(|aspect| {
            let methods = aspect.methods().map(|method| &method.attrs);
            methods.chain([&aspect.attrs])
        });
        for cfg in nodes.chain(aspects).flat_map(|attrs| &attrs.cfgs) {
            let message = "a schedule cannot depend on `#[cfg]`; put it on the whole module, \
                           or move this out of the module";
            errors.on(cfg, message);
        }
    }
}

impl Item {
    fn aspect_marker(&self) -> Option<&Attribute> {
        (self.attrs.iter()).find(|attribute| ends_with(attribute.path(), "aspect"))
    }

    fn node_marker(&self) -> Option<&Attribute> {
        self.attrs.iter().find(|attribute| {
            let paths = Punctuated::<Path, Token![,]>::parse_terminated;
            attribute.path().is_ident("derive")
                && (attribute.parse_args_with(paths))
                    .is_ok_and(|paths| paths.iter().any(|path| ends_with(path, "Node")))
        })
    }

    fn derives_node(&self) -> bool {
        self.node_marker().is_some()
    }

    /// If this is a module, the marker of the first node or aspect in it.
    fn nested_marker(&self) -> Option<Attribute> {
        let (true, Some(TokenTree::Group(body))) = (self.is_module, self.tokens.last()) else {
            return None;
        };
        items(body.stream()).iter().find_map(|item| {
            let own = item.aspect_marker().or(item.node_marker()).cloned();
            own.or_else(|| item.nested_marker())
        })
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.attrs.iter().map(ToTokens::to_token_stream));
        tokens.extend(self.tokens.iter().cloned());
    }
}

/// Cuts after each `;` and each pair of braces. That may split a constant, but no node or aspect,
/// and it leaves half-written bodies alone. A `syn` parser would first copy all that is in them.
fn items(tokens: TokenStream) -> Vec<Item> {
    let attributes = |input: ParseStream<'_>| {
        input.call(Attribute::parse_inner)?;
        input.call(Attribute::parse_outer)
    };
    let tokens = ungrouped(tokens);
    let item = |tokens: &[TokenTree]| {
        let (attrs, tokens) =
            tokens.split_at(tokens.iter().take_while(|it| is_of_attribute(it)).count());
        Item {
            // The rest of a constant that was split may only look like attributes.
            attrs: (attributes.parse2(attrs.iter().cloned().collect())).unwrap_or_default(),
            is_module: (tokens.iter()).any(|it| matches!(it, TokenTree::Ident(it) if it == "mod")),
            tokens: tokens.to_vec(),
        }
    };
    tokens.split_inclusive(ends_item).map(item).collect()
}

/// Without the invisible brackets around an `$item` of a `macro_rules!`.
fn ungrouped(tokens: TokenStream) -> Vec<TokenTree> {
    let mut all = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::None && all.last().is_none_or(ends_item) =>
            {
                all.extend(ungrouped(group.stream()));
            }
            _ => all.push(token),
        }
    }
    all
}

fn is_of_attribute(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '#' | '!'),
        TokenTree::Group(group) => group.delimiter() == Delimiter::Bracket,
        _ => false,
    }
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ';',
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => false,
    }
}

fn ends_with(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}
