//! Feeds the macros the project's own grammars, damaged at random. They must never panic.

use crate::errors::Errors;
use crate::syntax::{Aspect, Draft};
use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::fs;
use std::panic::catch_unwind;
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Attribute, Item, ItemEnum, ItemStruct, Meta};

type Macro = fn(TokenStream, TokenStream) -> TokenStream;

/// One call of a macro.
struct Sample {
    run: Macro,
    options: TokenStream,
    item: TokenStream,
}

#[derive(Default)]
struct Corpus(Vec<Sample>);

impl Corpus {
    fn read(&mut self, directory: &Path) {
        let entries = fs::read_dir(directory).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        for path in paths {
            if path.is_dir() {
                self.read(&path);
            } else if path.extension().is_some_and(|it| it == "rs")
                && let Ok(file) = syn::parse_file(&fs::read_to_string(&path).unwrap())
            {
                self.visit_file(&file);
            }
        }
    }

    fn add(&mut self, name: &str, run: Macro, attrs: &[Attribute], item: impl ToTokens) {
        let Some(place) = attrs.iter().position(|it| it.path().is_ident(name)) else {
            return;
        };
        let options = match &attrs[place].meta {
            Meta::List(list) => list.tokens.clone(),
            _ => TokenStream::new(),
        };
        // An attribute is two tokens, and a macro does not get its own.
        let item = item
            .into_token_stream()
            .into_iter()
            .skip(2 * (place + 1))
            .collect();
        self.0.push(Sample { run, options, item });
    }
}

impl Visit<'_> for Corpus {
    fn visit_item(&mut self, item: &Item) {
        let node: Macro = |_, item| super::node(item);
        let value_type: Macro = |_, item| super::value_type(item);
        if let Item::Struct(ItemStruct { attrs, .. }) | Item::Enum(ItemEnum { attrs, .. }) = item
            && quote!(#(#attrs)*).to_string().contains("FromSyntax")
        {
            self.add("derive", |_, item| crate::bridge::expand(item), attrs, item);
        }
        match item {
            Item::Struct(it) if it.generics.lifetimes().next().is_some() => {
                self.add("derive", node, &it.attrs, item);
                self.add("derive", value_type, &it.attrs, item);
            }
            Item::Enum(it) if it.generics.lifetimes().next().is_some() => {
                self.add("derive", node, &it.attrs, item);
                self.add("derive", value_type, &it.attrs, item);
            }
            Item::Struct(it) => self.add("derive", node, &it.attrs, item),
            Item::Enum(it) => self.add("derive", node, &it.attrs, item),
            Item::Impl(it) => self.add("aspect", super::aspect, &it.attrs, item),
            Item::Trait(it) => self.add("aspect", super::aspect, &it.attrs, item),
            Item::Mod(it) => self.add("ordered", crate::ordered::expand, &it.attrs, item),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        let stray: Macro = |_, item| super::stray_marker("inh", item);
        self.add("inh", stray, &method.attrs, method);
    }
}

/// All tokens and groups, at any depth.
fn flatten(tokens: TokenStream, all: &mut Vec<TokenTree>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            flatten(group.stream(), all);
        }
        all.push(token);
    }
}

/// Changes the `target`th token, counted as [`flatten`] does.
fn mutate(
    tokens: TokenStream,
    target: &mut isize,
    spares: &[TokenTree],
    rng: &mut Rng,
) -> TokenStream {
    let mut result = Vec::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &token {
            token = Group::new(
                group.delimiter(),
                mutate(group.stream(), target, spares, rng),
            )
            .into();
        }
        *target -= 1;
        if *target != -1 {
            result.push(token);
            continue;
        }
        let alike =
            |other: &&TokenTree| std::mem::discriminant(*other) == std::mem::discriminant(&token);
        let mut spare = std::iter::repeat_with(|| &spares[rng.usize(..spares.len())]);
        let (any, alike) = (spare.next().cloned(), spare.find(alike).cloned());
        match (rng.u8(..10), token) {
            (0, _) => {}
            (1, token) => result.extend([token.clone(), token]),
            (2, token) => result.insert(result.len().saturating_sub(1), token),
            (3, token) => result.extend(any.into_iter().chain([token])),
            (4, _) => result.extend(any),
            (5, TokenTree::Group(group)) => result.extend(group.stream()),
            (6, token) => result.push(Group::new(Delimiter::None, token.into()).into()),
            _ => result.extend(alike),
        }
    }
    result.into_iter().collect()
}

/// What only the editor gets of an aspect.
fn sketch(options: TokenStream, item: &TokenStream) -> syn::Result<TokenStream> {
    let aspects = Aspect::parse(options, item.clone(), &mut Errors::default())?;
    Ok(crate::expand::sketches(&aspects[0], &Draft::all_in(item)))
}

#[test]
fn damaged_input_gets_errors_and_no_panic() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests");
    let mut corpus = Corpus::default();
    corpus.read(&root.join("ui"));
    corpus.read(&root.join("strict"));
    let mut spares = Vec::new();
    flatten(
        quote!(r#type _ self Self crate super 'static 'a -1 1.5 "" 99999999999 ::<> [] () {}),
        &mut spares,
    );
    corpus
        .0
        .iter()
        .for_each(|it| flatten(it.item.clone(), &mut spares));

    let scale = std::env::var("AG_TEST_SCALE").map_or(1, |it| it.parse().unwrap());
    let (cases, mut refused) = (2000 * scale, 0);
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let sample = &corpus.0[rng.usize(..corpus.0.len())];
        let (mut options, mut item) = (sample.options.clone(), sample.item.clone());
        for _ in 0..rng.u8(1..4) {
            let mut all = Vec::new();
            flatten(quote!(#options #item), &mut all);
            let mut target = rng.isize(0..=all.len() as isize);
            options = mutate(options, &mut target, &spares, &mut rng);
            item = mutate(item, &mut target, &spares, &mut rng);
        }
        let (run, input) = (sample.run, (options.clone(), item.clone()));
        let Ok(output) = catch_unwind(move || run(input.0, input.1)) else {
            panic!("seed {seed}: #[({options})] {item}");
        };
        let input = (options.clone(), item.clone());
        let is_sketched = catch_unwind(move || sketch(input.0, &input.1)).is_ok();
        assert!(
            is_sketched,
            "seed {seed}, in the editor: #[({options})] {item}"
        );
        assert!(!output.is_empty(), "seed {seed}: nothing came of {item}");
        refused += u64::from(
            output
                .into_iter()
                .take(8)
                .any(|it| it.to_string() == "compile_error"),
        );
    }
    // Both the checks and the expansions were reached.
    assert!(
        (cases / 20..cases - cases / 20).contains(&refused),
        "{refused} of {cases} refused"
    );
}
