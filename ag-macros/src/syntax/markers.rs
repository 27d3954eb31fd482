//! Reads the markers of one method into its role.

use super::options::{MODIFIERS, Options, attribute_path};
use super::role::{
    Circular, Collection, Contribution, Declaration, Decorator, Equation, HigherOrder, Kind, Role,
};
use crate::errors::Errors;
use darling::util::Flag;
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Ident, Meta, Token, parse_quote};

/// The markers that give a method its role.
const ROLES: &[&str] = &[
    "syn_attr",
    "inh",
    "coll",
    "forward",
    "eq",
    "refine",
    "contributes",
    "rewrite",
];

pub(super) struct Marker {
    pub(super) name: &'static str,
    pub(super) attribute: Attribute,
}

/// What markers mean depends on these.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) in_trait: bool,
    pub(super) has_body: bool,
}

/// Removes the markers from `attributes`.
pub(super) fn take(attributes: &mut Vec<Attribute>) -> Vec<Marker> {
    let name_of = |attribute: &Attribute| {
        let mut names = ROLES.iter().chain(MODIFIERS).copied();
        names.find(|name| attribute.path().is_ident(name))
    };
    attributes
        .extract_if(.., |attribute| name_of(attribute).is_some())
        .filter_map(|attribute| name_of(&attribute).map(|name| Marker { name, attribute }))
        .collect()
}

/// `None` if the markers make no sense, which has then been reported.
pub(super) fn role(markers: &[Marker], setting: Setting, errors: &mut Errors) -> Option<Role> {
    let (roles, modifiers): (Vec<_>, Vec<_>) =
        (markers.iter()).partition(|marker| ROLES.contains(&marker.name));
    let mut role = match roles.split_first() {
        Some((first, rest)) => {
            one_role_only(first, rest, errors);
            first.role(rest, setting, errors)?
        }
        None => {
            let lone = modifiers.first()?;
            let message = format!(
                "`#[{}]` only adds to a declaration; put `#[syn_attr]` above it",
                lone.name
            );
            errors.on(&lone.attribute, message);
            synthesized(&Options::default(), setting)
        }
    };
    for (place, modifier) in modifiers.iter().enumerate() {
        let name = modifier.name;
        let Role::Declaration(declaration) = &mut role else {
            let message = format!("`#[{name}]` belongs on the attribute's declaration; remove it");
            errors.on(&modifier.attribute, message);
            continue;
        };
        if modifiers[..place].iter().any(|other| other.name == name) {
            let message = format!("`#[{name}]` is given twice; merge the two");
            errors.on(&modifier.attribute, message);
        } else {
            modifier.modify(declaration, errors);
        }
    }
    Some(role)
}

fn one_role_only(first: &Marker, rest: &[&Marker], errors: &mut Errors) {
    for other in rest {
        let message = match (first.name, other.name) {
            ("contributes", "contributes") => continue,
            (a, b) if a == b => format!("`#[{a}]` is given twice; write a method for each"),
            (a, b) => format!("a method cannot be both `#[{a}]` and `#[{b}]`; remove one"),
        };
        errors.on(&other.attribute, message);
    }
}

fn declaration(kind: Kind, options: &Options) -> Role {
    let place = |flag: Flag| flag.is_present().then(|| flag.span());
    Role::Declaration(Box::new(Declaration {
        kind,
        by_ref: place(options.by_ref),
        uncached: place(options.uncached),
        input: place(options.input),
        circular: None,
        same: options.same.clone(),
        leaving: options.leaving.clone(),
        higher_order: None,
        decorators: Vec::new(),
    }))
}

fn synthesized(options: &Options, setting: Setting) -> Role {
    let open = options.open.is_present() || setting.in_trait || !setting.has_body;
    // Its value follows from the equations of its chain, so it takes none of its own.
    let open = open && options.leaving.is_none();
    declaration(Kind::Synthesized { open }, options)
}

fn equation(mut options: Options, refines: Option<i32>) -> Role {
    Role::Equation(Box::new(Equation {
        on: options.take_pattern(),
        when: options.when,
        children: options.child,
        index: options.index,
        asker: options.asker,
        refines,
    }))
}

