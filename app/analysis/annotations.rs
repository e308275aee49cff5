//! The annotation browser's rows.

use schemascope_engine::annotations::{Annotation, AnnotationPlugin};
use schemascope_engine::{Json, Reach};

use super::output::MAX_ROWS;
use super::report::Annotations;
use super::row::{file_and_line, shown_pointer};
use super::session::Session;
use super::{Blocker, Row};
use crate::ui::widgets::Icon;

const LONGEST_VALUE: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    ByLocation,
    ByKeyword,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    pub(crate) order: Order,
    pub(crate) shows_dropped: bool,
}

/// The word that makes a value stand out.
fn emphasis(annotation: &Annotation<'_>) -> Option<&'static str> {
    let words = [
        ("deprecated", "deprecated"),
        ("readOnly", "read-only"),
        ("writeOnly", "write-only"),
    ];
    words
        .into_iter()
        .find(|&(name, _)| {
            name == annotation.keyword.name() && annotation.value() == Json::Bool(true)
        })
        .map(|(_, word)| word)
}

pub(super) fn list(session: &Session, choices: Choices) -> Result<Annotations, Blocker> {
    let (schema, (file, values)) = (session.entry(Reach::Entry)?, session.instance()?);
    let (mut rows, mut count) = (Vec::new(), 0);
    for value in values.iter().take(MAX_ROWS) {
        let mut plugin = if choices.shows_dropped {
            AnnotationPlugin::with_dropped()
        } else {
            AnnotationPlugin::new()
        };
        schema
            .evaluation(&*value.document)
            .plugin(&mut plugin)
            .cancel(&session.cancel)
            .run()?;
        let annotated = plugin.finish(&schema, &value.document);
        count += annotated.with_dropped().count() + annotated.omitted();
        let mut all: Vec<Annotation<'_>> = annotated
            .with_dropped()
            .take(MAX_ROWS.saturating_sub(rows.len()))
            .collect();
        let line = |it: &Annotation<'_>| {
            (values.len() > 1).then(|| {
                format!(
                    "line {} ",
                    value.line + value.document.position(it.instance.span().start).line
                )
            })
        };
        let location = |it: &Annotation<'_>| {
            line(it).unwrap_or_default() + &shown_pointer(it.instance.pointer())
        };
        let spot = |it: &Annotation<'_>| {
            Some(session.spot(&file, it.instance.focus_span().shifted(value.offset)))
        };
        if choices.order == Order::ByKeyword {
            all.sort_by_key(|annotation| annotation.keyword.name());
        }
        let same_group = |left: &Annotation<'_>, right: &Annotation<'_>| match choices.order {
            Order::ByLocation => left.instance.id() == right.instance.id(),
            Order::ByKeyword => left.keyword.name() == right.keyword.name(),
        };
        for group in all.chunk_by(same_group) {
            let mut words: Vec<&str> = group.iter().filter_map(emphasis).collect();
            words.dedup();
            let (lead, instance) = match choices.order {
                Order::ByLocation => (location(&group[0]), spot(&group[0])),
                Order::ByKeyword => (group[0].keyword.name().to_owned(), None),
            };
            let icon = Some(if words.is_empty() {
                Icon::Note
            } else {
                Icon::Warning
            });
            rows.push(Row {
                icon,
                text: if words == [&lead] {
                    String::new()
                } else {
                    words.join(", ")
                },
                lead,
                instance,
                ..Row::default()
            });
            rows.extend(group.iter().map(|annotation| {
                let mut text: String = annotation
                    .value()
                    .to_string()
                    .chars()
                    .take(LONGEST_VALUE)
                    .collect();
                text.extend(annotation.dropped.map(|dropped| {
                    format!(
                        "   dropped, because at {} {}",
                        shown_pointer(dropped.instance.pointer()),
                        dropped.reason()
                    )
                }));
                Row {
                    depth: 1,
                    icon: annotation
                        .dropped
                        .map(|_| Icon::Aside)
                        .or(emphasis(annotation).map(|_| Icon::Warning))
                        .or(Some(Icon::Note)),
                    lead: if choices.order == Order::ByLocation {
                        annotation.keyword.name().to_owned()
                    } else {
                        location(annotation)
                    },
                    text,
                    is_quiet: annotation.dropped.is_some(),
                    instance: spot(annotation),
                    trail: file_and_line(
                        annotation.keyword.schema().source(),
                        annotation.keyword.key().span(),
                    ),
                    ..session.row_for(annotation.keyword.schema(), Some(annotation.keyword))
                }
            }));
        }
    }
    Ok(Annotations {
        count,
        rows: rows.into(),
    })
}
