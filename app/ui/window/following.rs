//! What the workspace does about a new report. Analysis itself changes nothing.

use super::Workbench;
use crate::project::{FileId, Kind, Reason, Target};
use crate::ui::commands::Action;

#[derive(Default)]
pub(super) struct Followed {
    generation: u64,
    /// The last instance whose schema was brought to the front, and that schema.
    shown: Option<(Option<FileId>, Target)>,
    /// Whether the schema that was just chosen has yet to be found in its file.
    pub(super) wants_source: bool,
}

impl Workbench {
    pub(super) fn has_followed_report(&self) -> bool {
        self.followed.generation == self.tasks.report.generation
    }

    pub(super) fn follow_report(&mut self) {
        // While a file is being opened, the report is about to be out of date.
        if self.has_followed_report()
            || !self.has_current_verdict()
            || self.workspace.is_opening_file()
        {
            return;
        }
        let (workspace, report) = (&mut self.workspace, &self.tasks.report);
        self.followed.generation = report.generation;
        workspace.watch(&report.read);
        workspace.want_remote(&report.missing);
        for (id, source) in report.remote_sources() {
            workspace.update_remote(&id, source.document().text());
        }
        self.show_judging_schema();
        if std::mem::take(&mut self.followed.wants_source) {
            let source = self.tasks.report.subject.source.clone();
            self.actions
                .extend(source.map(|source| Action::Reveal(vec![source])));
        }
    }

    /// The schema on show is the one that judges the current value.
    fn show_judging_schema(&mut self) {
        let subject = &self.tasks.report.subject;
        let Some(pairing) = subject
            .pairing
            .as_ref()
            .filter(|it| it.reason != Reason::OnShow)
        else {
            self.followed.shown = None;
            return;
        };
        let is_another = self.workspace.entry.as_ref() != Some(&pairing.schema);
        if is_another {
            self.workspace.set_entry(pairing.schema.clone());
        }
        let Some(source) = subject.source.clone() else {
            return;
        };
        let pair = Some((self.workspace.instance.clone(), pairing.schema.clone()));
        let before = std::mem::replace(&mut self.followed.shown, pair.clone());
        let is_new_schema = before.as_ref().map(|(_, schema)| schema) != Some(&pairing.schema);
        // Otherwise a tab that the user has just closed or left would come back.
        if before != pair
            && (is_another || is_new_schema && self.workspace.open(&source.file).is_none())
        {
            match source.remote {
                Some(_) => self.once_open(&source, Vec::new()),
                None => self.workspace.show(&source.file, Some(Kind::Schema)),
            }
        }
    }
}
