//! Resolves the symbols of a parsed file, and builds the tree.

use std::collections::{BTreeMap, BTreeSet};

use super::parser::File;
use super::symbols::{Class, Mention, Symbols};
use crate::grammar::{Alternative, END, Grammar, Rule, Start, Symbol};
use crate::source::Error;

pub fn lower(file: File<'_>) -> Result<Grammar, Error> {
    let File {
        symbols,
        mut starts,
        productions,
    } = file;
    if starts.is_empty() {
        starts.extend(productions.first().map(|production| production.left));
    }
    let starts = starts.into_iter().map(|start| lower_start(start, &symbols));
    let starts = starts.collect::<Result<_, _>>()?;

    let mut terminals = BTreeSet::from([END.into()]);
    let mut rules = BTreeMap::<_, Vec<Alternative>>::new();
    for &symbol in productions.iter().flat_map(|production| &production.right) {
        match class(symbol, &symbols)? {
            Class::Token => _ = terminals.insert(symbols.spell(symbol)?),
            // `%nterm` can declare a nonterminal that has no productions.
            Class::Nonterminal => _ = rules.entry(symbol.name.show()).or_default(),
        }
    }
    let terminals: Vec<String> = terminals.into_iter().map(Into::into).collect();

    let lower_symbol = |&symbol: &Mention<'_>| {
        Ok(match class(symbol, &symbols)? {
            Class::Token => {
                let spelling = symbols.spell(symbol)?;
                Symbol::Terminal(terminals.partition_point(|other| **other < *spelling) as u32)
            }
            Class::Nonterminal => Symbol::Nonterminal(symbol.name.show().into()),
        })
    };
    for production in &productions {
        let symbols = production.right.iter().map(lower_symbol);
        let symbols = symbols.collect::<Result<_, Error>>()?;
        let alternatives = rules.entry(production.left.name.show()).or_default();
        alternatives.push(Alternative { symbols });
    }

    let rules = rules.into_iter().map(|(name, alternatives)| Rule {
        name: name.into(),
        alternatives,
    });
    Ok(Grammar {
        terminals,
        starts,
        rules: rules.collect(),
    })
}

fn lower_start<'s>(start: Mention<'s>, symbols: &Symbols<'s>) -> Result<Start, Error> {
    match class(start, symbols)? {
        Class::Token => Err(start.error("is a token, so it cannot be the start symbol")),
        Class::Nonterminal => Ok(Start {
            name: start.name.show().into(),
            offset: start.offset,
        }),
    }
}

fn class<'s>(symbol: Mention<'s>, symbols: &Symbols<'s>) -> Result<Class, Error> {
    let undefined = || symbol.error("is not defined: give it a rule, or declare it with `%token`");
    symbols.class(symbol.name).ok_or_else(undefined)
}
