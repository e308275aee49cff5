//! The rows that every list panel shows.

use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::explain::{Finding, FindingKind};
use schemascope_engine::{Diagnostic, Json, Schema, SchemaKeyword, Source, Subschema, Value, uri};

use crate::analysis::{FileSpan, Snapshot};
use crate::ui::commands::Action;
use crate::ui::widgets::Icon;
use crate::wording;

const LONGEST_SAMPLE: usize = 400;

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) depth: usize,
    pub(crate) icon: Option<Icon>,
    /// A share of the longest bar, and the count that it stands for.
    pub(crate) bar: Option<(f32, String)>,
    /// A pointer or a name, shown as code.
    pub(crate) lead: String,
    /// The characters that the lead has room for before the text. With 0 the text follows at once.
    pub(crate) lead_column: usize,
    pub(crate) text: String,
    /// A value after the text, as far as there is room for it.
    pub(crate) sample: String,
    /// The keyword or the rule, shown before the trail where there is room.
    pub(crate) origin: String,
    /// Shown at the right.
    pub(crate) trail: String,
    pub(crate) is_quiet: bool,
    /// Whether the rows inside it start hidden.
    pub(crate) is_folded: bool,
    pub(crate) schema: Option<FileSpan>,
    pub(crate) instance: Option<FileSpan>,
    /// Space presses the first, and Shift+Space the second.
    pub(crate) buttons: Vec<Button>,
}

#[derive(Clone, Debug)]
pub(crate) struct Button {
    pub(crate) label: String,
    pub(crate) action: Action,
}

impl Button {
    pub(super) fn new(label: impl Into<String>, action: impl Into<Action>) -> Self {
        Self {
            label: label.into(),
            action: action.into(),
        }
    }
}

/// A tree in reading order: each row is followed by those inside it.
pub(crate) type Rows = Arc<[Row]>;

impl Row {
    pub(super) fn new(icon: Icon, text: impl Into<String>) -> Self {
        Self {
            icon: Some(icon),
            text: text.into(),
            ..Self::default()
        }
    }

    pub(super) fn note(text: impl Into<String>) -> Self {
        Self {
            is_quiet: true,
            ..Self::new(Icon::Note, text)
        }
    }

    /// The origin and the trail.
    pub(crate) fn whole_trail(&self) -> String {
        if self.origin.is_empty() {
            self.trail.clone()
        } else {
            format!("{} · {}", self.origin, self.trail)
        }
    }

    /// A row that points at a keyword, or with none at the schema, and names it at the right.
    pub(super) fn at(
        snapshot: &Snapshot,
        schema: Subschema<'_>,
        keyword: Option<SchemaKeyword<'_>>,
    ) -> Self {
        let span = keyword.map_or(schema.value().focus_span(), |it| it.key().span());
        Self {
            origin: keyword.map(|it| it.name().to_owned()).unwrap_or_default(),
            trail: file_and_line(schema.source(), span),
            schema: Some(snapshot.span_in(schema.source(), span)),
            ..Self::default()
        }
    }

    pub(super) fn of_diagnostic(snapshot: &Snapshot, diagnostic: &Diagnostic) -> Self {
        let icon = if diagnostic.is_error() {
            Icon::Failed
        } else {
            Icon::Warning
        };
        let mut row = Self::new(icon, readable(snapshot, diagnostic));
        if let Some(place) = &diagnostic.place {
            row.trail = format!("{}:{}", uri::short_name(&place.uri), place.position);
            row.schema = Some(snapshot.span_at(place));
        }
        row
    }

    /// For one of a file's many values, which could not be read or evaluated.
    pub(super) fn of_unjudged(snapshot: &Snapshot, fault: &Diagnostic) -> Self {
        let row = Self::of_diagnostic(snapshot, fault);
        let line = fault.place.as_ref().map_or(1, |place| place.position.line);
        Self {
            icon: Some(Icon::Warning),
            lead: format!("line {}", wording::grouped(line)),
            trail: "not judged".to_owned(),
            instance: row.schema.clone(),
            schema: None,
            ..row
        }
    }

    /// `root` is the value that was judged, and `instance` where the finding is in its file.
    pub(super) fn of_finding(
        snapshot: &Snapshot,
        schema: &Schema,
        root: Value<'_>,
        finding: &Finding,
        instance: FileSpan,
    ) -> Self {
        let (icon, is_quiet) = match finding.kind {
            FindingKind::Error | FindingKind::Closest => (Icon::Failed, false),
            FindingKind::Passed => (Icon::Passed, true),
            _ => (Icon::Aside, true),
        };
        let mut subschema = schema.subschema(finding.schema);
        let lead = match &finding.label {
            Some(label) => {
                // An alternative that is only a reference is best shown by what it refers to.
                subschema = subschema
                    .keywords()
                    .find_map(|it| it.reference())
                    .unwrap_or(subschema);
                label.clone()
            }
            None => shown_pointer(root.document().value(finding.instance).pointer_from(root)),
        };
        Self {
            depth: finding.depth,
            icon: Some(icon),
            lead,
            text: finding.message.clone(),
            is_quiet,
            is_folded: finding.is_folded,
            instance: Some(instance),
            ..Self::at(
                snapshot,
                subschema,
                finding.keyword.map(|id| schema.keyword(id)),
            )
        }
    }
}

/// As much of a value as any row can show.
pub(super) fn sample_of(value: &Json) -> String {
    wording::cut_short(&value.to_string(), LONGEST_SAMPLE).to_string()
}

/// A value with only the way to one of its parts, such as `{"lines": [{"quantity": 100, …}], …}`.
pub(super) fn sample_around(value: &Json, pointer: &str) -> String {
    let Ok(document) = value.to_document() else {
        return sample_of(value);
    };
    let part = document.root().at(pointer).unwrap_or(document.root());
    let mut text = part.to_string();
    for inner in part.ancestors() {
        let Some(outer) = inner.parent() else { break };
        let rest = if outer.len() > 1 { ", …" } else { "" };
        text = match inner.as_member() {
            Some(member) => format!("{{{}: {text}{rest}}}", member.key()),
            None => format!("[{text}{rest}]"),
        };
    }
    wording::cut_short(&text, LONGEST_SAMPLE).to_string()
}

pub(super) fn shown_pointer(pointer: String) -> String {
    if pointer.is_empty() {
        "(root)".to_owned()
    } else {
        pointer
    }
}

/// `order.schema.json:8`.
pub(super) fn file_and_line(source: &Source, span: Span) -> String {
    let line = source.document().position(span.start).line;
    format!("{}:{line}", uri::short_name(source.location()))
}

/// A message whose paths start at the open folder, or with none at that of the schema on show.
pub(super) fn readable(snapshot: &Snapshot, diagnostic: &Diagnostic) -> String {
    let focus = &snapshot.focus;
    let beside_entry = || Some(focus.entry.as_ref()?.file.path()?.parent()?.to_owned());
    match focus
        .folder
        .as_ref()
        .and_then(|folder| folder.path())
        .or_else(beside_entry)
    {
        Some(folder) => wording::relative_to(&folder, &diagnostic.message),
        None => diagnostic.message.clone(),
    }
}
