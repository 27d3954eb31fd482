//! A tree-sitter grammar, as its `node-types.json` describes it.

use super::spelling::Vocabulary;
use crate::bridge::plan::mismatch;
use crate::error::Error;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Grammar {
    /// The kinds that nodes have, and `ERROR`.
    pub(super) nodes: BTreeMap<Kind, Vec<Children>>,
    supertypes: BTreeSet<String>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub(super) name: String,
    pub(super) is_named: bool,
}

/// The children in one field, or the named ones that are in none.
pub(super) struct Children {
    pub(super) field: Option<String>,
    pub(super) is_multiple: bool,
    pub(super) is_required: bool,
    /// With subtypes in place of supertypes.
    pub(super) kinds: BTreeSet<Kind>,
}

type Subtypes = BTreeMap<Kind, Vec<Kind>>;

impl Kind {
    pub(super) fn named(name: impl ToString) -> Self {
        Self {
            name: name.to_string(),
            is_named: true,
        }
    }

    fn read(entry: &Value) -> Option<Self> {
        Some(Self {
            name: entry["type"].as_str()?.into(),
            is_named: entry["named"].as_bool()?,
        })
    }

    fn read_all(list: &Value) -> Option<Vec<Self>> {
        list.as_array()?.iter().map(Self::read).collect()
    }
}

impl Grammar {
    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |cause: &dyn std::fmt::Display| {
            mismatch(format!(
                "this is not the text of a `node-types.json`: {cause}; give the constant \
                 `NODE_TYPES` of the grammar's crate"
            ))
        };
        let json: Value = serde_json::from_str(text).map_err(|error| refuse(&error))?;
        Self::read(&json).ok_or_else(|| refuse(&"it is not a list of node types"))
    }

    fn read(json: &Value) -> Option<Self> {
        let is_supertype = |entry: &&Value| entry["subtypes"].is_array();
        let (supertypes, concrete): (Vec<_>, Vec<_>) =
            json.as_array()?.iter().partition(is_supertype);
        let subtypes: Subtypes = (supertypes.into_iter())
            .map(|entry| Some((Kind::read(entry)?, Kind::read_all(&entry["subtypes"])?)))
            .collect::<Option<_>>()?;
        let mut nodes = BTreeMap::from([(Kind::named("ERROR"), Vec::new())]);
        for entry in concrete {
            let fields = entry["fields"].as_object().into_iter().flatten();
            let children = (fields.map(|(name, children)| (Some(name), children)))
                .chain(entry.get("children").map(|children| (None, children)))
                .map(|(field, children)| Children::read(field, children, &subtypes));
            let children: Vec<_> = children.collect::<Option<_>>()?;
            nodes
                .entry(Kind::read(entry)?)
                .or_default()
                .extend(children);
        }
        let supertypes = subtypes.into_keys().map(|kind| kind.name).collect();
        Some(Self { nodes, supertypes })
    }

    pub(super) fn children(&self, kind: &Kind) -> &[Children] {
        self.nodes.get(kind).map_or(&[], Vec::as_slice)
    }

    pub(super) fn vocabulary(&self) -> Vocabulary {
        let mut vocabulary = Vocabulary {
            supertypes: self.supertypes.clone(),
            ..Vocabulary::default()
        };
        for (Kind { name, is_named }, children) in &self.nodes {
            let names = if *is_named {
                &mut vocabulary.kinds
            } else {
                &mut vocabulary.tokens
            };
            names.insert(name.clone());
            let fields = children.iter().filter_map(|it| it.field.clone());
            vocabulary
                .fields
                .entry(name.clone())
                .or_default()
                .extend(fields);
        }
        vocabulary
    }
}

impl Children {
    fn read(field: Option<&String>, json: &Value, subtypes: &Subtypes) -> Option<Self> {
        let (mut kinds, mut pending) = (BTreeSet::new(), Kind::read_all(&json["types"])?);
        while let Some(kind) = pending.pop() {
            let below = subtypes.get(&kind);
            if kinds.insert(kind) {
                pending.extend(below.into_iter().flatten().cloned());
            }
        }
        kinds.retain(|kind| !subtypes.contains_key(kind));
        Some(Self {
            field: field.cloned(),
            is_multiple: json["multiple"].as_bool()?,
            is_required: json["required"].as_bool()?,
            kinds,
        })
    }
}
