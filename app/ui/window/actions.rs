//! Applies what the user asked for.

use schemascope_engine::Origin;
use schemascope_engine::document::{Encoding, Syntax};

use super::Workbench;
use super::picker::{Choice, Picker};
use crate::analysis::FileSpan;
use crate::analysis::assist::Topic;
use crate::analysis::changes::Proposal;
use crate::analysis::refactor::{Operation, Refactoring};
use crate::project::Kind;
use crate::project::{FileId, Target};
use crate::text::Language;
use crate::ui::commands::{Action, Afterwards, Command, Confirmation, PathRequest};

use crate::workspace::{Home, Panel, Side};

impl Workbench {
    pub(super) fn apply(&mut self, context: &egui::Context, action: Action) {
        let (workspace, pairings) = (&mut self.workspace, self.tasks.report.pairings());
        // What was said about the last request is not about this one.
        if matches!(
            action,
            Action::Run(_)
                | Action::OpenPath(_)
                | Action::OpenLesson(_)
                | Action::ShowFile(_)
                | Action::SaveFile(_)
        ) {
            workspace.notices.clear();
        }
        match action {
            Action::Run(command) => self.run(context, command),
            Action::Reveal(spans) => {
                for span in spans {
                    self.once_open(&span.clone(), vec![Action::Mark(span)]);
                }
            }
            Action::Jump(span) => self.jump(span),
            Action::Mark(span) => self.mark(&span),
            Action::Edit(span, text) if workspace.open(&span.file).is_some() => {
                self.edit(&span, &text)
            }
            Action::Edit(span, text) => {
                self.once_open(&span.clone(), vec![Action::Edit(span, text)])
            }
            Action::Rewrite(id, text, language) => {
                if let Some(open) = workspace.open_mut(&id) {
                    open.buffer.replace_all(&text, language);
                }
            }
            Action::WhyNot(span) if workspace.open(&span.file).is_some() => {
                self.mark(&span);
                self.ask_about(&span.file, Some(span.bytes.start), Topic::WhyNotEvaluated);
            }
            Action::WhyNot(span) => self.once_open(&span.clone(), vec![Action::WhyNot(span)]),
            Action::AddTests(target, cases) => self.ask(Topic::AddTests(target, cases)),
            Action::OpenExample(name, text, schema) => {
                let file = workspace.add_untitled(&name, Kind::Instance, &text);
                self.actions.extend([
                    Action::Pair(file.clone(), Some(schema)),
                    Action::FocusFile(file),
                ]);
            }
            Action::ToggleRule(rule) => workspace.change_config(|config| {
                let rules = &mut config.disabled_rules;
                if rules.extract_if(.., |name| name == rule.name()).count() == 0 {
                    rules.push(rule.name().to_owned());
                }
            }),
            Action::FocusFile(id) => {
                self.room.is_panel_maximised = false;
                workspace.activate(&id);
                self.wants_focus = workspace.files.get(&id).map(|file| Side::of(file.kind));
            }
            Action::ShowFile(id) => self.show_chosen_file(id),
            Action::CloseFile(id)
                if workspace
                    .open(&id)
                    .is_some_and(|open| open.buffer.is_modified() && open.buffer.len() > 0) =>
            {
                let answers = vec![
                    ("Save", Action::SaveAndClose(id.clone())),
                    ("Discard the edits", Action::DiscardAndClose(id.clone())),
                ];
                self.confirmation = Some(Confirmation {
                    question: format!("{} has unsaved edits.", id.name()),
                    answers,
                });
            }

            Action::CloseFile(id) | Action::DiscardAndClose(id) => self.close(&id),
            Action::SaveFile(id) if !workspace.needs_name(&id) => workspace.save(&id),
            Action::SaveFile(id) | Action::NameFile(id) => {
                self.ask_for_path(PathRequest::SaveAs(id, Afterwards::Nothing))
            }
            Action::SaveAndClose(id) if workspace.needs_name(&id) => {
                self.ask_for_path(PathRequest::SaveAs(id, Afterwards::Close))
            }
            Action::SaveAndClose(id) => {
                workspace.save(&id);
                self.once_saved(id, Afterwards::Close);
            }
            Action::SaveAs(id, path, afterwards) => {
                let saved = FileId::of(&path);
                workspace.save_as(&id, path);
                self.once_saved(saved, afterwards);
            }
            Action::ExportTo(export, path) => self.export = Some((export, path)),
            Action::Overwrite(id) => workspace.overwrite(&id),
            Action::Reload(id, encoding) => workspace.reload(&id, encoding),
            Action::KeepBuffer(id) => workspace.keep_buffer(&id),
            Action::SaveAsUtf8(id) => {
                if let Some(open) = workspace.open_mut(&id) {
                    open.encoding = Encoding::UTF_8;
                }
                workspace.overwrite(&id);
            }
            Action::SetKind(id, kind) => {
                workspace.show_then(&id, Some(kind), move |workspace, id| {
                    workspace.set_kind(id, kind)
                })
            }
            Action::OpenPath(path) => {
                let deferred = self.deferred.sender();
                workspace.open_path(path, move |_, target| {
                    deferred.send(Action::Opened(target));
                });
            }
            Action::Opened(target) => match workspace.kind_of(&target.file) {
                Some(Kind::Schema) if target.fragment.is_empty() => {
                    workspace.show_schema(target, pairings)
                }
                Some(Kind::Schema) => workspace.choose_entry(target, pairings),
                _ => {}
            },
            Action::ChooseSchemaFor(id) => self.ask_for_schema(id),
            Action::Pair(id, schema) => workspace.pair(&id, schema, pairings),
            Action::PairTheRest(schema) => workspace.pair_the_rest(&schema),
            Action::OpenLesson(lesson) => workspace.open_lesson(lesson),
            Action::OpenCourse(path) => workspace.open_course(path),
            Action::ResetLesson => workspace.reset_lesson(),
            Action::SaveLesson(lesson, course, path) => {
                self.lesson_form.start_the_next();
                workspace.save_lesson((*lesson).clone(), course, path)
            }
            Action::SetEntry(entry) => {
                workspace.choose_entry(entry.clone(), pairings);
                self.followed.wants_source = !entry.fragment.is_empty();
            }
            Action::DefaultDialect(name) => {
                workspace.overrides.dialect = None;
                workspace.change_config(|config| config.dialect = Some(name));
            }
            Action::ReadAs(dialect) => {
                workspace.read_as = dialect;
                workspace.overrides.read_as = None;
                workspace.touch();
            }
            Action::AllowHost(host) => workspace.allow_host(host),
            Action::Map(prefix, folder) => workspace.map(prefix, folder),
            Action::FillInMappedFolder(path) => self.fill_in_mapped_folder(&path),
            Action::ReadInSyntax(id, syntax) => workspace.read_in_syntax(&id, syntax),
            Action::CreateSchema(id, text) => workspace.add_unsaved(id, Kind::Schema, &text),
            Action::AddScript(what, name) => workspace.add_script(what, name),
            Action::Exclude(id) => workspace.exclude(&id),
            Action::SkipTag(tag) => workspace.change_config(|config| {
                if !config.skip_tags.contains(&tag) {
                    config.skip_tags.push(tag);
                }
            }),
            Action::GoToLine(written) => self.go_to_line(&written),
            Action::GoToPointer(pointer) => self.ask(Topic::Pointer(pointer)),
            Action::CopyText(text) => context.copy_text(text),
            Action::TypePath(request) => self.ask_for_typed_path(request),
            Action::UnlessPresent(path, action) => self.unless_present(path, *action),
            Action::Confirm(confirmation) => self.confirmation = Some(*confirmation),
            Action::NameRefactoring(refactoring) => self.ask_for_name(refactoring),
            Action::Propose(proposal) => {
                self.wants_focus = None;
                self.panels.propose(proposal);
            }
            Action::DropProposal => {
                self.wants_focus = Some(self.side);
                self.panels.drop_proposal();
            }
            Action::CompareWith(baseline) => self.panels.compare_with(baseline),
            Action::ShowDifference => self.panels.show_difference(),
            Action::Apply(edits) => {
                // The next thing to do with an inferred schema is to save it.
                if edits.paired.is_some() {
                    self.side = Side::Schema;
                }
                workspace.apply(edits);
                self.actions.push(Action::DropProposal);
            }
            Action::ClearCaretFilter => self.caret = None,
            Action::DismissNotice(index) => {
                if index < workspace.notices.len() {
                    workspace.notices.remove(index);
                }
            }
        }
    }

