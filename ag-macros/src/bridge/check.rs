//! The mistakes that show without knowing types or the grammar.

use super::model::{Case, Declaration, Field};
use crate::errors::Errors;
use quote::ToTokens;
use std::collections::HashMap;
use syn::Member;

/// The runtime keeps a set of fields in one word.
const MOST_FIELDS: usize = 64;

const SELECTORS: &[&str] = &["field", "in", "after", "kind", "token"];

pub fn declaration(declaration: &Declaration, errors: &mut Errors) {
    owns_its_text(declaration, errors);
    if declaration.cases.is_empty() {
        let message = match declaration.skipped.is_empty() {
            true => "an enum without variants stands for no kind; add one",
            false => "each variant has `skip`, so this stands for no kind; remove the derive",
        };
        errors.on(&declaration.ident, message);
    }
    for case in &declaration.skipped {
        skip_stands_alone(case, errors);
    }
    each_kind_has_one_variant(declaration, errors);
    for case in &declaration.cases {
        stands_for_something(declaration, case, errors);
        if let Some(field) = case.slots().nth(MOST_FIELDS) {
            let message = format!(
                "at most {MOST_FIELDS} fields can be loaded; declare a node for some of them"
            );
            errors.at(field.span(), message);
        }
        for field in &case.fields {
            bare_field_has_a_name(field, errors);
            default_stands_alone(field, errors);
        }
    }
}

fn owns_its_text(declaration: &Declaration, errors: &mut Errors) {
    if let Some(lifetime) = declaration.generics.lifetimes().next() {
        let message = "a type that is loaded from a parser's tree owns its text; \
                       remove the lifetime, and use `String` or `Box<str>`";
        errors.on(lifetime, message);
    }
}

fn each_kind_has_one_variant(declaration: &Declaration, errors: &mut Errors) {
    let mut owners = HashMap::new();
    for case in &declaration.cases {
        let options = &case.options;
        let kinds = options
            .kinds
            .iter()
            .map(|it| ("kind = ", it.to_token_stream()));
        let tokens = options
            .tokens
            .iter()
            .map(|it| ("token = ", it.to_token_stream()));
        let flags = ["other", "missing"]
            .into_iter()
            .filter_map(|it| options.written.word(it));
        for (word, name) in kinds
            .chain(tokens)
            .chain(flags.map(|it| ("", it.to_token_stream())))
        {
            let option = format!("{word}{}", name.to_string().replace(" :: ", "::"));
            if let Some(first) = owners.insert(option.clone(), declaration.ident_of(case)) {
                errors.on(
                    name,
                    format!("`{first}` has `{option}` already; remove one"),
                );
            }
        }
    }
}

fn stands_for_something(declaration: &Declaration, case: &Case, errors: &mut Errors) {
    if case.options.written.garbled
        || case
            .options
            .written
            .any_of(&["kind", "token", "other", "missing"])
            .is_some()
    {
        return;
    }
    let ident = declaration.ident_of(case);
    let cure = r#"give it `#[syntax(kind = "...")]`, or `#[syntax(token = "...")]` for a token"#;
    if let Some(selector) = case
        .slots()
        .find_map(|it| it.options.written.any_of(SELECTORS))
    {
        let message =
            format!("`{ident}` stands for no kind, so `{selector}` has no node to look in; {cure}");
        errors.on(ident, message);
    } else if case.slots().all(|it| it.options.with.is_some()) {
        errors.on(ident, format!("`{ident}` stands for no kind; {cure}"));
    }
}

fn bare_field_has_a_name(field: &Field, errors: &mut Errors) {
    let options = &field.options;
    if let Some(word) = options.written.word("field")
        && let Member::Unnamed(_) = field.member
        && options.field.is_none()
        && !options.written.garbled
    {
        errors.on(
            word,
            r#"this field has no name of its own; write `field = "name"`"#,
        );
    }
}

fn default_stands_alone(field: &Field, errors: &mut Errors) {
    let mut others = field
        .options
        .written
        .words
        .iter()
        .filter(|it| *it != "default");
    if let Some(other) = others.next().filter(|_| field.is_default()) {
        let message =
            format!("a field with `default` is not loaded, so `{other}` does nothing; remove one");
        errors.on(other, message);
    }
}

fn skip_stands_alone(case: &Case, errors: &mut Errors) {
    let of_fields = case.fields.iter().map(|field| &field.options);
    let mut words = (of_fields.chain([&case.options])).flat_map(|it| &it.written.words);
    if let Some(other) = words.find(|it| *it != "skip") {
        let message =
            format!("a variant with `skip` is not loaded, so `{other}` does nothing; remove one");
        errors.on(other, message);
    }
}
