//! Applies what the user asked for.

use egui::ViewportCommand;
use schemascope_engine::document::Encoding;
use schemascope_engine::{Origin, uri};

use super::Workbench;
use super::dialogs::{Confirmation, PathRequest};
use super::picker::{self, Choice, Picker};
use crate::analysis::assist::Topic;
use crate::analysis::{Movement, Spot};
use crate::commands::{Action, Command, Panel};
use crate::files::Kind;
use crate::text::Language;
use crate::workspace::{Entry, FileId, Home, Notice, Side};

const NEW_SCHEMA: &str =
    "{\n  \"$schema\": \"https://json-schema.org/draft/2020-12/schema\",\n  \"type\": \"object\"\n}\n";
const ZOOM_STEP: f32 = 0.1;

impl Workbench {
    pub(super) fn apply(&mut self, context: &egui::Context, action: Action) {
        let workspace = &mut self.workspace;
        match action {
            Action::Run(command) => self.run(context, command),
            Action::Reveal(spots) => {
                spots.into_iter().for_each(|spot| self.once_open(&spot.clone(), vec![Action::Mark(spot)]))
            }
            Action::Jump(spot) => self.jump(spot),
            Action::Mark(spot) => self.mark(&spot),
            Action::Edit(spot, text) if workspace.open(&spot.file).is_some() => self.edit(&spot, &text),
            Action::Edit(spot, text) => self.once_open(&spot.clone(), vec![Action::Edit(spot, text)]),
            Action::Rewrite(id, text, language) => {
                workspace.open_mut(&id).into_iter().for_each(|open| open.buffer.replace_all(&text, language))
            }
            Action::WhyNot(spot) if workspace.open(&spot.file).is_some() => {
                self.mark(&spot);
                self.ask_about(&spot.file, Some(spot.span.start), Topic::WhyNotEvaluated);
            }
            Action::WhyNot(spot) => self.once_open(&spot.clone(), vec![Action::WhyNot(spot)]),
            Action::AddTests(cases) => self.ask(Topic::AddTests(cases)),
            Action::ToggleRule(rule) => workspace.change_project(|project| {
                let was_off = project.disabled_rules.extract_if(.., |name| name == rule.name()).count() > 0;
                project.disabled_rules.extend((!was_off).then(|| rule.name().to_owned()));
            }),
            Action::FocusFile(id) => {
                workspace.activate(&id);
                self.wants_focus = workspace.files.get(&id).map(|file| Side::of(file.kind));
            }
            Action::ShowFile(id) => self.show_chosen_file(id),
            Action::CloseFile(id)
                if workspace.open(&id).is_some_and(|open| open.buffer.is_modified() && open.buffer.len() > 0) =>
            {
                let answers = vec![
                    ("Save", Action::SaveAndClose(id.clone())),
                    ("Discard the edits", Action::DiscardAndClose(id.clone())),
                ];
                self.confirmation =
                    Some(Confirmation { question: format!("{} has unsaved edits.", id.name()), answers });
            }
            Action::CloseIfSaved(id) if workspace.open(&id).is_some_and(|open| open.buffer.is_modified()) => {}
            Action::CloseFile(id) | Action::CloseIfSaved(id) | Action::DiscardAndClose(id) => workspace.close(&id),
            Action::SaveFile(id) | Action::SaveAndClose(id) if workspace.needs_name(&id) => {
                self.ask_for_path(PathRequest::SaveAs(id))
            }
            Action::SaveFile(id) => workspace.save(&id),
            Action::SaveAndClose(id) => {
                let deferred = self.deferred.0.clone();
                workspace.save(&id);
                workspace.after_disk(move |_| drop(deferred.send(Action::CloseIfSaved(id))));
            }
            Action::NameFile(id) => self.ask_for_path(PathRequest::SaveAs(id)),
            Action::SaveAs(id, path) => workspace.save_as(&id, path),
            Action::ExportTo(export, path) => self.export = Some((export, path)),
            Action::Overwrite(id) => workspace.overwrite(&id),
            Action::Reload(id, encoding) => workspace.reload(&id, encoding),
            Action::KeepBuffer(id) => workspace.keep_buffer(&id),
            Action::SaveAsUtf8(id) => {
                workspace.open_mut(&id).into_iter().for_each(|open| open.encoding = Encoding::UTF_8);
                workspace.overwrite(&id);
            }
            Action::SetKind(id, kind) => {
                workspace.show_then(&id, Some(kind), move |workspace, id| workspace.set_kind(id, kind))
            }
            Action::OpenPath(path) => workspace.open_path(path),
            Action::OpenLesson(lesson) => workspace.open_lesson(lesson),
            Action::SetEntry(entry) => workspace.show_entry(entry),
            Action::DefaultDialect(name) => workspace.change_project(|project| project.dialect = Some(name)),
            Action::ReadAs(dialect) => {
                workspace.read_as = dialect;
                workspace.touch();
            }
            Action::AllowHost(host) => workspace.allow_host(host),
            Action::Map(written) => self.map(&written),
            Action::GoToLine(written) => self.go_to_line(&written),
            Action::GoToPointer(pointer) => self.ask(Topic::Pointer(pointer)),
            Action::CopyText(text) => context.copy_text(text),
            Action::TypePath(request) => self.ask_for_typed_path(request),
            Action::UnlessPresent(path, action) => self.unless_present(path, *action),
            Action::Confirm(confirmation) => self.confirmation = Some(*confirmation),
            Action::ClearCaretFilter => self.caret = None,
            Action::DismissNotice(index) => {
                drop((index < workspace.notices.len()).then(|| workspace.notices.remove(index)))
            }
        }
    }

