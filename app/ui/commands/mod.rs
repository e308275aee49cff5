//! Everything that the user can ask for.

mod action;
mod menus;

pub(crate) use action::{Action, Afterwards, Confirmation, PathRequest};
pub(crate) use menus::{MENUS, for_key, item_of, items};
use schemascope_engine::trace::Stride;
use schemascope_engine::{Direction, FormatAssertion};

use crate::analysis::refactor::Intent;
use crate::project::Kind;
use crate::workspace::{Panel, Side, ThemeChoice};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Export {
    Bundle,
    Map,
    Lcov,
    CoverageJson,
    CoverageHtml,
}

/// What can be asked for by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    New(Kind),
    Open,
    OpenFolder,
    OpenByPath,
    OpenRecent,
    Save,
    SaveAs,
    SaveAll,
    Export(Export),
    Close,
    CloseOthers,
    About,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    SelectAll,
    Find,
    Replace,
    FindNext,
    FindPrevious,
    Complete,
    Fix,
    Indent,
    Outdent,
    Format,
    Convert,
    Refactor(Intent),
    MoveFile,
    Infer,
    Widen,
    Upgrade,
    ExampleInstance,
    Fold,
    Unfold,
    UnfoldAll,
    /// Leaves so many levels on show.
    FoldToLevel(usize),
    ToggleWrap,
    Outline,
    GoToName,
    Palette,
    Show(Panel),
    Theme(ThemeChoice),
    ZoomIn,
    ZoomOut,
    ZoomReset,
    ToggleGutter,
    TogglePassing,
    GoToFile,
    GoToLine,
    GoToPointer,
    GoToDefinition,
    GoBack,
    FindReferences,
    NextError,
    PreviousError,
    NextTab,
    Focus(Side),
    FocusResults,
    FocusFiles,
    FocusMenus,
    NextPanel,
    PreviousPanel,
    DismissNotices,
    ChooseEntry,
    EntryAtCaret,
    PairInstance,
    ChooseDialect,
    Formats(FormatAssertion),
    Direction(Option<Direction>),
    KeepAsTest,
    SuggestTests,
    Mutate,
    CompareWithFile,
    Step(Stride),
    RunToCaret,
    RestartTrace,
    WhyNotEvaluated,
    MapFolder,
    ChooseSyntax,
    RefreshRemote,
    ToggleOffline,
    ForgetHosts,
    Cancel,
    RunAgain,
    ResetLesson,
}
