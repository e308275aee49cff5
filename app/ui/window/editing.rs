//! The commands that act on the editor in front.

use egui::ViewportCommand;
use schemascope_engine::document::Span;

use super::Workbench;
use super::picker::Picker;
use crate::analysis::FileSpan;
use crate::analysis::assist::{Question, Topic};
use crate::project::FileId;
use crate::text::{Grouping, Selection, Version};
use crate::ui::commands::{Action, Command};
use crate::ui::editor::Seek;
use crate::workspace::{Notice, Side};

const TRAIL_KEPT: usize = 100;

impl Workbench {
    pub(super) fn run_in_editor(&mut self, context: &egui::Context, command: Command) {
        let Some(id) = self.in_front().cloned() else {
            return;
        };
        let Some((home, kind, open)) = self
            .workspace
            .files
            .get_mut(&id)
            .and_then(|file| Some((file.home, file.kind, file.open.as_mut()?)))
        else {
            return;
        };
        let is_read_only = open.is_read_only(home);
        let (editor, buffer) = (
            self.editors.entry(id.clone()).or_default(),
            &mut open.buffer,
        );
        self.wants_focus = Some(Side::of(kind));
        match command {
            Command::Indent
            | Command::Outdent
            | Command::Format
            | Command::Convert
            | Command::Complete
                if is_read_only => {}
            Command::Undo | Command::Redo => {
                if command == Command::Undo {
                    buffer.undo()
                } else {
                    buffer.redo()
                }
                editor.follow_caret();
            }
            Command::Cut => context.send_viewport_cmd(ViewportCommand::RequestCut),
            Command::Copy => context.send_viewport_cmd(ViewportCommand::RequestCopy),
            Command::Paste => context.send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::SelectAll => buffer.select(Selection::of(0..buffer.len())),
            Command::Find | Command::Replace => {
                editor.find.open(buffer);
                if command == Command::Replace {
                    editor.find.offer_replacing();
                }
                self.wants_focus = None;
            }
            Command::FindNext => editor.find_match(buffer, Seek::Next),
            Command::FindPrevious => editor.find_match(buffer, Seek::Previous),
            Command::Indent => buffer.indent_lines(),
            Command::Outdent => buffer.outdent(),
            Command::Fold => editor.fold(buffer),
            Command::Unfold => editor.unfold(buffer),
            Command::UnfoldAll => editor.unfold_all(),
            Command::FoldToLevel(levels) => editor.fold_to_level(buffer, levels),
            Command::Outline => self.ask(Topic::Outline),
            Command::GoToName => self.ask(Topic::Names),
            Command::NextError | Command::PreviousError => {
                editor.go_to_mark(
                    buffer,
                    if command == Command::NextError {
                        Seek::Next
                    } else {
                        Seek::Previous
                    },
                );
                let is_here = |span: &FileSpan| {
                    (&span.file, span.version, span.bytes.start)
                        == (&id, buffer.version(), buffer.selection().head)
                };
                let rows = self
                    .tasks
                    .report
                    .verdict
                    .current()
                    .map_or(&[][..], |judgement| &judgement.tree);
                let innermost = rows
                    .iter()
                    .rfind(|row| !row.is_quiet && row.instance.as_ref().is_some_and(is_here));
                self.actions.extend(
                    innermost.map(|row| Action::Reveal(row.schema.iter().cloned().collect())),
                );
            }
            Command::Format => {
                let unit = buffer.indent_unit();
                self.ask(Topic::Format(unit));
            }
            Command::GoToLine => {
                self.picker = Some(Picker::prompt(
                    format!("Line, or line:column (1 to {})", buffer.line_count()),
                    String::new(),
                    Action::GoToLine,
                ))
            }
            Command::GoToPointer => self.ask(Topic::Pointers),
            Command::GoBack => {
                if let Some(span) = self.trail.pop() {
                    self.go(span);
                }
            }
            Command::Complete => self.ask(Topic::Completion),
            Command::Fix => self.ask(Topic::Fixes),
            Command::Convert => self.ask(Topic::Convert),
            Command::GoToDefinition => self.ask(Topic::Definition),
            Command::FindReferences => self.ask_of_schema(Topic::References),
            Command::ChooseEntry => self.ask_of_schema(Topic::Entries),
            Command::EntryAtCaret => self.ask_of_schema(Topic::EntryHere),
            Command::WhyNotEvaluated => self.ask_of_schema(Topic::WhyNotEvaluated),
            Command::Refactor(intent) => self.ask_of_schema(Topic::Refactor(intent)),
            Command::ExampleInstance => self.ask(Topic::Example),
            Command::KeepAsTest => self.ask(Topic::KeepAsTest),
            _ => {}
        }
    }