    fn run(&mut self, context: &egui::Context, command: Command) {
        let (in_front, zoom) = (self.in_front().cloned(), context.zoom_factor());
        let workspace = &mut self.workspace;
        // What was said about the last command is not about this one.
        workspace.notices.retain(|notice| matches!(notice, Notice::Failure(_)));
        match command {
            Command::New(kind) => {
                let (name, text) =
                    if kind == Kind::Schema { ("untitled.schema.json", NEW_SCHEMA) } else { ("untitled.json", "{}\n") };
                let file = workspace.add_untitled(name, kind, text);
                self.actions.extend(
                    (kind == Kind::Schema)
                        .then(|| Action::SetEntry(Entry { file: file.clone(), fragment: String::new() })),
                );
                self.actions.push(Action::FocusFile(file));
            }
            Command::Open => self.ask_for_path(PathRequest::Files),
            Command::OpenFolder => self.ask_for_path(PathRequest::Folder),
            Command::OpenByPath => self.ask_for_typed_path(PathRequest::Files),
            Command::OpenRecent => {
                let choice = |path: &std::path::PathBuf| Choice {
                    label: FileId::of(path).name(),
                    detail: path.display().to_string(),
                    action: Action::OpenPath(path.clone()),
                };
                self.picker =
                    Some(Picker::of("Open a recent file or folder", workspace.settings.recent.iter().map(choice)));
            }
            Command::GoToFile => {
                let detail = |id: &FileId| id.path().map(|path| workspace.shown_path(&path)).unwrap_or_default();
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
                let unsaved =
                    workspace.open_files().filter(|(.., open)| open.buffer.is_modified()).map(|(id, ..)| id.clone());
                let (unnamed, named): (Vec<_>, Vec<_>) = unsaved.partition(|id| workspace.needs_name(id));
                self.actions.extend(named.into_iter().chain(unnamed.into_iter().take(1)).map(Action::SaveFile));
            }
            Command::Export(export) => self.ask_for_path(PathRequest::Export(export)),
            Command::Close => self.actions.extend(in_front.map(Action::CloseFile)),
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Palette => self.picker = Some(picker::palette(context)),
            Command::Show(panel) => self.panels.active = panel,
            Command::SuggestTests => self.panels.suggest_tests(),
            Command::Step(stride) => self.panels.step(&self.analysis.report, Some(Movement::By(stride))),
            Command::RestartTrace => self.panels.step(&self.analysis.report, None),
            Command::RunToCaret => {
                let Some(id) = workspace.tabs(Side::Schema).active.clone() else { return };
                let caret = workspace.open(&id).map_or(0, |open| open.buffer.selection().head);
                self.panels.step(&self.analysis.report, Some(Movement::ToCaret(id, caret)));
            }
            Command::Theme(choice) => workspace.settings.theme = choice,
            Command::ZoomIn => context.set_zoom_factor(((zoom / ZOOM_STEP).round() * ZOOM_STEP + ZOOM_STEP).min(3.0)),
            Command::ZoomOut => context.set_zoom_factor(((zoom / ZOOM_STEP).round() * ZOOM_STEP - ZOOM_STEP).max(0.5)),
            Command::ZoomReset => context.set_zoom_factor(1.0),
            Command::ToggleGutter => workspace.settings.layout.coverage_gutter ^= true,
            Command::NextTab => {
                let tabs = workspace.tabs(self.side);
                let next =
                    tabs.files.iter().skip_while(|id| Some(*id) != tabs.active.as_ref()).nth(1).or(tabs.files.first());
                self.actions.extend(next.cloned().map(Action::FocusFile));
            }
            Command::Focus(side) => self.wants_focus = Some(side),
            Command::FocusResults => (self.focuses_results, self.wants_focus) = (true, None),
            Command::ChooseDialect => self.picker = Some(Picker::of("Choose a dialect", picker::dialect_choices())),
            Command::Formats(choice) => workspace.change_project(|project| project.format_assertion = Some(choice)),
            Command::MapFolder => {
                let missing = self
                    .analysis
                    .report
                    .missing
                    .first()
                    .and_then(|id| id.uri().rsplit_once('/'))
                    .map(|(prefix, _)| format!("{prefix}/=."));
                let known = workspace.project.maps.iter().next().map(|(prefix, folder)| format!("{prefix}={folder}"));
                let start = missing.or(known).unwrap_or_else(|| "https://example.com/=schemas".to_owned());
                self.picker =
                    Some(Picker::prompt("URI prefix=folder. With no folder, the map is removed", start, Action::Map));
            }
            Command::RefreshRemote => workspace.refresh_remote(self.analysis.report.remote_sources().map(|(id, _)| id)),
            Command::ToggleOffline => workspace.settings.offline ^= true,
            Command::ForgetHosts => workspace.settings.allowed_hosts.clear(),
            Command::Cancel => self.analysis.cancel(),
            Command::ResetLesson => workspace.reset_lesson(),
            editing => self.run_in_editor(context, editing),
        }
    }