impl Marker {
    /// Whether its method was probably meant for the runtime to call, and not the user.
    pub(super) fn is_rule(&self, has_body: bool) -> bool {
        matches!(self.name, "eq" | "refine" | "contributes" | "rewrite")
            || self.name == "inh" && has_body
    }

    fn role(&self, others: &[&Marker], setting: Setting, errors: &mut Errors) -> Option<Role> {
        match self.name {
            "syn_attr" => {
                let words = ["by_ref", "uncached", "open", "input", "same", "leaving"];
                let options = self.options(&words, errors);
                Some(synthesized(&options, setting))
            }
            "inh" => self.inherited(setting, errors),
            "coll" => Some(self.collection(errors)),
            "forward" => {
                let mut options = self.options(&["on"], errors);
                let on = options.take_pattern().map(Box::new);
                (!options.written.garbled).then(|| declaration(Kind::Forward { on }, &options))
            }
            "eq" => {
                let options = self.options(&["on", "when"], errors);
                (!options.written.garbled).then(|| equation(options, None))
            }
            "refine" => {
                let options =
                    self.options(&["on", "when", "layer", "child", "index", "asker"], errors);
                let layer = options.layer;
                (!options.written.garbled).then(|| equation(options, Some(layer)))
            }
            "rewrite" => {
                let mut options = self.options(&["on"], errors);
                let on = options.take_pattern().map(Box::new);
                (!options.written.garbled).then_some(Role::Rewrite { on })
            }
            _ => {
                let all = std::iter::once(&self).chain(others);
                let read: Vec<_> = (all.filter(|marker| marker.name == self.name))
                    .map(|marker| marker.contribution(errors))
                    .collect();
                let contributions: Option<_> = read.into_iter().collect();
                contributions.map(Role::Contributions)
            }
        }
    }

    /// `#[inh]` declares an attribute, and `#[inh(child = ...)]` gives an equation for one.
    fn inherited(&self, setting: Setting, errors: &mut Errors) -> Option<Role> {
        let words = [
            "child", "index", "asker", "on", "when", "by_ref", "uncached", "same",
        ];
        let options = self.options(&words, errors);
        if options.written.word("child").is_some() {
            for word in ["by_ref", "uncached", "same"].map(|word| options.written.word(word)) {
                let Some(word) = word else { continue };
                let message = format!("`{word}` belongs on the attribute's declaration; remove it");
                errors.on(word, message);
            }
            return (!options.written.garbled).then(|| equation(options, None));
        }
        let of_equations = ["on", "when", "index", "asker"];
        let means_equation = options.written.any_of(&of_equations).is_some();
        if setting.in_trait && !means_equation {
            return Some(declaration(Kind::Inherited, &options));
        }
        if !options.written.garbled {
            let message = if means_equation {
                "say which child this equation is for: add `child = name`, or `child = _` for all"
            } else if setting.has_body {
                "an inherited equation needs `child = name`, or `child = _` for all; \
                 to declare the attribute, move this to an `#[aspect] trait`"
            } else {
                "an inherited attribute belongs to every node; declare it in an `#[aspect] trait`"
            };
            errors.on(&self.attribute, message);
        }
        None
    }

    fn collection(&self, errors: &mut Errors) -> Role {
        let mut options = self.options(
            &["op", "item", "root", "over", "by_ref", "strategy", "same"],
            errors,
        );
        let message = "a collection needs the function that adds an item, \
                       as in `#[coll(op = Vec::push)]`";
        if options.op.is_none() && !options.written.garbled {
            errors.on(&self.attribute, message);
        }
        if let Some(over) = options.written.word("over")
            && options.written.word("root").is_none()
            && !options.written.garbled
        {
            let message = "`over` needs `root`, the type whose attribute lists the trees, \
                           as in `root = Project, over = ProjectRef::files`";
            errors.on(over, message);
        }
        let collection = Collection {
            op: options.op.take().unwrap_or_else(|| parse_quote!(|_, _| ())),
            item: options.item.take(),
            over: options.over.take().filter(|_| options.root.is_some()),
            root: options.root.take(),
            strategy: options.strategy,
        };
        declaration(Kind::Collection(Box::new(collection)), &options)
    }

