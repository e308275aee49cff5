//! The bundle preview, and the check that it stands alone.

use ropey::Rope;
use schemascope_engine::bundle::BundleOptions;
use schemascope_engine::{Document, Engine, Error, Origin, Reach, Schema, Value};

use super::session::Session;
use super::{Blocker, BundleView, Row, Verdict};
use crate::ui::widgets::Icon;

/// Where a document came from, in a few words.
pub(crate) fn origin_in_words(origin: Origin) -> &'static str {
    match origin {
        Origin::BuiltIn => "built in",
        Origin::Mapped => "from a mapped folder",
        Origin::Neighbour => "the file beside it with this $id",
        Origin::Fetched | Origin::Cached => "from the web",
        Origin::Registered => "from the workspace",
        _ => "from disk",
    }
}

pub(super) fn preview(session: &Session, options: &BundleOptions) -> Result<BundleView, Blocker> {
    let separate = session.entry(Reach::Entry)?;
    let bundle = session.engine().bundle(&session.entry_target()?, options)?;
    let text = format!("{:#}\n", bundle.schema);
    let embedded = bundle.embedded.iter().map(|embedded| Row {
        icon: Some(Icon::Note),
        lead: embedded.identifier.clone(),
        text: origin_in_words(embedded.source.origin()).to_owned(),
        schema: Some(session.spot_in(
            &embedded.source,
            embedded.source.document().root().focus_span(),
        )),
        ..Row::default()
    });
    let rows = embedded
        .chain(
            bundle
                .warnings
                .iter()
                .map(|warning| session.row_of(warning)),
        )
        .collect();
    let check = check(session, &separate, &text, options).unwrap_or_else(|error| {
        (
            Verdict::Error,
            format!(
                "It does not stand alone: {}",
                error.diagnostics()[0].message
            ),
        )
    });
    Ok(BundleView {
        text: Rope::from(text),
        rows,
        check,
    })
}

/// An engine that has the same keywords and options, and can read nothing but the external schemas.
fn alone(session: &Session, separate: &Schema, options: &BundleOptions) -> Engine {
    let mut engine = session.engine().clone();
    engine
        .registered()
        .map(str::to_owned)
        .collect::<Vec<_>>()
        .iter()
        .for_each(|name| _ = engine.unregister(name));
    ["file", "http", "https"]
        .into_iter()
        .for_each(|scheme| engine.remove_retriever(scheme));
    let is_meta_schema = |uri: &str| {
        separate
            .subschemas()
            .any(|schema| schema.dialect().uri() == uri)
    };
    for source in separate
        .sources()
        .filter(|source| source.origin() != Origin::BuiltIn)
    {
        let identifier = source
            .document()
            .root()
            .get("$id")
            .and_then(Value::as_str)
            .unwrap_or(source.uri());
        if options
            .external
            .iter()
            .any(|external| external == source.uri() || external == identifier)
            || is_meta_schema(identifier)
        {
            let _ = engine.register_at(source.uri(), source.document().clone());
        }
    }
    engine
}

fn check(
    session: &Session,
    separate: &Schema,
    text: &str,
    options: &BundleOptions,
) -> Result<(Verdict, String), Error> {
    let Ok(document) = Document::parse_json(text) else {
        return Ok((Verdict::Error, "It is too deep to be read back.".to_owned()));
    };
    let beside_entry = session
        .snapshot
        .entry
        .as_ref()
        .map_or("file:///", |entry| entry.file.uri());
    let bundle = alone(session, separate, options)
        .compile_document(&format!("{beside_entry}.bundle"), document)?;
    let result = |schema: &Schema, instance: &Document| {
        let explanation = schema
            .evaluation(instance)
            .cancel(&session.cancel)
            .explain()?;
        Ok::<_, Error>((
            explanation.valid,
            explanation
                .causes()
                .map(|cause| cause.span)
                .collect::<Vec<_>>(),
        ))
    };
    let mut count = 0;
    for id in &session.snapshot.judged {
        for value in session.load(id).values.iter().flatten() {
            count += 1;
            if result(separate, &value.document).ok() != result(&bundle, &value.document).ok() {
                return Ok((
                    Verdict::Invalid,
                    format!("{} gets another result from the bundle alone.", id.name()),
                ));
            }
        }
    }
    Ok((
        Verdict::Valid,
        match count {
            0 => "It compiles alone. There is no instance to compare results on.".to_owned(),
            1 => "The instance gets the same result from the bundle alone.".to_owned(),
            _ => format!("All {count} instances get the same results from the bundle alone."),
        },
    ))
}
