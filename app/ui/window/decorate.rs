//! Gathers what the parts of the report say about one file, for its editor.

use std::collections::HashMap;
use std::sync::Arc;

use crate::project::FileId;
use crate::text::Buffer;
use crate::ui::editor::{Decorations, Mark};
use crate::ui::panels::{Panels, Sheet};
use crate::ui::report::Report;
use crate::workspace::Workspace;

#[derive(Default)]
pub(super) struct Cache {
    made_for: Wanted,
    by_file: HashMap<FileId, Arc<Decorations>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Wanted {
    generation: u64,
    has_gutter: bool,
    /// What the Coverage panel shows, if it is in front.
    sheet: Option<Sheet>,
}

impl Cache {
    pub(super) fn of(
        &mut self,
        id: &FileId,
        workspace: &Workspace,
        report: &Report,
        panels: &Panels,
    ) -> Arc<Decorations> {
        let wanted = Wanted {
            generation: report.generation,
            has_gutter: workspace.settings.layout.coverage_gutter,
            sheet: panels.sheet(),
        };
        if self.made_for != wanted {
            self.made_for = wanted;
            self.by_file.clear();
        }
        let Some(open) = workspace.open(id) else {
            return Arc::default();
        };
        let gathered = || Arc::new(gather(id, &open.buffer, report, wanted));
        self.by_file
            .entry(id.clone())
            .or_insert_with(gathered)
            .clone()
    }
}

fn gather(id: &FileId, buffer: &Buffer, report: &Report, wanted: Wanted) -> Decorations {
    let mut decorations = Decorations {
        version: buffer.version(),
        marks: marks(id, buffer, report).into(),
        ..Decorations::default()
    };
    if (wanted.has_gutter || wanted.sheet.is_some())
        && let Some(coverage) = &report.coverage.value
        && let Some(gutter) = coverage.gutters.get(id)
    {
        decorations.coverage_version = gutter.version;
        decorations.coverage = gutter.keywords.clone();
        if wanted.sheet.is_some() {
            decorations.dimmed = gutter.unreached.clone();
        }
    }
    if wanted.sheet == Some(Sheet::Mutants)
        && let Some(mutants) = &report.mutants.value
        && let Some((version, missed)) = mutants.gutters.get(id)
    {
        decorations.mutants_version = *version;
        decorations.missed_mutants = missed.clone();
    }
    decorations
}

fn marks(id: &FileId, buffer: &Buffer, report: &Report) -> Vec<Mark> {
    let mut marks = Vec::new();
    if let Some((version, own)) = report.marks.get(id) {
        for mark in own {
            let range = buffer.carried_forward(mark.range.clone(), *version);
            marks.push(Mark {
                range,
                ..mark.clone()
            });
        }
    }
    // These wait for a pause, so what they said of an older text may have been mended since.
    let problems = report.problems.value.as_ref().map(|it| &it.marks);
    let tests = report.tests.value.as_ref().map(|it| &it.marks);
    for slower in problems.into_iter().chain(tests) {
        if let Some((version, own)) = slower.get(id)
            && *version == buffer.version()
        {
            marks.extend_from_slice(own);
        }
    }
    marks.sort_by(|left, right| {
        (left.range.start, &left.message).cmp(&(right.range.start, &right.message))
    });
    marks.dedup();
    marks
}
