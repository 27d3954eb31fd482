//! The evaluator's fields, for what nodes keep from one visit to the next.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use crate::ordered::catalog::ProductionId;

/// States of one type share a field, which keeps the evaluator of a large grammar small.
#[derive(Default)]
pub struct States {
    /// The type of the states in each field.
    types: Vec<TokenStream>,
    /// For each production and visit that keeps anything.
    numbers: HashMap<(ProductionId, usize), usize>,
}

impl States {
    pub fn new(emitter: &Emitter<'_>) -> Self {
        let (mut states, mut by_text) = (Self::default(), HashMap::new());
        for (production, visits) in emitter.plan.blocks.iter().enumerate() {
            let scope = emitter.scope(production);
            for visit in 0..visits.len() {
                let kept = scope.kept(visit);
                if kept.is_empty() {
                    continue;
                }
                let text: Vec<_> = kept.iter().map(|&it| scope.type_text(it)).collect();
                let number = *by_text.entry(text).or_insert_with(|| {
                    let types = kept.iter().map(|&it| scope.type_of(it));
                    states.types.push(quote!((#(#types,)*)));
                    states.types.len() - 1
                });
                states.numbers.insert((production, visit), number);
            }
        }
        states
    }

    /// Where the variables that outlast `visit` are kept, if there are any.
    pub fn field(&self, production: ProductionId, visit: usize) -> Option<Ident> {
        self.numbers.get(&(production, visit)).copied().map(name)
    }

    pub fn fields(&self) -> (Vec<Ident>, &[TokenStream]) {
        ((0..self.types.len()).map(name).collect(), &self.types)
    }
}

fn name(number: usize) -> Ident {
    format_ident!("states_{number}")
}
