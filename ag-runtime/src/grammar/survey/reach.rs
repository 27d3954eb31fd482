//! For `check_tree`: the items that a collection's surveys do not find.

use super::sources::{Source, Survey};
use super::surveyor::Surveyor;
use crate::error::attempt;
use crate::eval::AnyRef;
use crate::grammar::declaration::Site;
use crate::node::NodeRef;
use crate::tree::{Attachment, NodeKey, NodeType};
use rustc_hash::{FxHashMap, FxHashSet};
use std::iter::successors;

/// A contribution, and its condition.
type Rule = (&'static Site, Option<fn(AnyRef<'_>) -> bool>);

/// How far a collection looks for its items.
pub(crate) struct Reach {
    surveyor: &'static Surveyor,
    root: Option<&'static NodeType>,
    rules: Vec<Rule>,
}

impl Reach {
    pub(crate) fn new(
        surveyor: &'static Surveyor,
        root: Option<&'static NodeType>,
        rules: Vec<Rule>,
    ) -> Self {
        Self {
            surveyor,
            root,
            rules,
        }
    }

    /// One message for each way in which the collection `site` is wrong at these `receivers`.
    pub(crate) fn lost_items(&self, site: &Site, receivers: &[AnyRef<'_>]) -> Vec<String> {
        let Some(&near) = receivers.first() else {
            return Vec::new();
        };
        let whole = near.with(near.store().root).rewritten();
        let collection = format!("{} (declared at {})", site.path(), site.place);
        let given =
            |receiver: AnyRef<'_>| Some(receiver.nearest_at_or_above(self.root?.kind())?.key);
        let roots = FxHashMap::from_iter(
            receivers
                .iter()
                .map(|&it| (it.key, given(it).unwrap_or(whole.key))),
        );

        let mut messages = Vec::from_iter(self.root.and_then(|root| {
            let receiver = receivers.iter().find(|&&it| given(it).is_none())?;
            Some(format!(
                "{collection} has `root = {root}`, but no {root} is at or above its receiver \
                 {receiver:?}, so the whole tree contributes to that\n\
                 help: choose a type that is above every receiver, or remove `root`",
                root = root.schema.name,
            ))
        }));
        let mut tops = new_trees_around(receivers);
        tops.extend(roots.values().chain([&whole.key]));
        tops.sort_unstable();
        tops.dedup();
        // A wider survey may meet a `to` that fails, which is no silent mistake.
        let survey =
            |&top: &NodeKey| Some((top, attempt(|| self.surveyor.survey(near.with(top)))?));
        let surveys = Vec::from_iter(tops.iter().filter_map(survey));
        let mut losses = [None, None];
        for (receiver, source) in unfound(&surveys, &roots) {
            let (root, receiver) = (near.with(roots[&receiver]), near.with(receiver));
            let (node, (rule, when)) = (
                near.with(source.node()),
                self.rules[usize::from(source.rule)],
            );
            let is_outside = !at_and_above(node).any(|it| it == root);
            let is_lost = || is_outside || share_a_new_tree(node, receiver);
            let loss = &mut losses[usize::from(is_outside)];
            if loss.is_none()
                && is_lost()
                && when.is_none_or(|it| attempt(|| it(node)) == Some(true))
            {
                let why = cause(is_outside, root, site);
                *loss = Some(format!(
                    "{collection} at {receiver:?} lacks the item of {} at {node:?} (at {}), {why}",
                    rule.path(),
                    rule.place
                ));
            }
        }
        messages.extend(losses.into_iter().flatten());
        messages
    }
}

fn cause(is_outside: bool, root: AnyRef<'_>, collection: &Site) -> String {
    if is_outside {
        return format!(
            "which is not under the receiver's root, {root:?}\n\
             help: choose a `root` that is above both, or remove it"
        );
    }
    format!(
        "since the survey from {root:?} does not enter the higher-order tree that holds both\n\
         help: give the collection a `root` inside that tree, or add `{}` to \
         `#[higher_order(contributes = […])]`",
        collection.name
    )
}

/// The contributions to each receiver in `roots` that some survey finds, and that of its root does
/// not. `surveys` is sorted by their tops.
fn unfound(
    surveys: &[(NodeKey, Survey)],
    roots: &FxHashMap<NodeKey, NodeKey>,
) -> Vec<(NodeKey, Source)> {
    let mut unfound = Vec::new();
    for (top, survey) in surveys {
        let mut receivers = survey.targets();
        receivers.sort_unstable();
        for receiver in receivers {
            let root = roots.get(&receiver).filter(|&root| root != top);
            let Some(Ok(own)) = root.map(|root| surveys.binary_search_by_key(root, |it| it.0))
            else {
                continue;
            };
            let name = |it: &Source| (it.node(), it.rule);
            let found = FxHashSet::from_iter(surveys[own].1.sources_of(receiver).iter().map(name));
            let others = survey
                .sources_of(receiver)
                .iter()
                .filter(|it| !found.contains(&name(it)));
            unfound.extend(others.map(|&source| (receiver, source)));
        }
    }
    unfound
}

fn at_and_above(node: AnyRef<'_>) -> impl Iterator<Item = AnyRef<'_>> {
    successors(Some(node), |it| it.parent())
}

/// The attribute and the node that `node` is a value of, if it is the top of a higher-order tree.
fn maker(node: AnyRef<'_>) -> Option<(Attachment, AnyRef<'_>)> {
    node.up()
        .filter(|(how, _)| matches!(how, Attachment::HigherOrder(_)))
}

/// Whether the innermost higher-order tree around `node` holds `other` too.
fn share_a_new_tree<'t>(node: AnyRef<'t>, other: AnyRef<'t>) -> bool {
    let own = at_and_above(node).find_map(maker);
    own.is_some() && at_and_above(other).any(|it| maker(it) == own)
}

/// The top nodes of all higher-order trees that hold one of `nodes`.
fn new_trees_around(nodes: &[AnyRef<'_>]) -> Vec<NodeKey> {
    let (mut seen, mut tops) = (FxHashSet::default(), FxHashSet::default());
    for &node in nodes {
        for above in at_and_above(node).take_while(|it| it.key.is_grafted() && seen.insert(it.key))
        {
            if maker(above).is_some() && !tops.contains(&above.key) {
                let before = successors(Some(above), |it| it.prev_sibling());
                let after = successors(Some(above), |it| it.next_sibling());
                tops.extend(before.chain(after).map(|it| it.key));
            }
        }
    }
    Vec::from_iter(tops)
}
