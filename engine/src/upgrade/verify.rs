//! Refuses a result that its new meta-schema would refuse.

use std::sync::OnceLock;

use super::Upgrade;
use super::draft::Draft;
use super::write::Writer;
use crate::diagnostic::{Cause, Error};
use crate::dialect::Dialect;
use crate::document::Json;
use crate::engine::{compile_built_in, describe};
use crate::kernel::schema::Schema;

pub(super) fn against_meta_schema(
    upgrade: &Upgrade<'_>,
    writer: &Writer<'_>,
    schema: &Json,
    from: &Dialect,
) -> Result<(), Error> {
    static COMPILED: [OnceLock<Result<Schema, Error>>; Draft::COUNT] =
        [const { OnceLock::new() }; Draft::COUNT];
    let (survey, to) = (upgrade.survey, upgrade.dialect);
    let meta_schema = COMPILED[upgrade.draft as usize]
        .get_or_init(|| compile_built_in(to.uri()))
        .clone()?;
    let mut own = schema.clone();
    // A resource that keeps another dialect answers to that one's meta-schema.
    for site in survey.schemas().filter(|site| site.is_resource_root()) {
        if Draft::of(&site.resource.dialect).is_none_or(|draft| draft > upgrade.draft)
            && let Some(slot) = writer
                .moved(survey.root(), &site.schema.pointer())
                .and_then(|it| own.at_mut(&it))
        {
            *slot = Json::object([]);
        }
    }
    let document = own
        .to_document()
        .map_err(|fault| Error::new(Cause::Limit, format!("the result cannot be read: {fault}")))?;
    if meta_schema.is_valid(&document)? {
        return Ok(());
    }
    // The original's own faults are the likely reason, and they have places that the author can
    // find.
    let original = compile_built_in(from.uri())?
        .evaluation(&*survey.source.document)
        .explain()?;
    Error::check(
        describe(
            &original,
            &survey.source,
            &format!("not valid in {}", from.name()),
        ),
        None,
    )?;
    let explanation = meta_schema.evaluation(&document).explain()?;
    let reason = explanation.causes().next().map(|cause| {
        format!(
            " at #{}: {}",
            document.value_at(cause.span.start).pointer(),
            cause.message
        )
    });
    let message = format!(
        "the result would not be valid in {}{}",
        to.name(),
        reason.unwrap_or_default()
    );
    Err(Error::new(Cause::MetaSchema, message))
}
