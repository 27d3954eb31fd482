//! Grammars written as text, so that tests can be read against the paper.

use crate::ordered::schedule::{Direction, Grammar, Order, Production, Vertex};

#[derive(Default)]
pub struct Named {
    pub grammar: Grammar,
    nonterminals: Vec<(String, Vec<String>)>,
}

impl Named {
    /// `attributes` is such as `"!ts ^ts ^err"`: `!` marks the inherited, `^` the synthesized.
    pub fn nonterminal(&mut self, name: &str, attributes: &str) -> &mut Self {
        let attributes: Vec<_> = attributes.split_whitespace().map(String::from).collect();
        let directions = attributes.iter().map(|name| match name.starts_with('!') {
            true => Direction::Inherited,
            false => Direction::Synthesized,
        });
        self.grammar.nonterminals.push(directions.collect());
        self.nonterminals.push((name.into(), attributes));
        self
    }

    /// `nodes` is such as `"lhs:Module b:Body"`, and each rule such as `"lhs^err = b^err b^ex"`.
    pub fn production(&mut self, nodes: &str, rules: &[&str]) -> &mut Self {
        let (names, occurrences): (Vec<_>, Vec<_>) = nodes
            .split_whitespace()
            .map(|node| node.split_once(':').unwrap())
            .map(|(name, nonterminal)| (name, self.index(nonterminal)))
            .unzip();
        let vertex = |text: &str| {
            let (node, attribute) = text.split_at(text.find(['!', '^']).unwrap());
            let occurrence = names.iter().position(|&name| name == node).unwrap();
            Vertex::Attribute {
                occurrence,
                attribute: self.attribute(occurrences[occurrence], attribute),
            }
        };
        let mut dependencies = Vec::new();
        for (local, rule) in rules.iter().enumerate() {
            let (target, sources) = rule.split_once(" =").unwrap();
            let local = Vertex::Local(local);
            dependencies.extend(sources.split_whitespace().map(|it| (vertex(it), local)));
            dependencies.push((local, vertex(target)));
        }
        self.grammar.productions.push(Production {
            occurrences,
            locals: rules.len(),
            dependencies,
            ..Production::default()
        });
        self
    }

    pub fn order(&self, nonterminal: &str, before: &str, after: &str) -> Order {
        let nonterminal = self.index(nonterminal);
        Order {
            nonterminal,
            before: self.attribute(nonterminal, before),
            after: self.attribute(nonterminal, after),
        }
    }

    pub fn index(&self, nonterminal: &str) -> usize {
        let mut names = self.nonterminals.iter();
        names.position(|(name, _)| name == nonterminal).unwrap()
    }

    fn attribute(&self, nonterminal: usize, attribute: &str) -> usize {
        let mut names = self.nonterminals[nonterminal].1.iter();
        names.position(|name| name == attribute).unwrap()
    }
}
