//! An `#[aspect]` and its members.

use super::attributes::PassedOn;
use super::function::{Function, Parameter};
use super::markers::{self, Setting};
use super::options::Options;
use super::role::{Declaration, Kind, Role};
use super::value::Shape;
use crate::errors::Errors;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, FnArg, Generics, Ident, ImplItem, Lifetime, Path, Result, ReturnType, Token,
    TraitItem, Type, TypeParamBound, Visibility, braced, parse_quote,
};

/// An `impl` or a trait under `#[aspect]`.
pub struct Aspect {
    pub attrs: PassedOn,
    /// `crate = ...`
    pub krate: Option<Path>,
    pub generics: Generics,
    pub host: Host,
    pub sharing: Sharing,
    pub members: Vec<Member>,
}

pub enum Host {
    /// `impl XRef<'_>`
    Impl { self_ty: Box<Type> },
    /// `trait Name<'t>`, for every node or for the one type that it `extends`.
    Trait {
        vis: Visibility,
        ident: Ident,
        supertraits: Punctuated<TypeParamBound, Token![+]>,
        extends: Option<Box<Type>>,
    },
}

/// A trait that `extends` several types is read as one aspect for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Alone,
    /// It declares the trait for all of them.
    First,
    Further,
}

pub enum Member {
    /// A method with a marker.
    Marked(Box<Method>),
    /// A method without one.
    Ordinary(Box<Function>),
    Faulty(Box<Faulty>),
    /// A constant, a type or a macro call.
    Other(TokenStream),
}

/// A declaration whose mistake has been reported. A faulty rule is simply left out.
pub struct Faulty {
    /// As written, without its markers.
    pub function: Function,
    /// Whether the body could be that of an ordinary method.
    pub can_compile: bool,
    /// The mistake.
    pub error: Option<Error>,
}

/// A method with a marker.
pub struct Method {
    /// As written, without its markers.
    pub function: Function,
    /// The first marker, for messages.
    pub marker: Attribute,
    pub attrs: PassedOn,
    pub role: Role,
    /// All after `self`, those of `index` and `asker` too.
    pub parameters: Vec<Parameter>,
    /// `()` if none is written.
    pub output: Type,
}

impl Aspect {
    /// Reads `#[aspect(arguments)] item`, once for each type that it `extends`. It fails only if
    /// `item` is no `impl` or trait.
    pub fn parse(
        arguments: TokenStream,
        item: TokenStream,
        errors: &mut Errors,
    ) -> Result<Vec<Self>> {
        let options = Options::parse(arguments, "`#[aspect]`", &["extends", "crate"], errors);
        let mut first = Self::for_one_type(&options, options.extends.first(), &item, errors)?;
        let mut others = Vec::new();
        let mut seen = Vec::from_iter(first.handle().map(|it| it.to_token_stream().to_string()));
        let is_trait = matches!(first.host, Host::Trait { .. });
        for ty in options.extends.iter().skip(1).filter(|_| is_trait) {
            // Its mistakes are those of the first.
            let mut other = Self::for_one_type(&options, Some(ty), &item, &mut Errors::default())?;
            let name = other.handle().map(|it| it.to_token_stream().to_string());
            if name.as_ref().is_some_and(|name| seen.contains(name)) {
                errors.on(ty, "this type is listed twice; remove one");
                continue;
            }
            seen.extend(name);
            (first.sharing, other.sharing) = (Sharing::First, Sharing::Further);
            others.push(other);
        }
        others.insert(0, first);
        Ok(others)
    }

