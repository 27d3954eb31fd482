//! The page's queries. Each reads one revision, and answers `{revision, answer}` or
//! `{revision, error}`.

use super::http::Reply;
use super::{Explorable, Source, describe, outline};
use crate::eval::AnyRef;
use crate::inspect::explain::survive;
use crate::inspect::{Attribute, Explanation, attributes};
use crate::node::NodeRef;
use hyper::StatusCode;
use serde_json::{Value as Json, json};
use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

/// The most children, or inputs of a step, in one answer.
const PAGE: usize = 1000;
const KEPT_EXPLANATIONS: usize = 4;
/// How often a query starts again after an edit has interrupted it.
const ATTEMPTS: usize = 16;

/// The error is for the user to read.
type Answer<T = Json> = Result<T, String>;

pub(super) struct Api<'a> {
    tree: &'a dyn Explorable,
    title: Option<&'a str>,
    source: Option<&'a Source>,
    /// The page fetches their steps as they are opened.
    explanations: Mutex<VecDeque<(usize, Arc<Explanation>)>>,
    explained: AtomicUsize,
}

impl<'a> Api<'a> {
    pub(super) fn new(
        tree: &'a dyn Explorable,
        title: Option<&'a str>,
        source: Option<&'a Source>,
    ) -> Self {
        Self {
            tree,
            title,
            source,
            explanations: Mutex::default(),
            explained: AtomicUsize::new(0),
        }
    }

    pub(super) fn answer(&self, name: &str, body: &[u8]) -> Reply {
        let query: fn(&Self, AnyRef<'_>, &Json) -> Answer = match name {
            "source" => return self.source(),
            "overview" => Self::overview,
            "children" => |_, root, request| children(root, request),
            "path" => |_, root, request| path(root, request),
            "locate" => |_, root, request| locate(root, request),
            "node" => |_, root, request| Ok(describe::details(node(root, request)?)),
            "evaluate" => |_, root, request| evaluate(root, request),
            "explain" => Self::explain,
            "inputs" => |api, _, request| api.inputs(request),
            _ => return Reply::refusal(StatusCode::NOT_FOUND, "no such query"),
        };
        let request: Json = match serde_json::from_slice(body) {
            Ok(request) => request,
            Err(error) => {
                return Reply::refusal(StatusCode::BAD_REQUEST, format!("bad JSON: {error}"));
            }
        };
        let reply = self.read(|root| {
            let revision = root.store().revision();
            match survive(|| query(self, root, &request)).flatten() {
                Ok(answer) => json!({ "revision": revision, "answer": answer }),
                Err(error) => json!({ "revision": revision, "error": error }),
            }
        });
        let reply = reply.unwrap_or_else(|error| json!({ "error": error }));
        Reply::ok("application/json", reply.to_string())
    }

    fn read<T>(&self, query: impl Fn(AnyRef<'_>) -> T) -> Answer<T> {
        let attempt = |_| {
            let mut result = None;
            // The queries catch all but an interruption.
            self.tree
                .visit(&mut |root| result = Some(query(root)))
                .ok()?;
            result
        };
        ((0..ATTEMPTS).find_map(attempt)).ok_or_else(|| "edits keep interrupting this query".into())
    }

    fn source(&self) -> Reply {
        let Some(source) = self.source else {
            return Reply::refusal(StatusCode::NOT_FOUND, "this tree has no source");
        };
        match self
            .read(|root| survive(|| source(root.rewritten())))
            .flatten()
        {
            Ok(text) => Reply::ok("application/octet-stream", text),
            Err(error) => Reply::refusal(StatusCode::INTERNAL_SERVER_ERROR, error),
        }
    }

    fn overview(&self, root: AnyRef<'_>, _: &Json) -> Answer {
        Ok(json!({
            "title": self.title.unwrap_or(root.type_name()),
            "nodes": root.store().len(),
            "hasSource": self.source.is_some(),
            "root": describe::id(root.rewritten().id()),
        }))
    }

    fn explanations(&self) -> MutexGuard<'_, VecDeque<(usize, Arc<Explanation>)>> {
        self.explanations
            .lock()
            .expect("no user's code runs under it")
    }

