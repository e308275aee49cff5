//! The rows that every list panel shows, and the places in the text that they point at.

use std::sync::Arc;

use schemascope_engine::document::Span;
use schemascope_engine::{Diagnostic, Place, SchemaKeyword, Source, Subschema, uri};

use super::session::Session;
use crate::ui::commands::Action;

use crate::ui::widgets::Icon;
use crate::workspace::{FileId, FileSpan};

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) depth: usize,
    pub(crate) icon: Option<Icon>,
    /// A pointer or a name, shown as code.
    pub(crate) lead: String,
    pub(crate) text: String,
    /// Shown at the right.
    pub(crate) trail: String,
    pub(crate) is_quiet: bool,
    /// Whether the rows inside it start hidden.
    pub(crate) is_folded: bool,
    pub(crate) schema: Option<FileSpan>,
    pub(crate) instance: Option<FileSpan>,
    /// A button, with its label.
    pub(crate) action: Option<Box<(String, Action)>>,
}

/// A tree in reading order: each row is followed by those inside it.
pub(crate) type Rows = Arc<[Row]>;

pub(super) fn shown_pointer(pointer: String) -> String {
    if pointer.is_empty() {
        "(root)".to_owned()
    } else {
        pointer
    }
}

/// `order.schema.json:8`.
pub(super) fn file_and_line(source: &Source, span: Span) -> String {
    format!(
        "{}:{}",
        uri::short_name(source.location()),
        source.document().position(span.start).line
    )
}

impl Session {
    pub(super) fn spot(&self, file: &FileId, span: Span) -> FileSpan {
        FileSpan {
            file: file.clone(),
            version: self.snapshot.version(file),
            bytes: span,
            remote: None,
        }
    }

    pub(super) fn spot_at(&self, place: &Place) -> FileSpan {
        self.spot(&FileId::new(&place.uri), place.span)
    }

    pub(super) fn spot_in(&self, source: &Source, span: Span) -> FileSpan {
        let is_file = source.location().starts_with("file:") && !source.location().contains('?');
        FileSpan {
            remote: (!is_file).then(|| source.document().clone()),
            ..self.spot(&FileId::new(source.location()), span)
        }
    }

    /// A row that points at a keyword, or with none at the schema, and names it at the right.
    pub(super) fn row_for(&self, schema: Subschema<'_>, keyword: Option<SchemaKeyword<'_>>) -> Row {
        let source = schema.source();
        let (span, name) = keyword.map_or((schema.value().focus_span(), String::new()), |it| {
            (it.key().span(), format!("{} · ", it.name()))
        });
        Row {
            trail: name + &file_and_line(source, span),
            schema: Some(self.spot_in(source, span)),
            ..Row::default()
        }
    }

    pub(super) fn row_of(&self, diagnostic: &Diagnostic) -> Row {
        let place = diagnostic.place.as_deref();
        Row {
            icon: Some(if diagnostic.is_error() {
                Icon::Failed
            } else {
                Icon::Warning
            }),
            text: self.readable(&diagnostic.message),
            trail: place
                .map(|place| format!("{}:{}", uri::short_name(&place.uri), place.position))
                .unwrap_or_default(),
            schema: place.map(|place| self.spot_at(place)),
            ..Row::default()
        }
    }

    /// A message without the workspace's own path in it.
    pub(super) fn readable(&self, message: &str) -> String {
        let entry_folder = self
            .snapshot
            .entry
            .as_ref()
            .and_then(|entry| Some(entry.file.path()?.parent()?.to_owned()));
        let folders = std::iter::once(self.snapshot.setup.folder.clone())
            .chain(entry_folder)
            .filter(|folder| folder.parent().is_some());
        let message = message
            .replace(", and the network is off", "")
            .replace("it is not cached", "it has not been downloaded");
        folders.fold(message, |message, folder| {
            message.replace(
                &format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR),
                "",
            )
        })
    }
}
