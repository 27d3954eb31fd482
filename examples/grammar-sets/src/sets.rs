//! The analysis: the textbook equations, as attributes.
//!
//! Only the attributes of a rule are declared circular, since one on each cycle is enough.

use std::collections::HashMap;
use std::ops::BitOrAssign;

use ag_runtime::prelude::*;

use crate::grammar::*;

/// Indices into [`Grammar::terminals`].
pub type Terminals = roaring::RoaringBitmap;

#[aspect]
trait Context<'t> {
    /// The rule of the nonterminal `name`.
    #[inh(uncached)]
    fn lookup(self, name: &str) -> Option<RuleRef<'t>>;

    /// The terminals that can come right after this node.
    #[inh]
    fn after(self) -> Terminals;
}

#[aspect]
impl<'t> GrammarRef<'t> {
    #[syn_attr(by_ref)]
    fn rules_by_name(self) -> HashMap<String, Id<Rule>> {
        let rules = self.rules().iter();
        rules.map(|rule| (rule.name().into(), rule.id())).collect()
    }

    #[inh(child = _)]
    fn lookup(self, name: &str) -> Option<RuleRef<'t>> {
        self.rules_by_name().get(name).map(|&id| self.at(id))
    }

    #[inh(child = starts)]
    fn after(self) -> Terminals {
        let terminals = (0..).zip(self.terminals());
        let end = terminals.filter(|(_, name)| *name == END);
        end.map(|(index, _)| index).collect()
    }
}

#[aspect]
impl StartRef<'_> {
    /// Whether the symbol derives any sentence.
    pub fn is_productive(self) -> bool {
        self.lookup(self.name()).is_some_and(RuleRef::productive)
    }

    #[contributes(RuleRef::follow, to = self.lookup(self.name()))]
    fn followers(self) -> Terminals {
        self.after()
    }
}

#[aspect]
impl RuleRef<'_> {
    /// Whether this derives any string of terminals.
    #[syn_attr]
    #[circular(bottom = false)]
    fn productive(self) -> bool {
        self.alternatives().iter().any(|alternative| {
            let symbols = alternative.symbols().iter();
            symbols.filter_map(SymbolRef::rule).all(RuleRef::productive)
        })
    }

    /// Whether this derives the empty string.
    #[syn_attr]
    #[circular(bottom = false)]
    pub fn nullable(self) -> bool {
        let mut alternatives = self.alternatives().iter();
        alternatives.any(|alternative| alternative.nullable_from(0))
    }

    /// The terminals that a derivation of this can begin with.
    #[syn_attr]
    #[circular(bottom = Terminals::new())]
    pub fn first(self) -> Terminals {
        let alternatives = self.alternatives().iter();
        alternatives.fold(Terminals::new(), |first, alternative| {
            first | alternative.first_from(0)
        })
    }

    /// The terminals that can come right after this, gathered from every place that names it.
    #[coll(op = Terminals::bitor_assign, item = Terminals)]
    #[circular(bottom = Terminals::new())]
    pub fn follow(self) -> Terminals;

    #[inh(child = alternatives)]
    fn after(self) -> Terminals {
        self.follow()
    }
}

#[aspect]
impl AlternativeRef<'_> {
    #[syn_attr]
    fn nullable_from(self, start: usize) -> bool {
        let symbol = self.symbols().get(start);
        symbol.is_none_or(|symbol| symbol.nullable() && self.nullable_from(start + 1))
    }

    #[syn_attr]
    fn first_from(self, start: usize) -> Terminals {
        match self.symbols().get(start) {
            Some(symbol) if symbol.nullable() => symbol.first() | self.first_from(start + 1),
            Some(symbol) => symbol.first(),
            None => Terminals::new(),
        }
    }

    #[inh(child = symbols, index = position)]
    fn after(self, position: usize) -> Terminals {
        let mut after = self.first_from(position + 1);
        if self.nullable_from(position + 1) {
            after |= self.after();
        }
        after
    }
}

#[aspect]
impl<'t> SymbolRef<'t> {
    /// `None` for a terminal.
    #[syn_attr]
    fn rule(self) -> Option<RuleRef<'t>> {
        match self.view() {
            SymbolView::Terminal(_) => None,
            SymbolView::Nonterminal(name) => self.lookup(name),
        }
    }

    fn nullable(self) -> bool {
        self.rule().is_some_and(RuleRef::nullable)
    }

    fn first(self) -> Terminals {
        match self.view() {
            SymbolView::Terminal(index) => Terminals::from([index]),
            SymbolView::Nonterminal(_) => self.rule().map(RuleRef::first).unwrap_or_default(),
        }
    }

    #[contributes(RuleRef::follow, to = self.rule())]
    fn followers(self) -> Terminals {
        self.after()
    }
}