    fn explain(&self, root: AnyRef<'_>, request: &Json) -> Answer {
        let (attribute, arguments) = call(root, request)?;
        let explanation = attribute.explain(&arguments).map_err(|it| it.to_string())?;
        let number = self.explained.fetch_add(1, Relaxed);
        let answer = json!({ "explanation": number, "failure": explanation.failure() });
        let mut kept = self.explanations();
        kept.push_front((number, Arc::new(explanation)));
        kept.truncate(KEPT_EXPLANATIONS);
        Ok(answer)
    }

    /// Without a step, what the query read itself.
    fn inputs(&self, request: &Json) -> Answer {
        let wanted = number(request, "explanation")?;
        let kept = self
            .explanations()
            .iter()
            .find(|it| it.0 == wanted)
            .cloned();
        let (_, explanation) =
            kept.ok_or("this explanation is no longer kept; ask for it again")?;
        let inputs = match &request["step"] {
            Json::Null => &explanation.roots,
            _ => {
                &(explanation
                    .steps
                    .get(number(request, "step")?)
                    .ok_or("no such step")?)
                .inputs
            }
        };
        let step = |&input: &u32| describe::step(input, &explanation.steps[input as usize]);
        Ok(window(inputs, request)?.1.iter().map(step).collect())
    }
}

fn number(request: &Json, key: &str) -> Answer<usize> {
    let number = request[key].as_u64().and_then(|it| it.try_into().ok());
    number.ok_or_else(|| format!("the query needs a number `{key}`"))
}

/// The items that `from` and `count` ask for, and where they start.
fn window<'i, T>(items: &'i [T], request: &Json) -> Answer<(usize, &'i [T])> {
    let count = number(request, "count")?.min(PAGE);
    // A list may have shrunk since the page saw it.
    let from = Some(number(request, "from")?).filter(|&from| from < items.len());
    let from = from.unwrap_or(items.len().saturating_sub(count));
    Ok((from, &items[from..items.len().min(from + count)]))
}

fn node<'t>(root: AnyRef<'t>, request: &Json) -> Answer<AnyRef<'t>> {
    let id = request["node"].as_str().ok_or("the query needs a `node`")?;
    Ok(describe::find(root, id).ok_or("this node is not in the tree any more")?)
}

fn call<'t, 'r>(root: AnyRef<'t>, request: &'r Json) -> Answer<(Attribute<'t>, Vec<&'r str>)> {
    let attributes = attributes(node(root, request)?);
    let attribute = attributes.get(number(request, "attribute")?);
    let arguments = request["arguments"].as_array();
    let arguments = arguments.and_then(|list| list.iter().map(Json::as_str).collect());
    Ok((
        *attribute.ok_or("no such attribute")?,
        arguments.ok_or("the query needs a list of strings, `arguments`")?,
    ))
}

fn children(root: AnyRef<'_>, request: &Json) -> Answer {
    let parent = node(root, request)?;
    let entries = outline::children(parent);
    let (from, shown) = window(&entries, request)?;
    let rows = shown
        .iter()
        .map(|it| describe::row(it.node(parent), &it.holder));
    Ok(json!({ "total": entries.len(), "from": from, "rows": Vec::from_iter(rows) }))
}

fn path(root: AnyRef<'_>, request: &Json) -> Answer {
    let (top, way) = outline::path(node(root, request)?);
    let way = way
        .iter()
        .map(|(node, place)| json!([describe::id(node.id()), place]));
    Ok(json!({
        "top": describe::row(top, ""),
        "above": top.parent().map(|parent| describe::id(parent.id())),
        "way": Vec::from_iter(way),
    }))
}

fn locate(root: AnyRef<'_>, request: &Json) -> Answer {
    let found = outline::at_byte(root.rewritten(), number(request, "byte")?);
    Ok(found.map(|node| describe::id(node.id())).into())
}

fn evaluate(root: AnyRef<'_>, request: &Json) -> Answer {
    let (attribute, arguments) = call(root, request)?;
    let value = attribute.evaluate_within(&arguments, describe::WHOLE_VALUE);
    Ok(describe::value(&value.map_err(|error| error.to_string())?))
}
