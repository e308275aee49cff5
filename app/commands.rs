//! Everything that the user can ask for. One table gives menus, shortcuts and the palette their entries.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, KeyboardShortcut, Modifiers};
use schemascope_engine::FormatAssertion;
use schemascope_engine::document::Encoding;
use schemascope_engine::lint::LintRule;
use schemascope_engine::trace::Stride;

use crate::analysis::Spot;
use crate::files::Kind;
use crate::testing::NewCase;
use crate::workspace::lessons::Lesson;
use crate::workspace::{Entry, FileId, Side, ThemeChoice};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Panel {
    #[default]
    Output,
    Annotations,
    Coverage,
    Tests,
    Trace,
    Bundle,
    Dialects,
    Upgrade,
    Problems,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Export {
    Bundle,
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
    Indent,
    Outdent,
    Format,
    Convert,
    Fold,
    Unfold,
    UnfoldAll,
    Palette,
    Show(Panel),
    Theme(ThemeChoice),
    ZoomIn,
    ZoomOut,
    ZoomReset,
    ToggleGutter,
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
    ChooseEntry,
    EntryAtCaret,
    ChooseDialect,
    Formats(FormatAssertion),
    KeepAsTest,
    SuggestTests,
    Step(Stride),
    RunToCaret,
    RestartTrace,
    WhyNotEvaluated,
    MapFolder,
    RefreshRemote,
    ToggleOffline,
    ForgetHosts,
    Cancel,
    ResetLesson,
}

/// A command, or a request that carries what it is about. Panels emit these, and the window applies them.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Run(Command),
    /// Marks the places in the editors, opening their files.
    Reveal(Vec<Spot>),
    /// Goes to a place with the caret and the focus, so that Back returns.
    Jump(Spot),
    /// Like `Reveal`, for a file that is open.
    Mark(Spot),
    FocusFile(FileId),
    /// Replaces a span of a file, which is opened first.
    Edit(Spot, String),
    /// Says why the keyword there was not evaluated.
    WhyNot(Spot),
    AddTests(Arc<[NewCase]>),
    ToggleRule(LintRule),
    ShowFile(FileId),
    CloseFile(FileId),
    DiscardAndClose(FileId),
    SaveAndClose(FileId),
    SaveFile(FileId),
    NameFile(FileId),
    SaveAs(FileId, PathBuf),
    ExportTo(Export, PathBuf),
    Overwrite(FileId),
    Reload(FileId, Encoding),
    KeepBuffer(FileId),
    SaveAsUtf8(FileId),
    SetKind(FileId, Kind),
    OpenPath(PathBuf),
    OpenLesson(&'static Lesson),
    SetEntry(Entry),
    /// The dialect of schemas that name none.
    DefaultDialect(String),
    /// The dialect that overrides `$schema`, if any.
    ReadAs(Option<String>),
    AllowHost(String),
    /// `PREFIX=FOLDER`. With no folder the map is removed.
    Map(String),
    GoToLine(String),
    GoToPointer(String),
    Rewrite(FileId, String, crate::text::Language),
    CopyText(String),
    /// Asks for a path in a field, because the system has no file dialog.
    TypePath(crate::window::PathRequest),
    /// Goes on at once if nothing is at the path, and otherwise asks first.
    UnlessPresent(PathBuf, Box<Action>),
    Confirm(Box<crate::window::Confirmation>),
    CloseIfSaved(FileId),
    ClearCaretFilter,
    DismissNotice(usize),
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

pub(crate) struct Item {
    pub(crate) command: Command,
    pub(crate) label: &'static str,
    pub(crate) shortcut: Option<KeyboardShortcut>,
}

const fn item(command: Command, label: &'static str) -> Item {
    Item { command, label, shortcut: None }
}

const fn keyed(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Item {
    Item { command, label, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const MAIN: Modifiers = Modifiers::COMMAND;
const MAIN_SHIFT: Modifiers = MAIN.plus(SHIFT);
const MAIN_ALT: Modifiers = MAIN.plus(Modifiers::ALT);

/// Each menu's name, and its groups of items.
#[rustfmt::skip]
pub(crate) const MENUS: &[(&str, &[&[Item]])] = {
    use Command::*;
    &[
        ("File", &[
            &[keyed(New(Kind::Instance), "New instance", MAIN, Key::N), keyed(New(Kind::Schema), "New schema", MAIN_SHIFT, Key::N)],
            &[
                keyed(Open, "Open…", MAIN, Key::O), keyed(OpenFolder, "Open folder…", MAIN_SHIFT, Key::O),
                keyed(OpenByPath, "Open by path…", MAIN, Key::L), keyed(OpenRecent, "Open recent…", MAIN, Key::R),
            ],
            &[keyed(Save, "Save", MAIN, Key::S), keyed(SaveAs, "Save as…", MAIN_SHIFT, Key::S), keyed(SaveAll, "Save all", MAIN_ALT, Key::S)],
            &[
                item(Export(self::Export::Bundle), "Save bundle…"), item(Export(self::Export::Lcov), "Export coverage as LCOV…"),
                item(Export(self::Export::CoverageJson), "Export coverage as JSON…"), item(Export(self::Export::CoverageHtml), "Export coverage as HTML…"),
            ],
            &[keyed(Close, "Close tab", MAIN, Key::W), keyed(Quit, "Quit", MAIN, Key::Q)],
        ]),
        ("Edit", &[
            &[keyed(Undo, "Undo", MAIN, Key::Z), keyed(Redo, "Redo", MAIN_SHIFT, Key::Z)],
            &[keyed(Cut, "Cut", MAIN, Key::X), keyed(Copy, "Copy", MAIN, Key::C), keyed(Paste, "Paste", MAIN, Key::V), keyed(SelectAll, "Select all", MAIN, Key::A)],
            &[
                keyed(Find, "Find…", MAIN, Key::F), keyed(Replace, "Replace…", if cfg!(target_os = "macos") { MAIN_ALT } else { MAIN }, if cfg!(target_os = "macos") { Key::F } else { Key::H }),
                keyed(FindNext, "Find next", NONE, Key::F3), keyed(FindPrevious, "Find previous", SHIFT, Key::F3),
            ],
            &[
                keyed(Complete, "Suggest completions", Modifiers::CTRL, Key::Space),
                keyed(Indent, "Indent", MAIN, Key::CloseBracket), keyed(Outdent, "Outdent", MAIN, Key::OpenBracket),
                keyed(Format, "Format JSON", MAIN_SHIFT, Key::I), item(Convert, "Convert between JSON and YAML"),
            ],
        ]),
        ("View", &[
            &[keyed(Palette, "Command palette…", MAIN_SHIFT, Key::P)],
            &[
                keyed(Show(Panel::Output), "Show output", MAIN_SHIFT, Key::U), item(Show(Panel::Annotations), "Show annotations"),
                item(Show(Panel::Coverage), "Show coverage"), item(Show(Panel::Tests), "Show tests"), item(Show(Panel::Bundle), "Show bundle"),
                item(Show(Panel::Trace), "Show trace"), item(Show(Panel::Dialects), "Show dialects"), keyed(Show(Panel::Problems), "Show problems", MAIN_SHIFT, Key::M),
            ],
            &[
                item(ToggleGutter, "Coverage in the gutter"), keyed(Fold, "Fold", MAIN_SHIFT, Key::OpenCurlyBracket),
                keyed(Unfold, "Unfold", MAIN_SHIFT, Key::CloseCurlyBracket), item(UnfoldAll, "Unfold all"),
            ],
            &[item(Theme(ThemeChoice::System), "System theme"), item(Theme(ThemeChoice::Dark), "Dark theme"), item(Theme(ThemeChoice::Light), "Light theme")],
            &[keyed(ZoomIn, "Zoom in", MAIN, Key::Equals), keyed(ZoomOut, "Zoom out", MAIN, Key::Minus), keyed(ZoomReset, "Actual size", MAIN, Key::Num0)],
        ]),
        ("Go", &[
            &[keyed(GoToFile, "Go to file…", MAIN, Key::P), keyed(GoToLine, "Go to line…", MAIN, Key::G), keyed(GoToPointer, "Go to JSON Pointer…", MAIN_SHIFT, Key::G)],
            &[
                keyed(GoToDefinition, "Go to definition", NONE, Key::F12), keyed(FindReferences, "Find references", SHIFT, Key::F12),
                keyed(GoBack, "Go back", if cfg!(target_os = "macos") { MAIN_ALT } else { Modifiers::ALT }, Key::ArrowLeft),
            ],
            &[keyed(NextError, "Next error", NONE, Key::F8), keyed(PreviousError, "Previous error", SHIFT, Key::F8)],
            &[
                keyed(Focus(Side::Schema), "Schema editor", MAIN, Key::Num1), keyed(Focus(Side::Instance), "Instance editor", MAIN, Key::Num2),
                keyed(FocusResults, "Results", MAIN, Key::Num3), keyed(NextTab, "Next tab", Modifiers::CTRL, Key::Tab),
            ],
        ]),
        ("Schema", &[
            &[keyed(ChooseEntry, "Choose the entry schema…", MAIN, Key::E), item(EntryAtCaret, "Use the schema at the caret as the entry"), item(ChooseDialect, "Choose a dialect…")],
            &[
                item(Formats(FormatAssertion::Auto), "Formats: as the dialect says"), item(Formats(FormatAssertion::On), "Formats: assert"),
                item(Formats(FormatAssertion::Off), "Formats: annotate only"),
            ],
            &[
                keyed(KeepAsTest, "Keep this instance as a test", MAIN, Key::K), item(SuggestTests, "Suggest tests"),
                item(Show(Panel::Upgrade), "Upgrade to a later dialect…"), item(Cancel, "Cancel the running work"),
            ],
            &[
                item(MapFolder, "Map a URI to a folder…"), item(RefreshRemote, "Refresh remote schemas"), item(ToggleOffline, "Work offline"),
                item(ForgetHosts, "Forget allowed hosts"),
            ],
        ]),
        ("Step", &[
            &[
                keyed(Step(Stride::Forward), "Step forward", NONE, Key::F7), keyed(Step(Stride::Back), "Step back", SHIFT, Key::F7),
                keyed(Step(Stride::Over), "Step over", NONE, Key::F6), keyed(Step(Stride::Out), "Step out", SHIFT, Key::F6),
            ],
            &[
                keyed(Step(Stride::NextFailure), "Run to the next failure", NONE, Key::F5), keyed(RunToCaret, "Run to the keyword at the caret", NONE, Key::F4),
                keyed(RestartTrace, "Restart the trace", SHIFT, Key::F5),
            ],
            &[item(WhyNotEvaluated, "Why was this not evaluated?")],
        ]),
    ]
};

/// Second shortcuts, which other editors have taught people.
const ALIASES: [Item; 4] = [
    keyed(Command::Redo, "", MAIN, Key::Y),
    keyed(Command::ZoomIn, "", MAIN, Key::Plus),
    keyed(Command::ZoomIn, "", MAIN_SHIFT, Key::Plus),
    keyed(Command::Palette, "", NONE, Key::F1),
];

pub(crate) fn items() -> impl Iterator<Item = &'static Item> {
    MENUS.iter().flat_map(|(_, groups)| groups.iter().copied().flatten())
}

pub(crate) fn for_key(key: Key, modifiers: Modifiers) -> Option<Command> {
    let is_pressed =
        |shortcut: KeyboardShortcut| shortcut.logical_key == key && modifiers.matches_exact(shortcut.modifiers);
    items().chain(&ALIASES).find(|item| item.shortcut.is_some_and(is_pressed)).map(|item| item.command)
}
