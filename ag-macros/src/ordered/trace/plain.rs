//! Parses plain code, such as `match self.view() { View::Add { left, .. } => left.ty(), ... }`.
//!
//! That is most of a large grammar. Cargo does not optimize macros by default, and then `syn`, which
//! looks for every kind of expression in turn, takes five times as long. The result is the same.

use proc_macro2::{Delimiter, Group, Spacing, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::token::{Brace, Bracket, Paren};
use syn::{Arm, Block, Expr, Lit, Member, Pat, Path, Stmt, Token};

use TokenTree::{Group as Grouped, Ident as Word, Literal, Punct};

/// The words that are no names, and yet can stand where one does in plain code.
const KEYWORDS: [&str; 7] = [
    "_", "become", "break", "continue", "false", "return", "true",
];

/// What is left to read.
type Input<'a, 'b> = &'a mut &'b [TokenTree];

/// `None` if it is neither a plain expression nor a `match` on one.
pub fn block(braces: &Group) -> Option<Block> {
    let tokens = Vec::from_iter(braces.stream());
    let whole = match &tokens[..] {
        [Word(word), scrutinee @ .., Grouped(body)]
            if body.delimiter() == Delimiter::Brace && word == "match" =>
        {
            Expr::Match(syn::ExprMatch {
                attrs: Vec::new(),
                match_token: Token![match](word.span()),
                expr: Box::new(all_of(scrutinee)?),
                brace_token: Brace(body.delim_span()),
                arms: arms(body)?,
            })
        }
        tokens => all_of(tokens)?,
    };
    Some(Block {
        brace_token: Brace(braces.delim_span()),
        stmts: vec![Stmt::Expr(whole, None)],
    })
}

fn all_of(mut tokens: &[TokenTree]) -> Option<Expr> {
    expr(&mut tokens).filter(|_| tokens.is_empty())
}

/// From the first arm that is not plain, `syn` reads on.
fn arms(braces: &Group) -> Option<Vec<Arm>> {
    let (tokens, mut arms) = (Vec::from_iter(braces.stream()), Vec::new());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let mut after = rest;
        let Some(arm) = arm(&mut after) else {
            let others = |input: ParseStream<'_>| {
                while !input.is_empty() {
                    arms.push(input.parse()?);
                }
                Ok(arms)
            };
            return others.parse2(rest.iter().cloned().collect()).ok();
        };
        arms.push(arm);
        rest = after;
    }
    Some(arms)
}

fn arm(input: Input<'_, '_>) -> Option<Arm> {
    let (pat, arrow) = (pattern(input)?, pair(input, '=', '>')?);
    let (body, comma) = (Box::new(expr(input)?), sign(input, ','));
    (comma.is_some() || input.is_empty()).then(|| Arm {
        attrs: Vec::new(),
        pat,
        fat_arrow_token: Token![=>](arrow),
        body,
        comma: comma.map(Token![,]),
    })
}

fn pattern(input: Input<'_, '_>) -> Option<Pat> {
    let (attrs, qself) = (Vec::new(), None);
    if let Some(dots) = pair(input, '.', '.') {
        let dot2_token = Token![..](dots);
        return Some(Pat::Rest(syn::PatRest { attrs, dot2_token }));
    }
    if let [Word(word), rest @ ..] = input
        && word == "_"
    {
        let underscore_token = Token![_](word.span());
        *input = rest;
        return Some(Pat::Wild(syn::PatWild {
            attrs,
            underscore_token,
        }));
    }
    let mut path = path(input)?;
    if let Some(group) = group(input, Delimiter::Parenthesis) {
        let (paren_token, elems) = (Paren(group.delim_span()), list(group, pattern)?);
        return Some(Pat::TupleStruct(syn::PatTupleStruct {
            attrs,
            qself,
            path,
            paren_token,
            elems,
        }));
    }
    if let Some(group) = group(input, Delimiter::Brace) {
        return fields(path, group);
    }
    if path.segments.len() > 1 {
        return Some(Pat::Path(syn::ExprPath { attrs, qself, path }));
    }
    let ident = path.segments.pop()?.ident;
    let (by_ref, mutability, subpat) = (None, None, None);
    Some(Pat::Ident(syn::PatIdent {
        attrs,
        by_ref,
        mutability,
        ident,
        subpat,
    }))
}

/// `path { one, other, .. }`
fn fields(path: Path, braces: &Group) -> Option<Pat> {
    let (mut fields, mut rest) = (Punctuated::new(), None);
    for part in list(braces, pattern)?.into_pairs() {
        match part.into_tuple() {
            _ if rest.is_some() => return None,
            (Pat::Rest(dots), None) => rest = Some(dots),
            (Pat::Ident(name), comma) => {
                fields.push_value(syn::FieldPat {
                    attrs: Vec::new(),
                    member: Member::Named(name.ident.clone()),
                    colon_token: None,
                    pat: Box::new(Pat::Ident(name)),
                });
                comma.into_iter().for_each(|it| fields.push_punct(it));
            }
            _ => return None,
        }
    }
    let (attrs, qself, brace_token) = (Vec::new(), None, Brace(braces.delim_span()));
    Some(Pat::Struct(syn::PatStruct {
        attrs,
        qself,
        path,
        brace_token,
        fields,
        rest,
    }))
}

