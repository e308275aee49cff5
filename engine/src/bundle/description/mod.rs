//! A whole OpenAPI description as one document. Few OpenAPI tools know `$id`, so what is shared
//! goes under `components`, and every reference becomes a JSON Pointer.

mod homes;
mod write;

use std::sync::Arc;

use self::write::Writer;
use super::Bundle;
use crate::description::Whole;
use crate::diagnostic::{Cause, Diagnostic, Error};
use crate::document::Json;
use crate::engine::Engine;
use crate::registry::{Loader, remove_logins};
use crate::source::{Origin, Source};

pub(super) fn bundle(engine: &Engine, loader: &Loader<'_>, whole: &Whole) -> Result<Bundle, Error> {
    let copy = loader.continued_in(loader.environment, loader.sources.clone());
    let mut found = engine.check_whole(copy, whole, "").diagnostics;
    // The rules between objects are as broken in one file as in many.
    found.retain(|diagnostic| diagnostic.cause != Cause::OpenApi);
    let mut warnings = Error::check(found, None)?;

    let mut bundle = Writer::new(loader, whole).finish()?;
    remove_logins(&mut bundle.schema);
    if !bundle.embedded.is_empty() {
        warnings.extend(faults_alone(engine, loader, whole, &bundle.schema));
    }
    bundle.warnings.splice(0..0, warnings);
    Ok(bundle)
}

/// A schema in another draft, for one, may not be valid inside an OpenAPI 3.0 document.
fn faults_alone(
    engine: &Engine,
    loader: &Loader<'_>,
    whole: &Whole,
    bundle: &Json,
) -> Vec<Diagnostic> {
    let Ok(document) = bundle.to_document().map(Arc::new) else {
        return Vec::new();
    };
    let address = loader.sources.indexed(whole.root.source).source.uri();
    let mut alone = loader.continued_in(loader.environment, Default::default());
    let source = Source::new(address, Origin::Registered, document.clone());
    alone.preloaded.insert(address.to_owned(), source);
    let mut faults = match alone.locate(None, address) {
        Ok(top) => match Whole::walk(&mut alone, top) {
            Some(whole) => engine.check_whole(alone, &whole, "").diagnostics,
            None => Vec::new(),
        },
        Err(failure) => vec![failure],
    };
    faults.retain(|fault| fault.is_error() && fault.cause != Cause::OpenApi);
    let reword = |fault: Diagnostic| {
        let offset = fault.place.as_ref().map_or(0, |place| place.span.start);
        let pointer = document.value_at(offset).pointer();
        Diagnostic::warning(
            fault.cause,
            format!("in the bundle, at #{pointer}: {}", fault.message),
        )
    };
    faults.into_iter().map(reword).collect()
}
