//! Go to definition, and references. Each computes only the attributes that its answer needs.

use super::{
    documents::Documents,
    positions::{Encoding, Positions},
};
use crate::tree::*;
use ag_runtime::Error;
use lsp_types::{
    GotoDefinitionParams, GotoDefinitionResponse, Location, ReferenceParams,
    TextDocumentPositionParams,
};

pub fn definition(
    documents: &Documents<'_>,
    encoding: Encoding,
    question: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>, Error> {
    let place = question.text_document_position_params;
    let found = locate(documents, encoding, place, |local| vec![local.name()])?;
    Ok(found.map(GotoDefinitionResponse::Array))
}

pub fn references(
    documents: &Documents<'_>,
    encoding: Encoding,
    question: ReferenceParams,
) -> Result<Option<Vec<Location>>, Error> {
    locate(documents, encoding, question.text_document_position, |local| {
        let mut names = local.mentions();
        names.retain(|&name| question.context.include_declaration || name != local.name());
        names
    })
}

/// Where the names are that `choose` gives for the local at `place`.
fn locate(
    documents: &Documents<'_>,
    encoding: Encoding,
    place: TextDocumentPositionParams,
    choose: impl FnOnce(LocalRef<'_>) -> Vec<NameRef<'_>>,
) -> Result<Option<Vec<Location>>, Error> {
    let uri = place.text_document.uri;
    documents.read(&uri, |file| {
        let positions = Positions::new(file.text(), encoding);
        let local = file.name_at(positions.offset(place.position)?)?.local()?;
        let location = |name: NameRef| Location::new(uri.clone(), positions.range(name.span()));
        Some(choose(local).into_iter().map(location).collect())
    })
}