    /// The tab that comes forward counts as chosen, so that the verdict is about what is on show.
    fn close(&mut self, id: &FileId) {
        let side = [Side::Schema, Side::Instance]
            .into_iter()
            .find(|&side| self.workspace.tabs(side).active.as_ref() == Some(id));
        self.workspace.close(id);
        let next = side.and_then(|side| self.workspace.tabs(side).active.clone());
        let is_judged = |id: &FileId| {
            self.workspace
                .files
                .get(id)
                .is_some_and(|file| matches!(file.kind, Kind::Schema | Kind::Instance))
        };
        self.actions
            .extend(next.filter(is_judged).map(Action::ShowFile));
    }

    fn once_saved(&self, id: FileId, afterwards: Afterwards) {
        let deferred = self.deferred.sender();
        self.workspace
            .after_disk(move |workspace| match afterwards {
                _ if workspace
                    .open(&id)
                    .is_none_or(|open| open.buffer.is_modified()) => {}
                Afterwards::Nothing => {}
                Afterwards::Close => deferred.send(Action::CloseFile(id)),
                Afterwards::SaveTheRest => deferred.send(Command::SaveAll.into()),
            });
    }

    /// Opens a span's file if need be, and then goes on with the actions.
    pub(super) fn once_open(&mut self, span: &FileSpan, actions: Vec<Action>) {
        if let Some(document) = &span.remote {
            self.workspace.show_remote(
                &span.file,
                document.text(),
                Language::of(document.syntax()),
            );
        }
        let deferred = self.deferred.sender();
        let kind = self
            .tasks
            .report
            .sources()
            .any(|(id, _)| id == span.file)
            .then_some(Kind::Schema);
        self.workspace.show_then(&span.file, kind, move |_, _| {
            for action in actions {
                deferred.send(action);
            }
        });
        self.actions.extend(self.deferred.arrived());
    }

