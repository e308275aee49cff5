//! The annotation browser's rows.

use schemascope_engine::Json;

use super::row::shown_pointer;
use super::{Row, Rows};
use crate::analysis::annotations::{self, Annotation, Annotations, Dropped};
use crate::analysis::{Blocker, FileSpan, Snapshot, ValueName};
use crate::ui::widgets::Icon;

const LONGEST_VALUE: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    ByLocation,
    ByKeyword,
}

pub(crate) struct AnnotationsView {
    pub(crate) name: ValueName,

    pub(crate) rows: Rows,
}

pub(crate) fn view(
    snapshot: &Snapshot,
    order: Order,
    dropped: Dropped,
) -> Result<AnnotationsView, Blocker> {
    let found = annotations::list(snapshot, dropped)?;
    let browser = Browser {
        snapshot,
        found: &found,
        order,
    };
    let mut all: Vec<&Annotation> = found.listed.iter().collect();
    if order == Order::ByKeyword {
        all.sort_by_key(|annotation| browser.keyword(annotation));
    }
    let mut rows = Vec::new();
    for group in all.chunk_by(|left, right| browser.is_same_group(left, right)) {
        rows.push(browser.heading(group));
        rows.extend(group.iter().map(|annotation| browser.row(annotation)));
    }
    if found.count > all.len() {
        rows.push(Row::note(format!(
            "and {} more, which are not listed",
            found.count - all.len()
        )));
    }
    Ok(AnnotationsView {
        name: found.current.name.clone(),
        rows: rows.into(),
    })
}

struct Browser<'a> {
    snapshot: &'a Snapshot,
    found: &'a Annotations,
    order: Order,
}

impl<'a> Browser<'a> {
    fn keyword(&self, annotation: &Annotation) -> &'a str {
        self.found.schema.keyword(annotation.keyword).name()
    }

    fn location(&self, annotation: &Annotation) -> String {
        shown_pointer(
            self.found
                .current
                .value
                .document
                .value(annotation.instance)
                .pointer(),
        )
    }

    fn span(&self, annotation: &Annotation) -> FileSpan {
        let current = &self.found.current;
        let span = current
            .value
            .document
            .value(annotation.instance)
            .focus_span();
        self.snapshot
            .span(&current.file, current.value.in_file(span))
    }

    fn is_same_group(&self, left: &Annotation, right: &Annotation) -> bool {
        match self.order {
            Order::ByLocation => left.instance == right.instance,
            Order::ByKeyword => self.keyword(left) == self.keyword(right),
        }
    }

    /// The word that makes a value stand out.
    fn emphasis(&self, annotation: &Annotation) -> Option<&'static str> {
        match (self.keyword(annotation), &annotation.value) {
            ("deprecated", Json::Bool(true)) => Some("deprecated"),
            ("readOnly", Json::Bool(true)) => Some("read-only"),
            ("writeOnly", Json::Bool(true)) => Some("write-only"),
            _ => None,
        }
    }

    fn heading(&self, group: &[&Annotation]) -> Row {
        let mut words: Vec<&str> = group.iter().filter_map(|it| self.emphasis(it)).collect();
        words.dedup();
        let mut row = Row::new(
            if words.is_empty() {
                Icon::Note
            } else {
                Icon::Warning
            },
            words.join(", "),
        );
        match self.order {
            Order::ByLocation => {
                row.lead = self.location(group[0]);
                row.instance = Some(self.span(group[0]));
            }
            Order::ByKeyword => row.lead = self.keyword(group[0]).to_owned(),
        }
        if row.text == row.lead {
            row.text.clear();
        }
        row
    }

    fn row(&self, annotation: &Annotation) -> Row {
        let mut text: String = annotation
            .value
            .to_string()
            .chars()
            .take(LONGEST_VALUE)
            .collect();
        let mut icon = if self.emphasis(annotation).is_some() {
            Icon::Warning
        } else {
            Icon::Note
        };
        if let Some((culprit, reason)) = &annotation.dropped {
            let pointer = self.found.current.value.document.value(*culprit).pointer();
            text += &format!("   dropped, because at {} {reason}", shown_pointer(pointer));
            icon = Icon::Aside;
        }
        let keyword = self.found.schema.keyword(annotation.keyword);
        Row {
            depth: 1,
            icon: Some(icon),
            lead: match self.order {
                Order::ByLocation => keyword.name().to_owned(),
                Order::ByKeyword => self.location(annotation),
            },
            text,
            origin: String::new(),
            is_quiet: annotation.dropped.is_some(),
            instance: Some(self.span(annotation)),
            ..Row::at(self.snapshot, keyword.schema(), Some(keyword))
        }
    }
}