    fn for_one_type(
        options: &Options,
        extends: Option<&Type>,
        item: &TokenStream,
        errors: &mut Errors,
    ) -> Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let mut attrs = input.call(Attribute::parse_outer)?;
            let (generics, host) = header(input, options, extends, errors)?;
            let content;
            braced!(content in input);
            attrs.extend(content.call(Attribute::parse_inner)?);
            let in_trait = matches!(host, Host::Trait { .. });
            let mut members = Vec::new();
            while !content.is_empty() {
                let ahead = content.fork();
                match member(&ahead, in_trait, errors) {
                    Ok(member) => {
                        content.advance_to(&ahead);
                        members.extend(member);
                    }
                    Err(error) => {
                        errors.push(error);
                        skip_member(&content)?;
                    }
                }
            }
            Ok(Self {
                attrs: PassedOn::sort(attrs),
                krate: options.krate.clone(),
                generics,
                host,
                sharing: Sharing::Alone,
                members,
            })
        };
        parser.parse2(item.clone())
    }

    /// The lifetime of the tree, if the header names it.
    pub fn declared_lifetime(&self) -> Option<&Lifetime> {
        let first = self.generics.lifetimes().next();
        first.map(|parameter| &parameter.lifetime)
    }

    /// The lifetime of the tree, under the user's name for it if they gave one.
    pub fn lifetime(&self) -> Lifetime {
        let declared = self.declared_lifetime().cloned();
        declared.unwrap_or_else(|| Lifetime::new("'t", Span::call_site()))
    }

    /// The type of `self` as written. `None` in a trait for every node.
    pub fn self_ty(&self) -> Option<&Type> {
        match &self.host {
            Host::Impl { self_ty } => Some(self_ty),
            Host::Trait { extends, .. } => extends.as_deref(),
        }
    }

    /// The path of the handle, without its lifetime. `None` in a trait for every node.
    pub fn handle(&self) -> Option<Path> {
        let Type::Path(written) = super::value::bare(self.self_ty()?) else {
            return None;
        };
        Some(super::value::without_lifetime(written.path.clone()))
    }

    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.members.iter().filter_map(|member| match member {
            Member::Marked(method) => Some(&**method),
            _ => None,
        })
    }

    /// The declaration of a chain, with its place among the [`methods`](Self::methods).
    pub fn chain_named(&self, name: &Ident) -> Option<(usize, &Method, &Declaration)> {
        self.methods()
            .enumerate()
            .find_map(|(number, method)| match &method.role {
                Role::Declaration(it) if method.ident() == name && it.chain().is_some() => {
                    Some((number, method, &**it))
                }
                _ => None,
            })
    }
}

impl Method {
    pub fn ident(&self) -> &Ident {
        &self.function.sig.ident
    }

    /// The name without `r#`.
    pub fn name(&self) -> String {
        self.ident().unraw().to_string()
    }

    /// The parameters that a caller of the attribute passes: all but an equation's `index` and
    /// `asker`.
    pub fn arguments(&self) -> impl Iterator<Item = &Parameter> {
        (self.parameters.iter())
            .filter(|parameter| !self.is_index(parameter) && !self.is_asker(parameter))
    }

    /// Whether its value borrows from the tree, which it may if nothing stores it.
    pub fn borrows(&self) -> bool {
        // An equation cannot see its declaration, so both must go by what the type surely is.
        let takes_equations = match &self.role {
            Role::Declaration(it) if it.stores_nothing() => {
                !matches!(it.kind, Kind::Synthesized { open: false })
            }
            Role::Equation(it) if it.refines.is_none() => true,
            _ => return false,
        };
        Shape::of(&self.output)
            .parts()
            .iter()
            .any(|part| match part {
                Shape::Borrowed(_) => true,
                Shape::Handle(_) => !takes_equations && !part.is_surely_a_handle(),
                _ => false,
            })
    }

    pub fn is_asker(&self, parameter: &Parameter) -> bool {
        matches!(&self.role, Role::Equation(equation)
            if equation.asker.is_some() && equation.asker.as_ref() == parameter.name())
    }

    pub fn is_index(&self, parameter: &Parameter) -> bool {
        matches!(&self.role, Role::Equation(equation)
            if equation.index.is_some() && equation.index.as_ref() == parameter.name())
    }
}

