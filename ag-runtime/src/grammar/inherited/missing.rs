//! The error for a node that no inherited equation covers.

use crate::error::{Error, ErrorKind};
use crate::eval::AnyRef;
use crate::grammar::Grammar;
use crate::grammar::declaration::Site;
use crate::tree::Attachment;

const ANCESTORS_SHOWN: usize = 6;

#[cold]
pub(super) fn missing(site: &Site, node: AnyRef<'_>) -> Error {
    let (name, place) = (site.name, site.place);
    let ancestors = std::iter::successors(node.up(), |(_, node)| node.up());
    let mut path: Vec<String> = ancestors.take(ANCESTORS_SHOWN + 1).map(step).collect();
    if let Some(last) = path.get_mut(ANCESTORS_SHOWN) {
        *last = "…".into();
    }
    let (whereabouts, cure) = if path.is_empty() {
        let cure = "a node's own equations hold only for its children; ask one of those";
        ("the root".into(), cure.into())
    } else {
        let cure = format!("add `#[inh(child = …)] fn {name}` for one of these children");
        (path.join(", "), cure)
    };
    let message = format!(
        "no equation gives the inherited attribute {}::{name} (declared at {place}) a value at \
         {node:?}, which is {whereabouts}\n\
         help: {cure}, or give the declaration a body",
        node.type_name(),
    );
    Error::new(ErrorKind::MissingEquation, message)
}

fn step((attachment, parent): (Attachment, AnyRef<'_>)) -> String {
    let child = match attachment {
        Attachment::Field(number) => {
            parent.store().node_type(parent.key).schema.fields[usize::from(number)].name
        }
        Attachment::HigherOrder(number) => Grammar::get().name_of(number),
        Attachment::Root | Attachment::Replacement => return format!("under {parent:?}"),
    };
    format!("in `{child}` of {parent:?}")
}
