//! Rules for the signature of any marked method.

use crate::errors::Errors;
use crate::syntax::{Aspect, Host, Kind, Method, Passing, Role, Shape, bare};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Lifetime, ReceiverKind, ReturnType, Safety, Type, Visibility};

/// Whether the method can be expanded. Some mistakes do not stand in the way of that.
pub fn check(aspect: &Aspect, method: &mut Method, errors: &mut Errors) -> bool {
    takes_self_by_value(method, errors);
    has_no_qualifiers(method, errors);
    trait_methods_have_no_visibility(aspect, method, errors);
    parameters_are_unconditional(method, errors)
        && is_not_generic(method, errors)
        && gives_a_value(method, errors)
        && items_are_known(method, errors)
        && types_are_named(method, errors)
        && types_can_be_stored(aspect, method, errors)
        && lifetimes_are_declared(aspect, method, errors)
}

fn takes_self_by_value(method: &Method, errors: &mut Errors) {
    let name = method.ident();
    match method.function.sig.receiver() {
        None => {
            let rest = if method.parameters.is_empty() {
                ""
            } else {
                ", ..."
            };
            errors.on(
                name,
                format!("`self` is missing: write `fn {name}(self{rest})`"),
            );
        }
        Some(receiver)
            if receiver.mutability.is_some() || !matches!(receiver.kind, ReceiverKind::Value) =>
        {
            errors.on(
                receiver,
                "a handle is `Copy` and is taken by value: write just `self`",
            );
        }
        Some(_) => {}
    }
}

fn has_no_qualifiers(method: &Method, errors: &mut Errors) {
    let sig = &method.function.sig;
    let unsafety = (!matches!(sig.safety, Safety::Default)).then_some(&sig.safety);
    for (word, tokens) in [
        ("const", sig.constness.to_token_stream()),
        ("async", sig.asyncness.to_token_stream()),
        ("unsafe", unsafety.to_token_stream()),
        ("extern", sig.abi.to_token_stream()),
    ] {
        if !tokens.is_empty() {
            errors.on(
                tokens,
                format!("an attribute cannot be `{word}`; remove it"),
            );
        }
    }
}

fn trait_methods_have_no_visibility(aspect: &Aspect, method: &mut Method, errors: &mut Errors) {
    if matches!(aspect.host, Host::Trait { .. }) {
        let vis = std::mem::replace(&mut method.function.vis, Visibility::Inherited);
        if !matches!(vis, Visibility::Inherited) {
            errors.on(
                vis,
                "the attributes of a trait are as visible as the trait; remove this",
            );
        }
    }
}

fn parameters_are_unconditional(method: &Method, errors: &mut Errors) -> bool {
    let mut attributes = method
        .parameters
        .iter()
        .flat_map(|parameter| &parameter.attrs);
    let cfg = attributes.find(|attribute| attribute.path().is_ident("cfg"));
    if let Some(cfg) = cfg {
        errors.on(
            cfg,
            "a parameter of an attribute cannot have `#[cfg]`; put it on the method",
        );
    }
    cfg.is_none()
}

fn is_not_generic(method: &Method, errors: &mut Errors) -> bool {
    let generics = &method.function.sig.generics;
    let message = if generics.params.len() == generics.lifetimes().count() {
        "the only lifetime of an attribute is the tree's; declare it on the aspect, \
         as in `impl<'t> XRef<'t>`"
    } else {
        "an attribute cannot be generic, since its values are stored; name the types"
    };
    match &generics.where_clause {
        _ if !generics.params.is_empty() => errors.on(generics, message),
        Some(clause) => errors.on(clause, "an attribute takes no `where` clause; remove it"),
        None => return true,
    }
    false
}

fn gives_a_value(method: &Method, errors: &mut Errors) -> bool {
    let sig = &method.function.sig;
    let is_missing = matches!(sig.output, ReturnType::Default);
    if is_missing {
        errors.on(sig, "the type of the value is missing: add `-> Type`");
    }
    !is_missing
}

fn items_are_known(method: &Method, errors: &mut Errors) -> bool {
    let Role::Contributions(all) = &method.role else {
        return true;
    };
    let are_known = all.iter().all(|it| it.item_type(&method.output).is_some());
    if !are_known {
        let message = "with `each`, the type must show the items; \
                       write `Vec<Item>`, `Option<Item>` or `impl Iterator<Item = Item>`";
        errors.on(&method.output, message);
    }
    are_known
}

/// The types of the parameters, and of all else that the runtime is given.
fn types(method: &Method) -> Vec<Type> {
    let parameters = method.parameters.iter().map(|it| it.ty.clone());
    parameters.chain(values(method)).collect()
}

fn values(method: &Method) -> Vec<Type> {
    let mut values = vec![method.output.clone()];
    match &method.role {
        Role::Declaration(it) if let Kind::Collection(collection) = &it.kind => {
            values.extend(collection.item.clone());
        }
        Role::Contributions(all) if all.iter().all(|it| it.each) => {
            values = Vec::from_iter(all.first().and_then(|it| it.item_type(&method.output)));
        }
        _ => {}
    }
    values
}

