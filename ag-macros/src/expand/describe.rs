//! What the runtime is told about the user's source, for messages and inspection.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{Attribute, Expr, Lit};

/// A `Place` for the token at `span`.
pub fn place(span: Span) -> TokenStream {
    let [file, line, column] = [
        quote_spanned!(span=> ::core::file!()),
        quote_spanned!(span=> ::core::line!()),
        quote_spanned!(span=> ::core::column!()),
    ];
    code!(__ag::Place { file: #file, line: #line, column: #column })
}

/// The text of doc comments.
pub fn doc(docs: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Str(text),
            ..
        }) => {
            let text = text.value();
            Some(text.strip_prefix(' ').unwrap_or(&text).to_owned())
        }
        _ => None,
    };
    docs.iter().filter_map(line).collect::<Vec<_>>().join("\n")
}

/// A type or a short expression as one would write it, without lifetimes.
pub fn text(tokens: impl ToTokens) -> String {
    let mut text = String::new();
    write(tokens.into_token_stream(), &mut text);
    text.replace("<>", "").replace("<, ", "<")
}

fn write(tokens: TokenStream, text: &mut String) {
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                text.push_str(open);
                write(group.stream(), text);
                text.push_str(close);
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '\'' => drop(tokens.next()),
                separator @ (',' | ';') => text.extend([separator, ' ']),
                other => text.push(other),
            },
            word => {
                if text.ends_with(|last: char| last.is_alphanumeric() || last == '_') {
                    text.push(' ');
                }
                text.push_str(&word.to_string());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn types_read_as_written() {
        let written = quote!(Result<(DeclRef<'t>, List<'t, X>), Box<dyn Fn(&'t [u8; 2])>>);
        let expected = "Result<(DeclRef, List<X>), Box<dyn Fn(&[u8; 2])>>";
        assert_eq!(super::text(written), expected);
    }
}
