//! The text of `SCHEDULE`.

use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result};

use super::catalog::{AttributeId, FieldId, ProductionId};
use super::lower::Lowered;
use super::plan::{Action, Block, Course, Plan, Variable};
use super::rules::Supplier;
use super::schedule::Schedule;

pub struct Listing<'a> {
    pub plan: &'a Plan<'a>,
    pub lowered: &'a Lowered<'a>,
    pub schedule: &'a Schedule,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.visits(f)?;
        self.sequences(f)?;
        writeln!(f, "added dependencies")?;
        let given = self.lowered.grammar.given.iter().map(|it| (it, " (given)"));
        for (&order, note) in given.chain(self.schedule.added.iter().map(|it| (it, ""))) {
            let [before, after] = self.lowered.names(self.plan.catalog, order);
            writeln!(f, "  {before} -> {after}{note}")?;
        }
        if self.schedule.added.is_empty() && self.lowered.grammar.given.is_empty() {
            writeln!(f, "  none")?;
        }
        if self.schedule.backtracks > 0 {
            writeln!(f, "  (and {} tried in vain)", self.schedule.backtracks)?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn visits(&self, f: &mut Formatter<'_>) -> Result {
        let catalog = self.plan.catalog;
        let names = |attributes: &BTreeSet<AttributeId>| {
            join(attributes.iter().map(|&it| catalog.attribute_name(it)))
        };
        writeln!(f, "visits")?;
        for (ty, visits) in self.plan.signatures.iter().enumerate() {
            for (number, visit) in (1..).zip(visits).filter(|(_, it)| it.is_needed()) {
                let (takes, gives) = (names(&visit.takes), names(&visit.gives));
                writeln!(
                    f,
                    "  {} {number}: ({takes}) -> ({gives})",
                    catalog.type_name(ty)
                )?;
            }
        }
        Ok(())
    }

    fn sequences(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "sequences")?;
        for (production, visits) in self.plan.blocks.iter().enumerate() {
            let name = self.plan.catalog.production_name(production);
            let rules = &self.rule_names(production);
            for (visit, blocks) in visits.iter().enumerate().filter(|it| !it.1.is_empty()) {
                writeln!(f, "  {name} {}:", visit + 1)?;
                for block in blocks {
                    writeln!(f, "    {}", self.block(production, rules, block))?;
                }
                let kept = self.plan.kept(production, visit);
                let kept = join(kept.map(|it| self.variable(production, rules, it)));
                if !kept.is_empty() {
                    writeln!(f, "    keep {kept}")?;
                }
            }
        }
        Ok(())
    }

    /// For each rule, the values that it gives.
    fn rule_names(&self, production: ProductionId) -> Vec<String> {
        let rules = &self.plan.rules.productions[production];
        let mut names = vec![Vec::new(); rules.rules.len()];
        for (target, rule) in &rules.targets {
            if let Some(rule) = *rule {
                names[rule].push(self.plan.catalog.read_name(
                    production,
                    target.child,
                    target.attribute,
                ));
            }
        }
        names.iter().map(|it| it.join(" = ")).collect()
    }

    fn block(&self, production: ProductionId, rules: &[String], block: &Block) -> String {
        let field = |field: FieldId| self.plan.catalog.field_name(production, field);
        let actions = join(block.actions.iter().map(|&action| match action {
            Action::Compute(rule) => rules[rule].clone(),
            Action::Visit(child, visit) => format!("visit {} {}", field(child), visit + 1),
        }));
        match (block.over, block.course) {
            (None, _) => actions,
            (Some(over), Some(Course::Backward)) => {
                format!("for {}, backward: {actions}", field(over))
            }
            (Some(over), _) => format!("for {}: {actions}", field(over)),
        }
    }

    fn variable(&self, production: ProductionId, rules: &[String], variable: Variable) -> String {
        let catalog = self.plan.catalog;
        match variable {
            Variable::Value(Supplier::Parent(id)) => catalog.read_name(production, None, id),
            Variable::Value(Supplier::Child(field, id)) => {
                catalog.read_name(production, Some(field), id)
            }
            Variable::Value(Supplier::Rule(rule)) => rules[rule].clone(),
            Variable::State(field, _) => {
                format!("what {} keeps", catalog.field_name(production, field))
            }
        }
    }
}

fn join(words: impl Iterator<Item = String>) -> String {
    words.collect::<Vec<_>>().join(", ")
}