fn types_are_named(method: &Method, errors: &mut Errors) -> bool {
    struct Search<'a>(&'a mut Errors);
    impl Visit<'_> for Search<'_> {
        fn visit_type_impl_trait(&mut self, ty: &syn::TypeImplTrait) {
            let message = "`impl Trait` cannot be stored; name the type, such as a `Vec`";
            self.0.on(ty, message);
        }
    }
    let before = errors.count();
    types(method)
        .iter()
        .for_each(|ty| Search(errors).visit_type(ty));
    errors.count() == before
}

fn types_can_be_stored(aspect: &Aspect, method: &Method, errors: &mut Errors) -> bool {
    let before = errors.count();
    let parameters =
        (method.parameters.iter()).filter_map(|it| Some((Passing::of(&it.ty).shape()?, false)));
    let values = values(method);
    for (shape, is_output) in parameters.chain(values.iter().map(|ty| (Shape::of(ty), true))) {
        for part in shape.parts() {
            match part {
                Shape::Borrowed(_) if is_output && method.borrows() => {}
                Shape::Borrowed(ty) => errors.on(ty, why_not_stored(method, ty, is_output)),
                Shape::Table(table) if !is_output && !table.is_sorted => {
                    let message = "values are stored by their arguments, and a hash map or set \
                                   cannot be a key; use a sorted one, or a list";
                    errors.on(table.path, message);
                }
                Shape::Handle(ty) if aspect.self_ty().is_none() && is_self(ty) => {
                    errors.on(
                        ty,
                        "this attribute is on nodes of every type; write `AnyRef<'t>`",
                    );
                }
                _ => {}
            }
        }
    }
    errors.count() == before
}

fn is_self(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(path) if path.path.is_ident("Self"))
}

fn why_not_stored(method: &Method, ty: &Type, is_output: bool) -> &'static str {
    match bare(ty) {
        _ if is_output && matches!(method.role, Role::Equation(_)) => {
            "a value that borrows from the tree cannot be refined; let it own its data"
        }
        Type::Reference(_) if is_output && may_be_uncached(method) => {
            "a value is stored, so it cannot borrow; make the attribute `uncached`, or give an \
             owned type, such as `String` for `&str` (with `by_ref`, callers get a reference to it)"
        }
        Type::Reference(_) if is_output => {
            "a value is stored, so it cannot borrow; give an owned type, such as `String` for \
             `&str` (with `by_ref`, callers get a reference to it)"
        }
        Type::Reference(reference) if reference.mutability.is_some() => {
            "an equation cannot change its arguments; take `&T` or `T`, and return what is new"
        }
        Type::Reference(_) => {
            "an argument is stored, so it can borrow only as a whole (`&str`, `&[T]`, `&T`); \
             use an owned type here"
        }
        _ => {
            "this type borrows, so it cannot be stored; handles may stand in `Option`, `Result`, \
             `Box`, `Vec`, tuples of up to 12, the standard maps and sets, and types with \
             `#[derive(Value)]`"
        }
    }
}

fn may_be_uncached(method: &Method) -> bool {
    matches!(&method.role, Role::Declaration(it)
        if it.uncached.is_none() && matches!(it.kind, Kind::Synthesized { .. } | Kind::Inherited))
}

fn lifetimes_are_declared(aspect: &Aspect, method: &Method, errors: &mut Errors) -> bool {
    struct Search<'a>(Option<&'a Lifetime>, Option<&'a Lifetime>);
    impl<'a> Visit<'a> for Search<'a> {
        fn visit_lifetime(&mut self, lifetime: &'a Lifetime) {
            if lifetime.ident != "static" && lifetime.ident != "_" && Some(lifetime) != self.0 {
                self.1.get_or_insert(lifetime);
            }
        }
        fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}
        fn visit_trait_bound(&mut self, _: &syn::TraitBound) {}
    }
    let declared = aspect.declared_lifetime();
    let types = types(method);
    let mut search = Search(declared, None);
    types.iter().for_each(|ty| search.visit_type(ty));
    let Some(stray) = search.1 else {
        return true;
    };
    let handle = aspect.handle();
    match (
        declared,
        &aspect.host,
        handle.as_ref().and_then(|path| path.segments.last()),
    ) {
        (Some(declared), ..) => {
            errors.on(
                stray,
                format!("the lifetime of the tree is called `{declared}` here"),
            );
        }
        (None, Host::Impl { .. }, Some(handle)) => {
            let handle = &handle.ident;
            let message =
                format!("`{stray}` is not declared: write `impl<{stray}> {handle}<{stray}>`");
            errors.on(stray, message);
        }
        // The header's own mistake, which has been reported.
        _ => {}
    }
    // The expansion puts the tree's lifetime in every handle, whatever was written.
    true
}
