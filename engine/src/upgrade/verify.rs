//! Refuses a result that its new meta-schema would refuse.

use std::sync::OnceLock;

use super::Upgrade;
use super::draft::Draft;
use super::write::Writer;
use crate::diagnostic::{Cause, Error};
use crate::dialect::{DRAFT_2020_12, Dialect};
use crate::document::{Json, Value};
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
        .get_or_init(|| {
            compile_built_in(if to.is_openapi() {
                DRAFT_2020_12
            } else {
                to.uri()
            })
        })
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
    for &outermost in &survey.outermost {
        let old = survey.value(outermost);
        if let Some(new) = document.root().at(&old.pointer())
            && !meta_schema.is_valid(new)?
        {
            return refuse(upgrade, &meta_schema, [old, new], from);
        }
    }
    Ok(())
}

fn refuse(
    upgrade: &Upgrade<'_>,
    meta_schema: &Schema,
    [old, new]: [Value<'_>; 2],
    from: &Dialect,
) -> Result<(), Error> {
    let (survey, to) = (upgrade.survey, upgrade.dialect);
    // The original's own faults are the likely reason, and they have places that the author can
    // find.
    let original = compile_built_in(from.uri())?.evaluation(old).explain()?;
    Error::check(
        describe(
            &original,
            &survey.source,
            &format!("not valid in {}", from.name()),
        ),
        None,
    )?;
    let explanation = meta_schema.evaluation(new).explain()?;
    let reason = explanation.causes().next().map(|cause| {
        format!(
            " at #{}: {}",
            new.document().value_at(cause.span.start).pointer(),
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
