//! Requests that carry what they are about.

use std::path::PathBuf;
use std::sync::Arc;

use schemascope_engine::document::Encoding;
use schemascope_engine::lint::LintRule;

use super::{Command, Export};
use crate::analysis::FileSpan;
use crate::analysis::assist::Deed;
use crate::analysis::changes::{Baseline, Edits, Proposal};
use crate::analysis::refactor::Refactoring;
use crate::project::course::Lesson;
use crate::project::test_file::NewCase;
use crate::project::{FileId, Target};
use crate::project::{Kind, Scripted};
use crate::workspace::CourseLesson;

/// A command, or a request that carries what it is about. Panels emit these, and the window applies
/// them.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Run(Command),
    /// Marks the places in the editors, opening their files.
    Reveal(Vec<FileSpan>),
    /// Goes to a place with the caret and the focus, so that Back returns.
    Jump(FileSpan),
    /// Like `Reveal`, for a file that is open.
    Mark(FileSpan),
    FocusFile(FileId),
    /// Replaces a span of a file, which is opened first.
    Edit(FileSpan, String),
    /// Says why the keyword there was not evaluated.
    WhyNot(FileSpan),
    AddTests(Target, Arc<[NewCase]>),
    /// Opens an unsaved instance, by its name and its text, for a schema to judge.
    OpenExample(String, String, Target),
    ToggleRule(LintRule),
    ShowFile(FileId),
    CloseFile(FileId),
    DiscardAndClose(FileId),
    SaveAndClose(FileId),
    SaveFile(FileId),
    NameFile(FileId),
    SaveAs(FileId, PathBuf, Afterwards),
    ExportTo(Export, PathBuf),
    Overwrite(FileId),
    Reload(FileId, Encoding),
    KeepBuffer(FileId),
    SaveAsUtf8(FileId),
    SetKind(FileId, Kind),
    OpenPath(PathBuf),
    OpenLesson(CourseLesson),
    OpenCourse(PathBuf),
    ResetLesson,
    /// With the title of the course that it joins, if any.
    SaveLesson(Arc<Lesson>, Option<String>, PathBuf),
    /// Follows a file that was dropped or chosen in a dialog, once it is open.
    Opened(Target),
    /// Puts a schema on show, and has it judge the instance in front.
    SetEntry(Target),
    /// Asks which schema is to judge a file.
    ChooseSchemaFor(FileId),
    /// With no schema, the file goes back to the project's other rules.
    Pair(FileId, Option<Target>),
    /// Makes a schema that of every file which nothing else pairs.
    PairTheRest(Target),
    /// The dialect of schemas that name none.
    DefaultDialect(String),
    /// The dialect that overrides `$schema`, if any.
    ReadAs(Option<String>),
    AllowHost(String),
    /// A URI prefix and its folder. With no folder the map is removed.
    Map(String, Option<String>),
    FillInMappedFolder(PathBuf),
    ReadInSyntax(FileId, schemascope_engine::document::Syntax),
    Exclude(FileId),
    /// Starts a schema under this name, unsaved.
    CreateSchema(FileId, String),
    SkipTag(String),
    /// With the name of the new keyword or format.
    AddScript(Scripted, String),
    GoToLine(String),
    GoToPointer(String),
    Rewrite(FileId, String, crate::text::Language),
    CopyText(String),
    /// Asks for a path in a field, because the system has no file dialog.
    TypePath(PathRequest),
    /// Goes on at once if nothing is at the path, and otherwise asks first.
    UnlessPresent(PathBuf, Box<Action>),
    Confirm(Box<Confirmation>),
    /// Asks for the name that it needs, and then proposes it.
    NameRefactoring(Refactoring),
    /// Previews a change in the Changes panel.
    Propose(Proposal),
    DropProposal,
    /// Shows the buffers against this in the Changes panel.
    CompareWith(Baseline),
    /// Shows how a file differs from what is on disk.
    ShowDifference,
    Apply(Arc<Edits>),
    ClearCaretFilter,
    DismissNotice(usize),
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

/// What follows once a file is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Afterwards {
    Nothing,
    Close,
    SaveTheRest,
}

/// What a path is wanted for.
#[derive(Clone, Debug)]
pub(crate) enum PathRequest {
    Files,
    Folder,
    /// For the dialog that maps a URI prefix.
    MappedFolder,
    /// A schema to compare with.
    Baseline,
    /// A lesson or a course to open.
    Course,
    /// To save a lesson, with the title of the course that it joins, if any.
    Lesson(Arc<Lesson>, Option<String>),
    SaveAs(FileId, Afterwards),
    Export(Export),
}

impl PathRequest {
    pub(crate) fn answered(&self, path: PathBuf) -> Action {
        match self {
            Self::Files | Self::Folder => Action::OpenPath(path),
            Self::MappedFolder => Action::FillInMappedFolder(path),
            Self::Baseline => Action::CompareWith(Baseline::File(FileId::of(&path))),
            Self::Course => Action::OpenCourse(path),
            Self::Lesson(lesson, course) => {
                Action::SaveLesson(lesson.clone(), course.clone(), path)
            }
            Self::SaveAs(id, afterwards) => Action::SaveAs(id.clone(), path, *afterwards),
            Self::Export(export) => Action::ExportTo(*export, path),
        }
    }
}

/// A question with its answers, of which the first is the usual one. Cancel is added.
#[derive(Clone, Debug)]
pub(crate) struct Confirmation {
    pub(crate) question: String,
    pub(crate) answers: Vec<(&'static str, Action)>,
}

impl From<Deed> for Action {
    fn from(deed: Deed) -> Self {
        match deed {
            Deed::Replace(span, text) => Self::Edit(span, text),
            Deed::Create(file, text) => Self::CreateSchema(file, text),
        }
    }
}