    /// Opens a spot's file if need be, and then goes on with the actions.
    pub(super) fn once_open(&mut self, spot: &Spot, actions: Vec<Action>) {
        if let Some(document) = &spot.remote {
            self.workspace.show_remote(
                &spot.file,
                document.text(),
                if document.is_yaml() { Language::Yaml } else { Language::Json },
            );
        }
        let deferred = self.deferred.0.clone();
        let kind = self.analysis.report.sources().any(|(id, _)| id == spot.file).then_some(Kind::Schema);
        self.workspace.show_then(&spot.file, kind, move |_, _| {
            actions.into_iter().for_each(|action| drop(deferred.send(action)))
        });
        self.actions.extend(self.deferred.1.try_iter());
    }

    /// A schema that the entry does not use becomes the entry, and so does the one that an instance's folder names.
    fn show_chosen_file(&mut self, id: FileId) {
        let (workspace, report) = (&self.workspace, &self.analysis.report);
        let source = report.sources().find(|(source, _)| *source == id).map(|(_, source)| source);
        let is_entry = |file: &FileId| workspace.entry.as_ref().is_some_and(|entry| entry.file == *file);
        let entry = match workspace.files.get(&id).map(|file| (file.kind, file.home)) {
            Some((Kind::Schema, home)) if home != Home::Remote && source.is_none() && !report.is_at_fault(&id) => {
                Some(id.clone())
            }
            Some((Kind::Instance, _)) => workspace.schema_for(&id),
            Some((Kind::Tests, _)) => {
                self.panels.active = Panel::Tests;
                None
            }
            _ => None,
        };
        self.actions.extend(
            entry.filter(|file| !is_entry(file)).map(|file| Action::SetEntry(Entry { file, fragment: String::new() })),
        );
        let remote = source
            .filter(|source| matches!(source.origin(), Origin::BuiltIn | Origin::Cached | Origin::Fetched))
            .map(|source| source.document().clone());
        let spot = Spot { file: id.clone(), version: Default::default(), span: Default::default(), remote };
        self.once_open(&spot, vec![Action::FocusFile(id)]);
    }

    fn map(&mut self, written: &str) {
        let Some((prefix, folder)) = written.trim().split_once('=').filter(|(prefix, _)| uri::scheme(prefix).is_some())
        else {
            return self
                .workspace
                .fail("A map is a URI prefix, = and a folder, as in `https://example.com/=schemas`.".to_owned());
        };
        // With no folder open, a relative one is taken from the entry schema's.
        let base = self
            .workspace
            .entry
            .as_ref()
            .and_then(|entry| entry.file.path())
            .filter(|_| self.workspace.folder.is_none() && !folder.is_empty());
        let folder =
            base.map_or_else(|| folder.to_owned(), |schema| schema.with_file_name(folder).display().to_string());
        self.workspace.change_project(|project| {
            drop(if folder.is_empty() {
                project.maps.remove(prefix)
            } else {
                project.maps.insert(prefix.to_owned(), folder)
            })
        });
    }
}
