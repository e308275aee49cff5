//! The one table that gives menus, shortcuts and the palette their entries.

use egui::{Key, KeyboardShortcut, Modifiers};
use schemascope_engine::Direction::{Request, Response};
use schemascope_engine::FormatAssertion;
use schemascope_engine::trace::Stride;

use super::{Command, Export};
use crate::analysis::refactor::Intent;
use crate::project::{Kind, Scripted};
use crate::workspace::{Panel, Side, ThemeChoice};

pub(crate) struct Item {
    pub(crate) command: Command,
    pub(crate) label: &'static str,
    pub(crate) shortcut: Option<KeyboardShortcut>,
}

impl Item {
    /// The shortcut as it is printed on the keys, or nothing.
    pub(crate) fn keys(&self, context: &egui::Context) -> String {
        let Some(shortcut) = self.shortcut else {
            return String::new();
        };
        let (text, key) = (context.format_shortcut(&shortcut), shortcut.logical_key);
        let sign = match key {
            Key::Minus => "-",
            Key::ArrowLeft | Key::PageDown | Key::PageUp => return text,
            _ => key.symbol_or_name(),
        };
        text.strip_suffix(key.name())
            .map_or_else(|| text.clone(), |modifiers| format!("{modifiers}{sign}"))
    }
}

const fn item(command: Command, label: &'static str) -> Item {
    Item {
        command,
        label,
        shortcut: None,
    }
}