fn expr(input: Input<'_, '_>) -> Option<Expr> {
    if let Some(and) = sign(input, '&') {
        return Some(Expr::Reference(syn::ExprReference {
            attrs: Vec::new(),
            and_token: Token![&](and),
            mutability: None,
            expr: Box::new(expr(input)?),
        }));
    }
    let mut whole = operand(input)?;
    while let [Punct(dot), Word(method), Grouped(arguments), rest @ ..] = *input
        && dot.as_char() == '.'
        && arguments.delimiter() == Delimiter::Parenthesis
    {
        whole = Expr::MethodCall(syn::ExprMethodCall {
            attrs: Vec::new(),
            receiver: Box::new(whole),
            dot_token: Token![.](dot.span()),
            method: method.clone(),
            turbofish: None,
            paren_token: Paren(arguments.delim_span()),
            args: list(arguments, expr)?,
        });
        *input = rest;
    }
    Some(whole)
}

fn operand(input: Input<'_, '_>) -> Option<Expr> {
    let (attrs, qself) = (Vec::new(), None);
    if let [Literal(literal), rest @ ..] = *input {
        *input = rest;
        let lit = Lit::new(literal.clone());
        return Some(Expr::Lit(syn::ExprLit { attrs, lit }));
    }
    if let Some(group) = group(input, Delimiter::Bracket) {
        let (bracket_token, elems) = (Bracket(group.delim_span()), list(group, expr)?);
        return Some(Expr::Array(syn::ExprArray {
            attrs,
            bracket_token,
            elems,
        }));
    }
    let path = path(input)?;
    let path = Expr::Path(syn::ExprPath { attrs, qself, path });
    let Some(arguments) = group(input, Delimiter::Parenthesis) else {
        return Some(path);
    };
    Some(Expr::Call(syn::ExprCall {
        attrs: Vec::new(),
        func: Box::new(path),
        paren_token: Paren(arguments.delim_span()),
        args: list(arguments, expr)?,
    }))
}

fn path(input: Input<'_, '_>) -> Option<Path> {
    let mut segments = Punctuated::new();
    while let [Word(word), rest @ ..] = *input
        && !KEYWORDS.contains(&word.to_string().as_str())
    {
        *input = rest;
        segments.push_value(word.clone().into());
        let Some(colons) = pair(input, ':', ':') else {
            let leading_colon = None;
            return Some(Path {
                leading_colon,
                segments,
            });
        };
        segments.push_punct(Token![::](colons));
    }
    None
}

fn list<T>(
    group: &Group,
    item: fn(Input<'_, '_>) -> Option<T>,
) -> Option<Punctuated<T, Token![,]>> {
    let (tokens, mut items) = (group.stream(), Punctuated::new());
    if tokens.is_empty() {
        return Some(items);
    }
    let tokens = Vec::from_iter(tokens);
    let input = &mut &tokens[..];
    while !input.is_empty() {
        items.push_value(item(input)?);
        if !input.is_empty() {
            items.push_punct(Token![,](sign(input, ',')?));
        }
    }
    Some(items)
}

fn group<'b>(input: Input<'_, 'b>, delimiter: Delimiter) -> Option<&'b Group> {
    match *input {
        [Grouped(group), rest @ ..] if group.delimiter() == delimiter => {
            *input = rest;
            Some(group)
        }
        _ => None,
    }
}

fn sign(input: Input<'_, '_>, sign: char) -> Option<proc_macro2::Span> {
    match *input {
        [Punct(punct), rest @ ..] if punct.as_char() == sign => {
            *input = rest;
            Some(punct.span())
        }
        _ => None,
    }
}

fn pair(input: Input<'_, '_>, first: char, second: char) -> Option<[proc_macro2::Span; 2]> {
    match *input {
        [Punct(one), Punct(other), rest @ ..]
            if one.as_char() == first
                && other.as_char() == second
                && one.spacing() == Spacing::Joint =>
        {
            *input = rest;
            Some([one.span(), other.span()])
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    /// Strings of plain pieces, and of pieces that only look so.
    #[test]
    fn what_is_read_is_what_syn_reads() {
        let patterns = "_; x; A::B; A::B(x, _, ..); A { x, y, .. }; A { x }; A { .., x }; A { x: y }; \
                        ref x; true; x @ A::B; A::B if x; A | B; 1; A(..,); A { .., }";
        let exprs = "x; 1; a::b(x, &[y.z(), \"\"],).c(); &&x; &mut x; return; return (x); true; _; \
                     x.0; x.y; x + 1; [x; 2]; f(); { x }; x?; x.f::<T>(); f(x)(y); a!(x); x..y; break";
        let mut read = 0;
        for expr in exprs.replace("x; 2", "x;2").split("; ") {
            let arms = patterns
                .split("; ")
                .map(|it| format!("match x.f() {{ {it} => {expr}, _ => 0 }}"));
            for text in arms.chain([expr.to_owned(), format!("match {expr} {{}}")]) {
                let text = format!("{{ {text} }}");
                if let Some(block) = super::block(&syn::parse_str(&text).unwrap()) {
                    assert_eq!(Some(block), syn::parse_str(&text).ok(), "{text}");
                    read += 1;
                }
            }
        }
        assert!(read > 200, "{read}");
    }
}
