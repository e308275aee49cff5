//! Runs the commands that are about the window or the workspace.

use egui::ViewportCommand;

use super::manual::Manual;
use super::picker::{self, Choice, Picker};
use super::{Workbench, editors};
use crate::analysis::changes::Proposal;
use crate::analysis::refactor::Refactoring;
use crate::analysis::trace::Movement;
use crate::project::{FileId, Target};
use crate::project::{Kind, Scripted};
use crate::ui::commands::{Action, Afterwards, Command, PathRequest};
use crate::ui::panels::{NEWEST_DIALECT, Sheet};
use crate::workspace::{Notice, Side, Travel};

const NEW_SCHEMA: &str = "{\n  \"$schema\": \
    \"https://json-schema.org/draft/2020-12/schema\",\n  \"type\": \
     \"object\"\n}\n";
const ABOUT: &str = concat!(
    "Schemascope ",
    env!("CARGO_PKG_VERSION"),
    ", under the MIT licence. `schemascope --help` lists what the command line can do."
);
const ZOOM_STEP: f32 = 0.1;

impl Workbench {
    pub(super) fn run(&mut self, context: &egui::Context, command: Command) {
        let (in_front, zoom) = (self.in_front().cloned(), context.zoom_factor());
        self.focuses_results = false;
        let workspace = &mut self.workspace;

        match command {
            Command::New(Kind::Schema) => {
                let file = workspace.add_untitled("untitled.schema.json", Kind::Schema, NEW_SCHEMA);
                self.actions.push(Action::FocusFile(file));
            }
            Command::New(kind) => {
                // A new instance is for the schema in the editor, unless that is a part of the one
                // on show.
                if let Some(front) = workspace.tabs(Side::Schema).active.clone()
                    && !workspace.is_entry(&front)
                    && self
                        .tasks
                        .report
                        .sources()
                        .all(|(source, _)| source != front)
                {
                    workspace.set_entry(Target::whole(front));
                }
                let file = workspace.add_untitled("untitled.json", kind, "{}\n");
                self.actions.push(Action::FocusFile(file));
            }
            Command::NewScript(what) => {
                let title = match what {
                    Scripted::Keyword => "Name of the new keyword",
                    Scripted::Format => "Name of the new format",
                };
                let add = move |name: String| Action::AddScript(what, name.trim().to_owned());
                self.picker = Some(Picker::prompt(title, String::new(), add));
            }
            Command::PairInstance => self
                .actions
                .extend(workspace.instance.clone().map(Action::ChooseSchemaFor)),
            Command::Open => self.ask_for_path(PathRequest::Files),
            Command::OpenFolder => self.ask_for_path(PathRequest::Folder),
            Command::OpenByPath => self.ask_for_typed_path(PathRequest::Files),
            Command::OpenRecent => {
                let choice = |path: &std::path::PathBuf| Choice {
                    label: FileId::of(path).name(),
                    detail: path.display().to_string(),
                    action: Action::OpenPath(path.clone()),
                };
                self.picker = Some(Picker::of(
                    "Open a recent file or folder",
                    workspace.settings.recent.iter().map(choice),
                ));
            }
            Command::GoToFile => {
                let detail = |id: &FileId| {
                    id.path()
                        .map(|path| workspace.shown_path(&path))
                        .unwrap_or_default()
                };
                let choices = workspace.files.keys().map(|id| Choice {
                    label: id.name(),
                    detail: detail(id),
                    action: Action::ShowFile(id.clone()),
                });
                self.picker = Some(Picker::of("Type a file's name", choices));
            }
            Command::Save => self.actions.extend(in_front.map(Action::SaveFile)),
            Command::SaveAs => self.actions.extend(in_front.map(Action::NameFile)),
            Command::SaveAll => {
                let unsaved = workspace
                    .open_files()
                    .filter(|(.., open)| open.buffer.is_modified())
                    .map(|(id, ..)| id.clone());
                let (unnamed, named): (Vec<_>, Vec<_>) =
                    unsaved.partition(|id| workspace.needs_name(id));
                for id in named.iter() {
                    workspace.save(id);
                }
                if let Some(id) = unnamed.into_iter().next() {
                    self.ask_for_path(PathRequest::SaveAs(id, Afterwards::SaveTheRest));
                }
            }
            Command::Export(export) => self.ask_for_path(PathRequest::Export(export)),
            Command::Close => self.actions.extend(in_front.map(Action::CloseFile)),
            Command::CloseOthers => {
                let is_spare = |id: &&FileId| {
                    Some(*id) != in_front.as_ref()
                        && workspace
                            .open(id)
                            .is_some_and(|open| !open.buffer.is_modified())
                };
                self.actions.extend(
                    workspace
                        .tabs(self.side)
                        .files
                        .iter()
                        .filter(is_spare)
                        .cloned()
                        .map(Action::CloseFile),
                );
            }
            Command::About => workspace
                .notices
                .push(Notice::Information(ABOUT.to_owned())),
            Command::TogglePassing => self.panels.toggle_passing(),
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Palette => self.picker = Some(picker::palette(context)),
            Command::Show(panel) => self.panels.active = panel,
            Command::Infer => self
                .actions
                .push(Action::Propose(Proposal::Infer(Default::default()))),
            Command::Widen => self.actions.push(Action::Propose(Proposal::Widen)),
            Command::Upgrade => self
                .actions
                .push(Action::Propose(Proposal::Upgrade(NEWEST_DIALECT))),
            Command::MoveFile => match in_front {
                Some(id) if workspace.needs_name(&id) => self.actions.push(Action::NameFile(id)),
                Some(id) => self
                    .actions
                    .push(Action::NameRefactoring(Refactoring::of_file(&id))),
                None => {}
            },
            Command::Undo | Command::Redo => {
                let travel = if command == Command::Undo {
                    Travel::Undo
                } else {
                    Travel::Redo
                };
                if !workspace.travel_together(in_front.as_ref(), travel) {
                    self.run_in_editor(context, command);
                }
            }
            Command::SuggestTests => self.panels.show_sheet(Sheet::Suggestions),
            Command::Mutate => self.panels.show_sheet(Sheet::Mutants),
            Command::CompareWithFile => self.ask_for_path(PathRequest::Baseline),
            Command::Step(stride) => self
                .panels
                .step(&self.tasks.report, Some(Movement::By(stride))),
            Command::RestartTrace => self.panels.step(&self.tasks.report, None),
            Command::RunToCaret => {
                let Some(id) = workspace.tabs(Side::Schema).active.clone() else {
                    return;
                };
                let caret = workspace
                    .open(&id)
                    .map_or(0, |open| open.buffer.selection().head);
                self.panels
                    .step(&self.tasks.report, Some(Movement::ToCaret(id, caret)));
            }
            Command::Theme(choice) => workspace.settings.theme = choice,
            Command::ZoomIn => context
                .set_zoom_factor(((zoom / ZOOM_STEP).round() * ZOOM_STEP + ZOOM_STEP).min(3.0)),
            Command::ZoomOut => context
                .set_zoom_factor(((zoom / ZOOM_STEP).round() * ZOOM_STEP - ZOOM_STEP).max(0.5)),
            Command::ZoomReset => context.set_zoom_factor(1.0),
            Command::ToggleGutter => workspace.settings.layout.coverage_gutter ^= true,
            Command::ToggleWrap => workspace.settings.layout.word_wrap ^= true,
            Command::NextTab => {
                let tabs = workspace.tabs(self.side);
                let next = tabs
                    .files
                    .iter()
                    .skip_while(|id| Some(*id) != tabs.active.as_ref())
                    .nth(1)
                    .or(tabs.files.first());
                self.actions.extend(next.cloned().map(Action::ShowFile));
            }
            Command::Focus(side) => {
                self.room.is_panel_maximised = false;
                self.wants_focus = Some(side);
            }
            Command::FocusResults => (self.focuses_results, self.wants_focus) = (true, None),
            Command::FocusFiles => {
                workspace.settings.layout.file_list = true;
                self.file_list.takes_focus = true;
                self.wants_focus = None;
            }
            Command::FocusMenus => (self.menu_to_open, self.wants_focus) = (Some(0), None),
            Command::NextPanel | Command::PreviousPanel => {
                self.panels
                    .turn(if command == Command::NextPanel { 1 } else { -1 });
                self.focuses_results = !editors::has_focus(context) && self.wants_focus.is_none();
            }
            Command::DismissNotices => workspace.notices.clear(),
            Command::RunAgain => workspace.read_afresh(),
            Command::ChooseDialect => {
                self.picker = Some(Picker::of("Choose a dialect", picker::dialect_choices()))
            }
            Command::Formats(choice) => {
                workspace.overrides.format_assertion = None;
                workspace.change_config(|config| config.format_assertion = Some(choice));
            }
            Command::Direction(choice) => workspace.set_direction(choice),
            Command::MapFolder => self.open_map_dialog(),
            Command::ChooseSyntax => self.choose_syntax(),
            Command::RefreshRemote => {
                workspace.refresh_remote(self.tasks.report.remote_sources().map(|(id, _)| id))
            }
            Command::ToggleOffline => workspace.settings.offline ^= true,
            Command::ForgetHosts => workspace.settings.allowed_hosts.clear(),
            Command::Cancel => self.tasks.cancel(),
            Command::ResetLesson => self.ask_to_reset(),
            Command::Hint => self.give_hint(),
            Command::Solution => self.propose_solution(),
            Command::CopyLessonPath => self.copy_lesson_path(),
            Command::NextLesson => self
                .actions
                .extend(self.neighbouring_lesson(1).map(Action::OpenLesson)),
            Command::PreviousLesson => self
                .actions
                .extend(self.neighbouring_lesson(-1).map(Action::OpenLesson)),
            Command::OpenCourse => self.ask_for_path(PathRequest::Course),
            Command::MakeLesson => self.open_lesson_form(),
            Command::Present => self.room.toggle_presenting(context),
            Command::ToggleFileList => workspace.settings.layout.file_list ^= true,
            Command::PanelBeside => {
                workspace.settings.layout.panel_beside ^= true;
                self.room.is_panel_maximised = false;
            }
            Command::MaximisePanel => {
                self.room.is_panel_maximised ^= true;
                self.focuses_results = self.room.is_panel_maximised;
                self.wants_focus = Some(self.side);
            }
            Command::Keys => self.picker = Some(picker::keys(context)),
            Command::Manual => self.manual = Some(Manual::new()),
            editing => self.run_in_editor(context, editing),
        }
    }
}
