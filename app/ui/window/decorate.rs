//! Gathers what the parts of the report say about one file, for its editor.

use std::collections::HashMap;
use std::sync::Arc;

use crate::project::FileId;
use crate::ui::editor::{Decorations, Mark};
use crate::ui::report::Report;
use crate::workspace::{Panel, Workspace};

#[derive(Default)]
pub(super) struct Cache {
    made_for: (u64, bool, bool),
    by_file: HashMap<FileId, Arc<Decorations>>,
}

impl Cache {
    pub(super) fn of(
        &mut self,
        id: &FileId,
        workspace: &Workspace,
        report: &Report,
        panel: Panel,
    ) -> Arc<Decorations> {
        let dims = panel == Panel::Coverage;
        let wanted = (
            report.generation,
            dims || workspace.settings.layout.coverage_gutter,
            dims,
        );
        if std::mem::replace(&mut self.made_for, wanted) != wanted {
            self.by_file.clear();
        }
        let Some(buffer) = workspace.open(id).map(|open| &open.buffer) else {
            return Arc::default();
        };
        let gather = || {
            let parts = [
                Some(&report.marks),
                report.problems.value.as_ref().map(|it| &it.marks),
                report.tests.value.as_ref().map(|it| &it.marks),
            ];
            let lists = parts
                .into_iter()
                .enumerate()
                .filter_map(|(rank, marks)| Some((rank, marks?.get(id)?)));
            // The slower parts wait for a pause, so what they said of an older text may have been
            // mended since.
            let lists =
                lists.filter(|&(rank, (version, _))| rank == 0 || *version == buffer.version());
            let carried = lists.flat_map(|(_, (version, marks))| {
                marks.iter().map(|it| Mark {
                    range: buffer.carried_forward(it.range.clone(), *version),
                    ..it.clone()
                })
            });
            let mut marks: Vec<Mark> = carried.collect();
            marks.sort_by(|left, right| {
                (left.range.start, &left.message).cmp(&(right.range.start, &right.message))
            });
            marks.dedup();
            let mut decorations = Decorations {
                version: buffer.version(),
                marks: marks.into(),
                ..Decorations::default()
            };
            if wanted.1
                && let Some(gutter) = report
                    .coverage
                    .value
                    .as_ref()
                    .and_then(|coverage| coverage.gutters.get(id))
            {
                decorations.coverage_version = gutter.version;
                decorations.coverage = gutter.keywords.clone();
                decorations.dimmed = if dims {
                    gutter.unreached.clone()
                } else {
                    Arc::default()
                };
            }
            Arc::new(decorations)
        };
        self.by_file
            .entry(id.clone())
            .or_insert_with(gather)
            .clone()
    }
}