    /// A schema that the one on show does not use takes its place. An instance brings its own by
    /// way of the report.
    fn show_chosen_file(&mut self, id: FileId) {
        let (workspace, report) = (&mut self.workspace, &self.tasks.report);
        let source = report
            .sources()
            .find(|(source, _)| *source == id)
            .map(|(_, source)| source);
        let is_in_use = source.is_some() || workspace.is_entry(&id) || report.is_at_fault(&id);
        match workspace.files.get(&id).map(|file| (file.kind, file.home)) {
            Some((Kind::Schema, home)) if home != Home::Remote && !is_in_use => {
                workspace.show_schema(Target::whole(id.clone()), report.pairings());
            }
            Some((Kind::Instance, _)) => {
                for editor in self.editors.values_mut() {
                    editor.unmark();
                }
            }
            Some((Kind::Tests, _)) => self.panels.active = Panel::Tests,
            _ => {}
        }
        let remote = source
            .filter(|source| {
                matches!(
                    source.origin(),
                    Origin::BuiltIn | Origin::Cached | Origin::Fetched
                )
            })
            .map(|source| source.document().clone());
        let span = FileSpan {
            file: id.clone(),
            version: Default::default(),
            bytes: Default::default(),
            remote,
        };
        self.once_open(&span, vec![Action::FocusFile(id)]);
    }

    fn ask_for_name(&mut self, refactoring: Refactoring) {
        let title = match refactoring.operation {
            Operation::Inline => {
                return self
                    .actions
                    .push(Action::Propose(Proposal::Refactor(refactoring)));
            }
            Operation::RenameDefinition => "New name of the definition",
            Operation::RenameAnchor => "New name of the anchor",
            Operation::RenameProperty { .. } => "New name of the property",
            Operation::ExtractDefinition => "Name of the new definition",
            Operation::ExtractFile => "Name of the new file, from this file's folder",
            Operation::MoveFile => "New name of the file, from its folder",
        };
        let start = refactoring.name.clone();
        self.picker = Some(Picker::prompt(title, start, move |name| {
            Action::Propose(Proposal::Refactor(Refactoring {
                name,
                ..refactoring.clone()
            }))
        }));
    }

    fn ask_for_schema(&mut self, instance: FileId) {
        let workspace = &self.workspace;
        let choice = |schema: Target| Choice {
            label: schema.name(),
            detail: schema
                .file
                .path()
                .map(|path| workspace.shown_path(&path))
                .unwrap_or_default(),
            action: Action::Pair(instance.clone(), Some(schema)),
        };
        let files = workspace
            .files
            .iter()
            .filter(|(_, file)| file.kind == Kind::Schema);
        let whole = files.map(|(id, _)| Target::whole(id.clone()));
        let others = whole.filter(|schema| Some(schema) != workspace.entry.as_ref());
        let mut choices: Vec<Choice> = workspace
            .entry
            .clone()
            .into_iter()
            .chain(others)
            .map(choice)
            .collect();
        choices.push(Choice {
            label: "Take back the choice for this file".to_owned(),
            detail: String::new(),
            action: Action::Pair(instance.clone(), None),
        });
        self.picker = Some(Picker::of(
            format!("Choose the schema that judges {}", instance.name()),
            choices,
        ));
    }

    pub(super) fn choose_syntax(&mut self) {
        let Some(id) = self.in_front().cloned() else {
            return;
        };
        let choice = |syntax: Syntax| Choice {
            label: syntax.title().to_owned(),
            detail: format!("--syntax {}", syntax.name()),
            action: Action::ReadInSyntax(id.clone(), syntax),
        };
        self.picker = Some(Picker::of(
            format!("Read {} as", id.name()),
            Syntax::all().map(choice),
        ));
    }
}
