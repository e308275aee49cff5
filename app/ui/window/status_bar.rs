//! What is being done, and where the caret is.

use egui::{Align, Label, Layout, RichText, Ui};

use super::Workbench;

use crate::ui::commands::Command;
use crate::ui::theme::{self, STATUS_HEIGHT, UNIT};
use crate::ui::widgets;
use crate::wording::counted;

fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().weak()).truncate());
}

impl Workbench {
    pub(super) fn show_status_bar(&mut self, ui: &mut Ui) {
        widgets::bar(ui, STATUS_HEIGHT, |ui| {
            ui.spacing_mut().item_spacing.x = UNIT * 2.0;
            match (&self.workspace.watch_fault, self.workspace.watched_count()) {
                (Some(cause), _) => {
                    let text = RichText::new("Not watching every file").small();
                    ui.label(text.color(ui.visuals().warn_fg_color))
                        .on_hover_text(cause);
                }
                (None, 0) => {}
                (None, count) => note(ui, format!("Watching {}", counted(count, "file"))),
            }
            match (
                self.tasks.long_running(),
                self.tasks.report.verdict.current(),
            ) {
                (Some(taken), _) => {
                    note(ui, format!("Working for {:.1} s…", taken.as_secs_f32()));
                    if ui
                        .add(egui::Button::new(RichText::new("Cancel").small()).small())
                        .clicked()
                    {
                        self.actions.push(Command::Cancel.into());
                    }
                }
                (None, Some(judgement)) => note(
                    ui,
                    format!("Checked in {:.1} ms", judgement.took.as_secs_f64() * 1000.0),
                ),
                (None, None) => {}
            }
            if self.workspace.settings.offline {
                note(ui, "Offline");
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let asked = self.describe_caret(ui);
                self.actions.extend(asked.map(Into::into));
            });
        });
    }

    /// Returns what a click on it asks for.
    fn describe_caret(&mut self, ui: &mut Ui) -> Option<Command> {
        let id = &self.in_front()?.clone();
        let pointer = self.way_to_caret(id).map(|way| way.pointer.clone());
        let open = self.workspace.open(id)?;
        let (buffer, head) = (&open.buffer, open.buffer.selection().head);
        note(
            ui,
            match buffer.line_ending() {
                "\r\n" => "CRLF",
                "\r" => "CR",
                _ => "LF",
            },
        );
        note(ui, open.encoding.to_string());
        let syntax = buffer
            .language()
            .syntax_in(self.workspace.named_syntax(id).unwrap_or_default());
        let title = if buffer.language().is_data() {
            syntax.title()
        } else {
            buffer.language().title()
        };
        let button = egui::Button::new(RichText::new(title).small().weak())
            .frame_when_inactive(false)
            .small();
        let is_clicked = ui
            .add(button)
            .on_hover_text("Read this file in another syntax")
            .clicked();
        note(
            ui,
            format!(
                "Ln {}, Col {}",
                buffer.line_of(head) + 1,
                buffer.column_of(head) + 1
            ),
        );
        if let Some(pointer) = pointer.filter(|pointer| !pointer.is_empty()) {
            let label = Label::new(
                RichText::new(&pointer)
                    .font(egui::FontId {
                        size: theme::small().size,
                        ..theme::code()
                    })
                    .weak(),
            )
            .truncate();
            ui.add(label).accessible_name(format!("At {pointer}"));
        }
        is_clicked.then_some(Command::ChooseSyntax)
    }
}
