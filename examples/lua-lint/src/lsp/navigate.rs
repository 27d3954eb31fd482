//! Go to definition, and references. Each computes only the attributes that its answer needs.

use super::{
    documents::Documents,
    positions::Positions,
    protocol::{Location, Question},
};
use crate::tree::*;
use ag_runtime::Error;

/// `None` where there is no local.
type Answer = Result<Option<Vec<Location>>, Error>;

pub fn definition(documents: &Documents<'_>, question: &Question) -> Answer {
    locate(documents, question, |local| vec![local.name()])
}

pub fn references(documents: &Documents<'_>, question: &Question) -> Answer {
    let includes_declaration = question.context["includeDeclaration"] == true;
    locate(documents, question, |local| {
        let names = local.mentions().iter();
        names.filter(|&name| includes_declaration || name != local.name()).collect()
    })
}

/// Where the names are that `choose` gives for the local in question.
fn locate(
    documents: &Documents<'_>,
    question: &Question,
    choose: impl FnOnce(LocalRef<'_>) -> Vec<NameRef<'_>>,
) -> Answer {
    let uri = &question.text_document.uri;
    documents.read(uri, |file| {
        let positions = Positions::new(file.text(), documents.encoding);
        let local = file.name_at(positions.offset(question.position)?)?.local()?;
        let location =
            |name: NameRef| Location { uri: uri.clone(), range: positions.range(name.span()) };
        Some(choose(local).into_iter().map(location).collect())
    })
}
