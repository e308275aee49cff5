//! Which commands have something to act on.

use super::Workbench;
use crate::analysis::Verdict;
use crate::project::Kind;
use crate::text::Language;
use crate::ui::commands::{Command, Export};
use crate::ui::panels::later_dialects;
use crate::workspace::Side;

impl Workbench {
    /// A menu greys out a command that does not.
    pub(super) fn applies(&self, command: Command) -> bool {
        use Command::*;
        let (workspace, report) = (&self.workspace, &self.tasks.report);
        let front = self.in_front().and_then(|id| {
            let file = workspace.files.get(id)?;
            Some((file, file.open.as_ref()?))
        });
        let is_editable = front.is_some_and(|(file, open)| !open.is_read_only(file.home));
        let language = front.map(|(_, open)| open.buffer.language());
        let schema_tab = workspace.tabs(Side::Schema).active.as_ref();
        let has_schema_in_front =
            schema_tab.and_then(|id| workspace.kind_of(id)) == Some(Kind::Schema);
        let has_verdict = report.verdict.current().is_some();
        match command {
            Save | Cut | Paste | Replace | Indent | Outdent => is_editable,
            SaveAs | Close | MoveFile | Copy | SelectAll | Find | FindNext | FindPrevious
            | GoToLine | NextError | PreviousError | Fold | Unfold | UnfoldAll | FoldToLevel(_) => {
                front.is_some()
            }
            Complete | Fix | Convert => is_editable && language.is_some_and(Language::is_data),
            ChooseSyntax | Outline | GoToPointer | GoToDefinition => {
                language.is_some_and(Language::is_data)
            }
            Format => is_editable && language == Some(Language::Json),
            SaveAll => workspace
                .open_files()
                .any(|(.., open)| open.buffer.is_modified()),
            CloseOthers | NextTab => workspace.tabs(self.side).files.len() > 1,
            OpenRecent => !workspace.settings.recent.is_empty(),
            GoBack => !self.trail.is_empty(),
            DismissNotices => !workspace.notices.is_empty(),
            NewScript(_) => workspace.folder.is_some(),
            Refactor(_) | FindReferences | ChooseEntry | EntryAtCaret => has_schema_in_front,
            Infer | PairInstance => workspace.instance.is_some(),
            ExampleInstance
            | SuggestTests
            | CompareWithFile
            | Export(self::Export::Bundle | self::Export::Map) => report.schema.is_some(),
            Export(_) | MakeLesson => workspace.entry.is_some(),
            Mutate => workspace
                .files
                .values()
                .any(|file| file.kind == Kind::Tests),
            Upgrade => report
                .assumptions
                .as_ref()
                .is_some_and(|it| !later_dialects(Some(it)).is_empty()),
            Widen => report.overall() == Some(Verdict::Invalid),
            KeepAsTest => has_verdict && report.subject.case.is_none(),
            Step(_) | RunToCaret | RestartTrace | WhyNotEvaluated => has_verdict,
            Cancel => self.tasks.long_running().is_some(),
            RefreshRemote => report.remote_sources().next().is_some() || !report.missing.is_empty(),
            ForgetHosts => !workspace.settings.allowed_hosts.is_empty(),
            ResetLesson | CopyLessonPath => workspace.lesson.is_some(),
            Hint => self.has_more_hints(),
            Solution => self.exercise().is_some(),
            NextLesson => self.neighbouring_lesson(1).is_some(),
            PreviousLesson => self.neighbouring_lesson(-1).is_some(),
            _ => true,
        }
    }
}