fn header(
    input: ParseStream<'_>,
    options: &Options,
    extends: Option<&Type>,
    errors: &mut Errors,
) -> Result<(Generics, Host)> {
    let vis: Visibility = input.parse()?;
    let mut generics: Generics;
    let host = if input.parse::<Option<Token![impl]>>()?.is_some() {
        generics = input.parse()?;
        let self_ty = input.parse()?;
        if input.peek(Token![for]) {
            let message = "`#[aspect]` does not go on the `impl` of a trait; put it on the trait, \
                           which it implements for you, or on `impl XRef<'_>`";
            return Err(Error::new_spanned(self_ty, message));
        }
        if let Some(word) = options.written.word("extends") {
            let message =
                "`extends` is for traits, and an `impl` names its type already; remove it";
            errors.on(word, message);
        }
        Host::Impl { self_ty }
    } else if input.parse::<Option<Token![trait]>>()?.is_some() {
        let ident = input.parse()?;
        generics = input.parse()?;
        let mut supertraits = Punctuated::new();
        if input.parse::<Option<Token![:]>>()?.is_some() && !input.peek(syn::token::Brace) {
            supertraits = Punctuated::parse_separated_nonempty(input)?;
        }
        Host::Trait {
            vis,
            ident,
            supertraits,
            extends: extends.cloned().map(Box::new),
        }
    } else {
        return Err(input.error("`#[aspect]` goes on an `impl XRef<'_>` or on a trait"));
    };
    generics.where_clause = input.parse()?;
    Ok((generics, host))
}

/// Passes over a member that cannot be read, so that the others still can be.
fn skip_member(input: ParseStream<'_>) -> Result<()> {
    while !input.is_empty() {
        match input.parse()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => break,
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            _ => {}
        }
    }
    Ok(())
}

fn member(input: ParseStream<'_>, in_trait: bool, errors: &mut Errors) -> Result<Option<Member>> {
    if !Function::is_next(input) {
        return other_member(input, in_trait, errors).map(Some);
    }
    let mut function: Function = input.parse()?;
    let markers = markers::take(&mut function.attrs);
    let Some(first) = markers.first() else {
        return Ok(Some(Member::Ordinary(Box::new(function))));
    };
    let has_body = function.body.is_some();
    let Some(role) = markers::role(&markers, Setting { in_trait, has_body }, errors) else {
        let faulty = Faulty {
            function,
            can_compile: false,
            error: errors.last(),
        };
        return Ok((!first.is_rule(has_body)).then(|| Member::Faulty(Box::new(faulty))));
    };
    let parameters = function.sig.inputs.iter().filter_map(|input| match input {
        FnArg::Receiver(_) => None,
        FnArg::Typed(typed) => Some(Parameter {
            attrs: typed.attrs.clone(),
            pat: (*typed.pat).clone(),
            ty: (*typed.ty).clone(),
        }),
    });
    Ok(Some(Member::Marked(Box::new(Method {
        marker: first.attribute.clone(),
        attrs: PassedOn::sort(function.attrs.iter().cloned()),
        role,
        parameters: parameters.collect(),
        output: match &function.sig.output {
            ReturnType::Default => parse_quote!(()),
            ReturnType::Type(_, ty) => (**ty).clone(),
        },
        function,
    }))))
}

fn other_member(input: ParseStream<'_>, in_trait: bool, errors: &mut Errors) -> Result<Member> {
    let mut attrs = input.call(Attribute::parse_outer)?;
    for marker in markers::take(&mut attrs) {
        errors.on(marker.attribute, "a marker goes on a method; remove it");
    }
    let mut tokens: TokenStream = attrs.iter().map(ToTokens::to_token_stream).collect();
    if in_trait {
        input.parse::<TraitItem>()?.to_tokens(&mut tokens);
    } else {
        input.parse::<ImplItem>()?.to_tokens(&mut tokens);
    }
    Ok(Member::Other(tokens))
}