    fn contribution(&self, errors: &mut Errors) -> Option<Contribution> {
        let split = |input: ParseStream<'_>| {
            let collection = attribute_path(input)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
            Ok((collection, input.parse::<TokenStream>()?))
        };
        let Ok((collection, rest)) = split.parse2(self.arguments(errors)?) else {
            let message = "name the collection first, with the handle that has it, \
                           as in `#[contributes(DeclRef::uses, to = self.decl())]`";
            errors.on(&self.attribute, message);
            return None;
        };
        let mut options = Options::parse(
            rest,
            "`#[contributes]`",
            &["to", "when", "on", "each"],
            errors,
        );
        (!options.written.garbled).then_some(Contribution {
            collection,
            on: options.take_pattern(),
            to: options.to,
            when: options.when,
            each: options.each.is_present(),
        })
    }

    fn circular(&self, errors: &mut Errors) -> Option<Circular> {
        let options = self.options(&["bottom", "recover"], errors);
        match (
            options.written.word("bottom"),
            options.written.word("recover"),
        ) {
            (Some(_), Some(recover)) => {
                let message = "`bottom` iterates a cycle to its fixed point, and `recover` gives \
                               its members a value at once; remove one";
                errors.on(recover, message);
            }
            (None, None) if !options.written.garbled => {
                let message = "a circular attribute needs the value that iteration starts from, \
                               as in `#[circular(bottom = false)]`, or the value that it has on a \
                               cycle, as in `#[circular(recover = Err(Cyclic))]`";
                errors.on(&self.attribute, message);
            }
            _ => {}
        }
        let recovers = options.bottom.is_none();
        let value = options.bottom.or(options.recover)?;
        Some(Circular { value, recovers })
    }

    fn modify(&self, declaration: &mut Declaration, errors: &mut Errors) {
        match self.name {
            "circular" => declaration.circular = self.circular(errors),
            "higher_order" => {
                let options = self.options(&["contributes", "instead_of"], errors);
                let word = options.written.word("instead_of").map(Ident::span);
                declaration.higher_order = Some(HigherOrder {
                    span: self.attribute.path().span(),
                    contributes: options.contributes,
                    instead_of: options.instead_of.zip(word),
                });
            }
            _ => {
                let Some(tokens) = self.arguments(errors) else {
                    return;
                };
                if tokens.is_empty() {
                    let message = "name at least one decorator, as in `#[decorate(down)]`";
                    errors.on(&self.attribute, message);
                }
                declaration.decorators = errors.keep(decorators(tokens)).unwrap_or_default();
            }
        }
    }

    fn options(&self, allowed: &[&str], errors: &mut Errors) -> Options {
        let tokens = self.arguments(errors);
        let garbled = tokens.is_none();
        let owner = format!("`#[{}]`", self.name);
        let mut options = Options::parse(tokens.unwrap_or_default(), &owner, allowed, errors);
        options.written.garbled |= garbled;
        options
    }

    fn arguments(&self, errors: &mut Errors) -> Option<TokenStream> {
        match &self.attribute.meta {
            Meta::Path(_) => Some(TokenStream::new()),
            Meta::List(list) => Some(list.tokens.clone()),
            Meta::NameValue(meta) => {
                let message = format!("options go in parentheses: `#[{}(...)]`", self.name);
                errors.on(meta, message);
                None
            }
        }
    }
}

fn decorators(tokens: TokenStream) -> syn::Result<Vec<Decorator>> {
    let decorator = |written: Expr| {
        let (function, arguments) = match written {
            Expr::Call(call) => (*call.func, call.args.into_iter().collect()),
            other => (other, Vec::new()),
        };
        match function {
            Expr::Path(function) => Ok(Decorator {
                function,
                arguments,
            }),
            other => Err(Error::new_spanned(
                other,
                "expected the name of a decorator function, as in `down` or `default(0)`",
            )),
        }
    };
    let written = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens)?;
    written.into_iter().map(decorator).collect()
}