const fn keyed(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Item {
    Item {
        command,
        label,
        shortcut: Some(KeyboardShortcut::new(modifiers, key)),
    }
}

const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const MAIN: Modifiers = Modifiers::COMMAND;
const MAIN_SHIFT: Modifiers = MAIN.plus(SHIFT);
const MAIN_ALT: Modifiers = MAIN.plus(Modifiers::ALT);

/// The lessons themselves follow its items.
pub(crate) const LESSONS_MENU: &str = "Lessons";

/// Each menu's name, and its groups of items.
pub(crate) const MENUS: &[(&str, &[&[Item]])] = {
    use Command::*;
    &[
        (
            "File",
            &[
                &[
                    keyed(New(Kind::Instance), "New instance", MAIN, Key::N),
                    keyed(New(Kind::Schema), "New schema", MAIN_SHIFT, Key::N),
                    item(ExampleInstance, "New instance from the schema"),
                    item(Infer, "Schema from these instances…"),
                    item(NewScript(Scripted::Keyword), "New keyword…"),
                    item(NewScript(Scripted::Format), "New format…"),
                ],
                &[
                    keyed(Open, "Open…", MAIN, Key::O),
                    keyed(OpenFolder, "Open folder…", MAIN_SHIFT, Key::O),
                    keyed(OpenByPath, "Open by path…", MAIN, Key::L),
                    keyed(OpenRecent, "Open recent…", MAIN, Key::R),
                ],
                &[
                    keyed(Save, "Save", MAIN, Key::S),
                    keyed(SaveAs, "Save as…", MAIN_SHIFT, Key::S),
                    keyed(SaveAll, "Save all", MAIN_ALT, Key::S),
                    item(MoveFile, "Rename or move this file…"),
                ],
                &[
                    item(Export(self::Export::Bundle), "Save bundle…"),
                    item(Export(self::Export::Map), "Save the map as SVG…"),
                    item(Export(self::Export::Lcov), "Export coverage as LCOV…"),
                    item(
                        Export(self::Export::CoverageJson),
                        "Export coverage as JSON…",
                    ),
                    item(
                        Export(self::Export::CoverageHtml),
                        "Export coverage as HTML…",
                    ),
                ],
                &[
                    keyed(Close, "Close tab", MAIN, Key::W),
                    item(CloseOthers, "Close other saved tabs"),
                ],
                &[keyed(Quit, "Quit", MAIN, Key::Q)],
            ],
        ),
        (
            "Edit",
            &[
                &[
                    keyed(Undo, "Undo", MAIN, Key::Z),
                    keyed(Redo, "Redo", MAIN_SHIFT, Key::Z),
                ],
                &[
                    keyed(Cut, "Cut", MAIN, Key::X),
                    keyed(Copy, "Copy", MAIN, Key::C),
                    keyed(Paste, "Paste", MAIN, Key::V),
                    keyed(SelectAll, "Select all", MAIN, Key::A),
                ],
                &[
                    keyed(Find, "Find…", MAIN, Key::F),
                    keyed(
                        Replace,
                        "Replace…",
                        if cfg!(target_os = "macos") {
                            MAIN_ALT
                        } else {
                            MAIN
                        },
                        if cfg!(target_os = "macos") {
                            Key::F
                        } else {
                            Key::H
                        },
                    ),
                    keyed(FindNext, "Find next", NONE, Key::F3),
                    keyed(FindPrevious, "Find previous", SHIFT, Key::F3),
                ],
                &[
                    keyed(Complete, "Suggest completions", Modifiers::CTRL, Key::Space),
                    keyed(Fix, "Fix…", MAIN, Key::Period),
                    keyed(Indent, "Indent", MAIN, Key::CloseBracket),
                    keyed(Outdent, "Outdent", MAIN, Key::OpenBracket),
                    keyed(Format, "Format JSON", MAIN_SHIFT, Key::I),
                    item(Convert, "Convert between JSON and YAML"),
                    item(ChooseSyntax, "Read this file in another syntax…"),
                ],
                &[
                    keyed(Refactor(Intent::Rename), "Rename…", NONE, Key::F2),
                    item(
                        Refactor(Intent::ExtractDefinition),
                        "Extract to a definition…",
                    ),
                    item(Refactor(Intent::ExtractFile), "Extract to a file…"),
                    item(Refactor(Intent::Inline), "Inline the reference…"),
                ],
            ],
        ),
        (
            "View",
            &[
                &[
                    keyed(Palette, "Command palette…", MAIN_SHIFT, Key::P),
                    keyed(DismissNotices, "Dismiss messages", SHIFT, Key::Escape),
                ],
                &[
                    keyed(Present, "Present", NONE, Key::F11),
                    keyed(MaximisePanel, "Maximise the panel", MAIN, Key::J),
                    item(PanelBeside, "Panel beside the editors"),
                    keyed(ToggleFileList, "Show the file list", MAIN, Key::B),
                ],
                &[
                    keyed(NextPanel, "Next panel", MAIN, Key::PageDown),
                    keyed(PreviousPanel, "Previous panel", MAIN, Key::PageUp),
                ],
                &[
                    item(TogglePassing, "Show passing keywords"),
                    item(ToggleGutter, "Coverage in the gutter"),
                    keyed(ToggleWrap, "Word wrap", Modifiers::ALT, Key::Z),
                ],
                &[
                    keyed(Fold, "Fold", MAIN_SHIFT, Key::OpenCurlyBracket),
                    keyed(Unfold, "Unfold", MAIN_SHIFT, Key::CloseCurlyBracket),
                    keyed(FoldToLevel(1), "Fold all", MAIN_ALT, Key::Num1),
                    keyed(FoldToLevel(2), "Fold to level 2", MAIN_ALT, Key::Num2),
                    keyed(FoldToLevel(3), "Fold to level 3", MAIN_ALT, Key::Num3),
                    keyed(FoldToLevel(4), "Fold to level 4", MAIN_ALT, Key::Num4),
                    keyed(UnfoldAll, "Unfold all", MAIN_ALT, Key::Num0),
                ],
                &[
                    item(Theme(ThemeChoice::System), "System theme"),
                    item(Theme(ThemeChoice::Dark), "Dark theme"),
                    item(Theme(ThemeChoice::Light), "Light theme"),
                ],
                &[
                    keyed(ZoomIn, "Zoom in", MAIN, Key::Equals),
                    keyed(ZoomOut, "Zoom out", MAIN, Key::Minus),
                    keyed(ZoomReset, "Actual size", MAIN, Key::Num0),
                ],
            ],
        ),
        (
            "Go",
            &[
                &[
                    keyed(GoToFile, "Go to file…", MAIN, Key::P),
                    keyed(Outline, "Outline…", MAIN_ALT, Key::O),
                    keyed(GoToName, "Go to a definition or property…", MAIN, Key::T),
                    keyed(GoToLine, "Go to line…", MAIN, Key::G),
                    keyed(GoToPointer, "Go to JSON Pointer…", MAIN_SHIFT, Key::G),
                ],
                &[
                    keyed(GoToDefinition, "Go to definition", NONE, Key::F12),
                    keyed(FindReferences, "Find references", SHIFT, Key::F12),
                    keyed(
                        GoBack,
                        "Go back",
                        if cfg!(target_os = "macos") {
                            MAIN_ALT
                        } else {
                            Modifiers::ALT
                        },
                        Key::ArrowLeft,
                    ),
                ],
                &[
                    keyed(NextError, "Next error", NONE, Key::F8),
                    keyed(PreviousError, "Previous error", SHIFT, Key::F8),
                ],
                &[
                    keyed(Focus(Side::Schema), "Schema editor", MAIN, Key::Num1),
                    keyed(Focus(Side::Instance), "Instance editor", MAIN, Key::Num2),
                    keyed(FocusResults, "Results", MAIN, Key::Num3),
                    keyed(FocusFiles, "File list", MAIN, Key::Num4),
                    keyed(FocusMenus, "Menus", NONE, Key::F10),
                    keyed(NextTab, "Next tab", Modifiers::CTRL, Key::Tab),
                ],
            ],
        ),
        (
            "Schema",
            &[
                &[
                    keyed(ChooseEntry, "Choose the entry schema…", MAIN, Key::E),
                    item(EntryAtCaret, "Use the schema at the caret as the entry"),
                    item(PairInstance, "Pair this instance with a schema…"),
                    item(ChooseDialect, "Choose a dialect…"),
                ],
                &[
                    item(
                        Formats(FormatAssertion::Auto),
                        "Formats: as the dialect says",
                    ),
                    item(Formats(FormatAssertion::On), "Formats: assert"),
                    item(Formats(FormatAssertion::Off), "Formats: annotate only"),
                ],
                &[
                    item(Direction(None), "Direction: none"),
                    item(Direction(Some(Request)), "Direction: request"),
                    item(Direction(Some(Response)), "Direction: response"),
                ],
                &[
                    keyed(KeepAsTest, "Keep this instance as a test", MAIN, Key::K),
                    item(SuggestTests, "Suggest tests"),
                    item(Mutate, "Try the tests on mutants"),
                    item(CompareWithFile, "Compare with another schema…"),
                    item(Widen, "Widen the schema to accept this instance…"),
                    item(Upgrade, "Upgrade to a later dialect…"),
                    item(Cancel, "Cancel the running work"),
                    item(RunAgain, "Run again"),
                ],
                &[
                    item(MapFolder, "Map a URI to a folder…"),
                    item(RefreshRemote, "Refresh remote schemas"),
                    item(ToggleOffline, "Work offline"),
                    item(ForgetHosts, "Forget allowed hosts"),
                ],
            ],
        ),
        (
            "Step",
            &[
                &[
                    keyed(Step(Stride::Forward), "Step forward", NONE, Key::F7),
                    keyed(Step(Stride::Back), "Step back", SHIFT, Key::F7),
                    keyed(Step(Stride::Over), "Step over", NONE, Key::F6),
                    keyed(Step(Stride::Out), "Step out", SHIFT, Key::F6),
                ],
                &[
                    keyed(
                        Step(Stride::NextFailure),
                        "Run to the next failure",
                        NONE,
                        Key::F5,
                    ),
                    keyed(RunToCaret, "Run to the keyword at the caret", NONE, Key::F4),
                    keyed(RestartTrace, "Restart the trace", SHIFT, Key::F5),
                ],
                &[item(WhyNotEvaluated, "Why was this not evaluated?")],
            ],
        ),
        (
            LESSONS_MENU,
            &[
                &[
                    item(OpenCourse, "Open a lesson or a course…"),
                    item(MakeLesson, "Make a lesson from this workspace…"),
                ],
                &[
                    keyed(NextLesson, "Next lesson", Modifiers::ALT, Key::PageDown),
                    keyed(
                        PreviousLesson,
                        "Previous lesson",
                        Modifiers::ALT,
                        Key::PageUp,
                    ),
                ],
                &[
                    item(Hint, "Give a hint"),
                    item(Solution, "Show a solution"),
                    item(CopyLessonPath, "Copy the path of my work"),
                    item(ResetLesson, "Reset this lesson…"),
                ],
            ],
        ),
        (
            "Help",
            &[&[
                item(Manual, "Manual"),
                item(Keys, "Keys"),
                item(About, "About Schemascope"),
            ]],
        ),
    ]
};

/// The panels have their tabs, so these are only in the palette.
const PANELS: [Item; 10] = [
    keyed(
        Command::Show(Panel::Output),
        "Show output",
        MAIN_SHIFT,
        Key::U,
    ),
    item(Command::Show(Panel::Annotations), "Show annotations"),
    item(Command::Show(Panel::Trace), "Show trace"),
    item(Command::Show(Panel::Dialects), "Show dialects"),
    item(Command::Show(Panel::Map), "Show map"),
    item(Command::Show(Panel::Bundle), "Show bundle"),
    item(Command::Show(Panel::Changes), "Show changes"),
    keyed(
        Command::Show(Panel::Problems),
        "Show problems",
        MAIN_SHIFT,
        Key::M,
    ),
    item(Command::Show(Panel::Tests), "Show tests"),
    item(Command::Show(Panel::Coverage), "Show coverage"),
];

/// Second shortcuts, which other editors have taught people.
const ALIASES: [Item; 4] = [
    keyed(Command::Redo, "", MAIN, Key::Y),
    keyed(Command::ZoomIn, "", MAIN, Key::Plus),
    keyed(Command::ZoomIn, "", MAIN_SHIFT, Key::Plus),
    keyed(Command::Palette, "", NONE, Key::F1),
];

pub(crate) fn items() -> impl Iterator<Item = &'static Item> {
    MENUS
        .iter()
        .flat_map(|(_, groups)| groups.iter().copied().flatten())
        .chain(&PANELS)
}

pub(crate) fn item_of(command: Command) -> Option<&'static Item> {
    items().find(|item| item.command == command)
}

pub(crate) fn for_key(key: Key, modifiers: Modifiers) -> Option<Command> {
    let is_pressed = |shortcut: KeyboardShortcut| {
        shortcut.logical_key == key && modifiers.matches_exact(shortcut.modifiers)
    };
    items()
        .chain(&ALIASES)
        .find(|item| item.shortcut.is_some_and(is_pressed))
        .map(|item| item.command)
}
