//! Transformations in regions, with delayed re-evaluation (Alblas, sections 6.3 and 7).
//!
//! In each round, every region is walked by one thread, which tries the rules on the values of
//! the revision that the round began with. Values are computed on demand, so a thread that is
//! re-evaluating its region after the last round runs beside one that is already transforming.

use super::edit::Edit;
use super::plan::Plan;
use super::rules::{Rule, Rules};
use crate::attributed::Tree;
use crate::error::{Error, ErrorKind, catch};
use crate::eval::AnyRef;
use crate::isolation::Isolated;
use crate::node::Node;
use crate::tree::{NodeKey, Store};
use rayon::prelude::*;

/// What [`Tree::transform`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transformed {
    /// How many rounds changed the tree.
    pub rounds: usize,
    /// How many times a rule was applied.
    pub applications: usize,
}

/// A rule that applies at a node, with its changes.
struct Application<'a> {
    rule: &'a Rule<'a>,
    node: NodeKey,
    edit: Edit,
}

impl<R: Node> Tree<R> {
    /// Applies the rules until none applies, in parallel over the regions: the outermost subtrees
    /// of type `Region`. What lies above them is one more region.
    ///
    /// A round tries the rules at each node, from the top, and does not go below a node where one
    /// applies. It then makes all their changes at once. So a rule is applied on attribute values
    /// that do not yet reflect the others of its round. That is safe if no change can take back
    /// what another rule's condition has relied on, which [`Rules::checked`] tests.
    ///
    /// # Errors
    /// If a rule's changes do not fit or leave its subtree, a query fails, the rules do not come
    /// to rest, or a check fails. The changes made until then stay.
    pub fn transform<Region: Node>(&mut self, rules: &Rules<'_>) -> Result<Transformed, Error> {
        let world = self.host.context().world();
        let largest = (world.store.len() as u64).saturating_add(world.limits.nesting);
        let mut done = Transformed::default();
        loop {
            let round = catch(|| self.find_applications(rules, Region::node_type().kind()))?;
            let Some(Application { rule, node, .. }) = round.first() else {
                return Ok(done);
            };
            let store = self.loaded();
            if done.rounds == rules.rounds || store.len() as u64 > largest {
                let problem = format!(
                    "still applies after {} rounds, in a tree of {} nodes\n\
                     help: look for a rule that applies to its own result; if the rules do come \
                     to rest, raise `Rules::rounds` or, for the size, `Limits::nesting`",
                    done.rounds,
                    store.len()
                );
                return Err(rule.failure(store, *node, ErrorKind::Limit, &problem));
            }
            round
                .iter()
                .try_for_each(|application| application.check(store))?;
            done.rounds += 1;
            done.applications += round.len();
            if rules.checked {
                (round.into_iter()).try_for_each(|application| self.apply_checked(application))?;
            } else {
                let mut all = Edit::new();
                for application in round {
                    all.merge(application.edit);
                }
                self.apply(all)?;
            }
        }
    }

    fn loaded(&self) -> &Store {
        &self.host.context().world().store
    }

    fn find_applications<'a>(&self, rules: &'a Rules<'a>, region: u16) -> Vec<Application<'a>> {
        let root = self.host.context().at(self.loaded().root);
        let mut regions = Vec::new();
        let mut found = walk(rules, root, |node| {
            let is_region = node.kind() == region;
            regions.extend(is_region.then_some(node));
            !is_region
        });
        let in_region = |&region: &NodeKey| walk(rules, root.with(region), |_| true);
        found.par_extend(Isolated(regions.par_iter()).flat_map_iter(in_region));
        found
    }

    /// Makes the changes that the rule asks for on consistent values, if they are the planned ones.
    fn apply_checked(&mut self, planned: Application<'_>) -> Result<(), Error> {
        let Application { rule, node, edit } = planned;
        let (store, handle) = (self.loaded(), self.host.context().at(node));
        // Comparing uses an edit up, so the rule runs twice.
        let problem = match catch(|| rule.try_at(handle).zip(rule.try_at(handle)))? {
            None => "no longer applies",
            Some((compared, applied)) => {
                if compared.into_fingerprint(store) == edit.into_fingerprint(store) {
                    return self.apply(applied);
                }
                "asks for another change"
            }
        };
        let problem = format!(
            "is not safe: it {problem} once the earlier changes of its round are re-evaluated\n\
             help: applying a rule must never take back what another rule's condition relies on"
        );
        Err(rule.failure(store, node, ErrorKind::UnsafeRule, &problem))
    }
}

/// Tries the rules from `top` down, at the nodes that `admits` lets in.
fn walk<'a>(
    rules: &'a Rules<'a>,
    top: AnyRef<'_>,
    mut admits: impl FnMut(NodeKey) -> bool,
) -> Vec<Application<'a>> {
    let mut found = Vec::new();
    let mut pending = vec![top.key];
    while let Some(node) = pending.pop() {
        if admits(node) {
            match rules.first_at(top.with(node)) {
                Some((rule, edit)) => found.push(Application { rule, node, edit }),
                None => top.store().push_children(node, &mut pending),
            }
        }
    }
    found
}

impl Application<'_> {
    /// Changes that fit one by one, and stay in subtrees that are disjoint, fit together.
    fn check(&self, store: &Store) -> Result<(), Error> {
        let failure = |kind, problem: String| self.rule.failure(store, self.node, kind, &problem);
        Plan::new(store, &self.edit.changes)
            .map_err(|error| failure(error.kind(), format!("failed: {error}")))?;
        for change in &self.edit.changes {
            let is_within = |node: NodeKey| {
                let mut upward = std::iter::successors(Some(node), |&it| store.link(it).parent());
                upward.any(|above| above == self.node)
            };
            if !change.ids().all(|id| is_within(id.key())) {
                let problem = format!(
                    "reaches outside that subtree with {}\n\
                     help: write the rule for a node above all that it changes",
                    change.describe(store)
                );
                return Err(failure(ErrorKind::Edit, problem));
            }
        }
        Ok(())
    }
}
