//! `#[ordered]`: a schedule found at compile time, and an evaluator that follows it.
//!
//! | stage | gives |
//! | --- | --- |
//! | [`module`], [`catalog`] | the node types, productions and attributes |
//! | [`rules`], with [`trace`] | the equations that apply in each production, and what they read |
//! | [`lower`], [`schedule`] | the visits, or a failure to [`explain`] |
//! | [`plan`] | the work that the results need, and how long each value is held |
//! | [`emit`], [`listing`] | `evaluate` and `SCHEDULE` |

mod catalog;
mod emit;
mod explain;
mod listing;
mod lower;
mod module;
mod names;
mod options;
mod plan;
mod rules;
mod schedule;
mod trace;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::expand::runtime_path;
use catalog::{Catalog, TypeId};
use explain::Explainer;
use listing::Listing;
use lower::Lowered;
use module::Module;
use options::Options;
use plan::Plan;
use rules::Rules;

/// Expands `#[ordered(arguments)] item`. After a mistake the module and its new items are still
/// there, so that no other error follows from it.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let module = Module::parse(item.clone(), &mut errors);
    let options = Options::parse(arguments, &mut errors);
    let Some(module) = errors.keep(module) else {
        return quote!(#errors #item);
    };
    let catalog = Catalog::new(&module, &mut errors);
    let root = (options.as_ref()).and_then(|it| errors.keep(catalog.type_named(&it.root)));
    let items = match (options, root) {
        (Some(options), Some(root)) => {
            let is_sound = !module.is_faulty && errors.count() == 0;
            let evaluator = is_sound.then(|| evaluator(&catalog, root, &options, &mut errors));
            emit::interface(&catalog, root, evaluator.flatten())
        }
        _ => TokenStream::new(),
    };
    let module = module.with(items);
    quote!(#errors #module)
}

fn evaluator(
    catalog: &Catalog<'_>,
    root: TypeId,
    options: &Options,
    errors: &mut Errors,
) -> Option<emit::Evaluator> {
    let runtime = runtime_path(options.krate.as_ref());
    let rules = &Rules::new(catalog, root, options, errors);
    if errors.count() > 0 {
        return None;
    }
    let mut lowered = Lowered::new(catalog, rules);
    for augmenting in &options.augment {
        lowered.augment(catalog, augmenting, errors);
    }
    if errors.count() > 0 {
        return None;
    }

    let lowered = &lowered;
    let explainer = Explainer {
        catalog,
        rules,
        lowered,
        options,
    };
    let schedule = schedule::schedule(&lowered.grammar, options.budget)
        .map_err(|failure| explainer.report(&failure, errors))
        .ok()?;
    let plan = &Plan::new(catalog, rules, lowered, &schedule, root);
    let listing = Listing {
        plan,
        lowered,
        schedule: &schedule,
    };
    Some(emit::Evaluator::new(
        plan,
        root,
        &runtime,
        listing.to_string(),
    ))
}
