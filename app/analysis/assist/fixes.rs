//! What could be done about the faults at the caret.

use schemascope_engine::document::Span;
use schemascope_engine::lint::Fix;
use schemascope_engine::mend::Mender;
use schemascope_engine::{Cause, Document, Json, Value, uri};

use super::{Answer, Asked};
use crate::analysis::problems::{Checked, Checker};
use crate::analysis::{FileSpan, Snapshot};
use crate::project::{FileId, FileValue, Kind, Target};
use crate::text;

/// The bytes that trials may read.
const BUDGET: usize = 64 << 20;
/// A minified file has all its faults on one line.
const MOST_FAULTS: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub(crate) label: String,
    pub(crate) deed: Deed,
}

#[derive(Clone, Debug)]
pub(crate) enum Deed {
    /// One replacement, so that one Undo takes it back.
    Replace(FileSpan, String),
    /// A new schema, with its text.
    Create(FileId, String),
}

/// A fix to a value's document, as an offer in its file.
pub(crate) fn offer_of(
    snapshot: &Snapshot,
    file: &FileId,
    value: &FileValue,
    fix: &Fix,
) -> Option<Offer> {
    let mut edits = Vec::from_iter(&fix.edits);
    edits.sort_by_key(|edit| edit.range.start);
    let start = edits.first()?.range.start;
    let (mut text, mut end) = (String::new(), start);
    for edit in edits {
        text += value.document.text().get(end..edit.range.start)?;
        text += &edit.text;
        end = edit.range.end;
    }
    let span = snapshot.span(file, value.written_at(Span::new(start, end))?);
    Some(Offer {
        label: fix.label.clone(),
        deed: Deed::Replace(span, text),
    })
}

/// Those for the faults on the caret's line, the nearest first.
pub(super) fn at(asked: &Asked<'_>) -> Answer {
    let offers = match asked.kind {
        Kind::Schema => in_schema(asked),
        Kind::Instance | Kind::Tests => in_instance(asked),
        Kind::Script => None,
    };
    match offers {
        Some(offers) if !offers.is_empty() => Answer::Offers(offers),
        _ => Answer::Message("No fix is known for this line.".to_owned()),
    }
}

/// How far a span of the file is from the caret, if it starts on its line.
fn distance(asked: &Asked<'_>, span: Span) -> Option<usize> {
    let rope = &asked.text.rope;
    let is_on_line =
        rope.try_byte_to_line(span.start).ok()? == rope.try_byte_to_line(asked.offset).ok()?;
    is_on_line
        .then(|| span.start.saturating_sub(asked.offset) + asked.offset.saturating_sub(span.end))
}

fn in_instance(asked: &Asked<'_>) -> Option<Vec<Offer>> {
    let (schema, current) = asked
        .snapshot
        .current(schemascope_engine::Reach::Entry)
        .ok()?;
    let value = &current.value;
    let explanation = schema
        .evaluation(value.root())
        .cancel(&asked.snapshot.cancel)
        .explain()
        .ok()?;
    let mut near = Vec::new();
    for fault in &explanation.faults {
        if current.file == *asked.file
            && let Some(distance) = distance(asked, value.in_file(fault.cause.span))
        {
            near.push((distance, fault));
        }
    }
    near.sort_by_key(|&(distance, _)| distance);
    let mut mender = Mender::new(&schema, &value.document, BUDGET);
    let remedies = near
        .iter()
        .take(MOST_FAULTS)
        .flat_map(|(_, fault)| mender.remedies(fault));
    Some(
        remedies
            .filter_map(|it| offer_of(asked.snapshot, asked.file, value, &it.fix))
            .collect(),
    )
}

fn in_schema(asked: &Asked<'_>) -> Option<Vec<Offer>> {
    let snapshot = asked.snapshot;
    let whole = FileValue::whole(snapshot.projects.reader.document(asked.file).ok()?);
    let checker = Checker::new(&snapshot.projects, &[], &snapshot.cancel);
    let Checked::Found(problems) = checker.check(&Target::whole(asked.file.clone())) else {
        return None;
    };
    let mut offers = Vec::new();
    for problem in problems {
        let Some(place) = &problem.diagnostic.place else {
            continue;
        };
        if place.uri != asked.file.uri() || distance(asked, place.span).is_none() {
            continue;
        }
        let reference = whole.document.value_at(place.span.start);
        offers.extend(match (&problem.fix, &problem.diagnostic.cause) {
            (Some(fix), _) => offer_of(snapshot, asked.file, &whole, fix),
            (None, Cause::Reference | Cause::Unavailable(_)) => {
                create_target(snapshot, asked.file, reference)
            }
            (None, _) => None,
        });
    }
    Some(offers)
}

/// Creates the local file or the definition that a reference names, as a schema that takes
/// anything.
pub(crate) fn create_target(
    snapshot: &Snapshot,
    file: &FileId,
    reference: Value<'_>,
) -> Option<Offer> {
    let Target {
        file: holder,
        fragment,
    } = Target::resolved(file.uri(), reference.as_str()?)?;
    let pointer = uri::decode(&fragment);
    let reader = &snapshot.projects.reader;
    if !holder.is_local() {
        return None;
    }
    if !reader.exists(&holder) {
        let dialect = reference.document().root().get("$schema");
        let mut schema = Json::object(dialect.map(|it| ("$schema", it.into())));
        if !pointer.is_empty() {
            define(&mut schema, &pointer)?;
        }
        let text = reader.syntax(&holder).write(&schema)?;
        return Some(Offer {
            label: format!("Create {}", holder.name()),
            deed: Deed::Create(holder, text),
        });
    }
    let old = reader.document(&holder).ok()?;
    let mut schema = Json::from(old.root());
    let name = define(&mut schema, &pointer)?;
    let (span, text) = difference(&old, &text::patched(&old, &schema)?);
    Some(Offer {
        label: format!("Create the definition \"{name}\""),
        deed: Deed::Replace(snapshot.span(&holder, span), text),
    })
}

/// Adds an empty definition at a pointer such as `/$defs/name`, and returns its name.
fn define(schema: &mut Json, pointer: &str) -> Option<String> {
    let (holder, name) = pointer.strip_prefix('/')?.split_once('/')?;
    if !["$defs", "definitions"].contains(&holder) || name.contains('/') {
        return None;
    }
    if schema.get(holder).is_none() {
        schema.set(holder, Json::object([]));
    }
    let name = name.replace("~1", "/").replace("~0", "~");
    let definitions = schema.at_mut(&format!("/{holder}"))?;
    if definitions.get(&name).is_some() {
        return None;
    }
    definitions.set(&name, Json::object([]));
    Some(name)
}

/// The one replacement that makes the new text of the old.
fn difference(old: &Document, new: &str) -> (Span, String) {
    let old = old.text();
    let same = |(left, right): &(u8, u8)| left == right;
    let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
    let shared_end = old[start..]
        .bytes()
        .rev()
        .zip(new[start..].bytes().rev())
        .take_while(same)
        .count();
    let end = old.ceil_char_boundary(old.len() - shared_end);
    (
        Span::new(start, end),
        new[start..new.len() - (old.len() - end)].to_owned(),
    )
}