    pub(super) fn ask(&mut self, topic: Topic) {
        if let Some(id) = self.in_front().cloned() {
            self.ask_about(&id, None, topic);
        }
    }

    fn ask_of_schema(&mut self, topic: Topic) {
        if let Some(id) = self.workspace.tabs(Side::Schema).active.clone() {
            self.ask_about(&id, None, topic);
        }
    }

    /// With no offset, the question is about the caret.
    pub(super) fn ask_about(&mut self, id: &FileId, offset: Option<usize>, topic: Topic) {
        if let Some(open) = self.workspace.open(id) {
            self.awaits_prompt |= topic.opens_prompt();
            self.tasks.ask(
                &self.workspace,
                Question {
                    file: id.clone(),
                    offset: offset.unwrap_or(open.buffer.selection().head),
                    topic,
                },
            );
        }
    }

    pub(super) fn mark(&mut self, span: &FileSpan) {
        let Some(open) = self.workspace.open_mut(&span.file) else {
            return;
        };
        let range = open
            .buffer
            .carried_forward(span.bytes.range(), span.version);
        self.editors
            .entry(span.file.clone())
            .or_default()
            .reveal(&mut open.buffer, range);
    }

    /// Replaces a span as one step, and shows the new text.
    pub(super) fn edit(&mut self, span: &FileSpan, text: &str) {
        self.workspace.activate(&span.file);
        self.side = self
            .workspace
            .files
            .get(&span.file)
            .map_or(self.side, |file| Side::of(file.kind));
        let Some(buffer) = self
            .workspace
            .open_mut(&span.file)
            .map(|open| &mut open.buffer)
        else {
            return;
        };
        // The default version is that of a file that has only now been opened.
        let range = if span.version == Version::default() {
            Some(buffer.carried_forward(span.bytes.range(), span.version))
        } else {
            buffer.untouched_since(span.bytes.range(), span.version)
        };
        let Some(range) = range else {
            let message = "Nothing was changed, because that text was edited since.";
            return self
                .workspace
                .notices
                .push(Notice::Information(message.to_owned()));
        };
        let text = buffer.with_own_line_ends(text);
        let shown = range.start + text.len() - text.trim_start_matches([',', '\r', '\n', ' ']).len()
            ..range.start + text.len();
        buffer.edit(vec![(range, text)], None, Grouping::Alone);
        self.editors
            .entry(span.file.clone())
            .or_default()
            .reveal(buffer, shown);
    }

    fn go(&mut self, span: FileSpan) {
        self.once_open(
            &span,
            vec![
                Action::Mark(span.clone()),
                Action::FocusFile(span.file.clone()),
            ],
        );
    }

    pub(super) fn jump(&mut self, span: FileSpan) {
        let here = self
            .in_front()
            .and_then(|id| Some((id.clone(), &self.workspace.open(id)?.buffer)))
            .map(|(file, buffer)| FileSpan {
                file,
                version: buffer.version(),
                bytes: Span::new(buffer.selection().head, buffer.selection().head),
                remote: None,
            });
        self.trail.extend(here);
        self.trail
            .drain(..self.trail.len().saturating_sub(TRAIL_KEPT));
        self.go(span);
    }

    pub(super) fn go_to_line(&mut self, written: &str) {
        let mut numbers = written.split([':', ',']).map(|number| {
            number
                .trim()
                .parse::<usize>()
                .ok()
                .map(|number| number.saturating_sub(1))
        });
        let Some(((file, open), line)) = self
            .in_front()
            .and_then(|id| Some((id.clone(), self.workspace.open(id)?)))
            .zip(numbers.next().flatten())
        else {
            return;
        };
        let offset = open
            .buffer
            .offset_at(line, numbers.next().flatten().unwrap_or(0));
        self.jump(FileSpan {
            file,
            version: open.buffer.version(),
            bytes: Span::new(offset, offset),
            remote: None,
        });
    }
}
