//! A lesson's note above the editors, and messages, which float so that nothing moves when they
//! come and go.

use egui::{Align, Align2, Id, Layout, Rect, RichText, Stroke, Ui, vec2};

use super::Workbench;
use crate::ui::commands::{Action, Command};
use crate::ui::theme::{self, POPUP_WIDTH, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{self, Icon};
use crate::workspace::{Notice, lessons};

const NOTICES_SHOWN: usize = 3;

impl Workbench {
    pub(super) fn show_lesson(&mut self, ui: &mut Ui) {
        let (all, palette) = (lessons::all(), Palette::of(ui));
        let Some(place) = self
            .workspace
            .lesson
            .and_then(|open| all.iter().position(|it| it.name == open.name))
        else {
            return;
        };
        let margin = egui::Margin {
            left: 16,
            right: 16,
            top: 4,
            bottom: 8,
        };
        egui::Frame::new()
            .fill(theme::tint(palette.accent))
            .inner_margin(margin)
            .show(ui, |ui| {
                ui.allocate_ui_with_layout(
                    vec2(ui.available_width(), ROW_HEIGHT),
                    Layout::right_to_left(Align::Center),
                    |ui| {
                        let neighbours = [
                            ("Next lesson", all.get(place + 1)),
                            ("Previous", all.get(place.wrapping_sub(1))),
                        ];
                        for (label, other) in neighbours {
                            let button =
                                ui.add_enabled(other.is_some(), egui::Button::new(label).small());
                            if button.clicked()
                                && let Some(lesson) = other
                            {
                                self.actions.push(Action::OpenLesson(lesson));
                            }
                        }
                        let reset = ui
                            .small_button("Reset")
                            .on_hover_text("Put the lesson's files back as they were");
                        if reset.clicked() {
                            self.actions.push(Command::ResetLesson.into());
                        }
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            ui.label(
                                RichText::new(format!("{} of {}", place + 1, all.len()))
                                    .small()
                                    .weak(),
                            );
                            ui.add(
                                egui::Label::new(
                                    RichText::new(all[place].plain_title())
                                        .font(theme::strong(13.5)),
                                )
                                .truncate(),
                            );
                        });
                    },
                );
                widgets::prose(
                    ui,
                    &format!("{}\nTry: {}", all[place].text, all[place].thing_to_try),
                    palette.text,
                );
            });
    }

    pub(super) fn show_notices(&mut self, ui: &Ui, over: Rect) {
        if self.workspace.notices.is_empty() {
            return;
        }
        let area = egui::Area::new(Id::unique("notices"))
            .order(egui::Order::Middle)
            .pivot(Align2::RIGHT_BOTTOM);
        area.fixed_pos(over.right_bottom() - vec2(UNIT * 2.0, UNIT * 2.0))
            .show(ui.ctx(), |ui| {
                ui.spacing_mut().item_spacing.y = UNIT;
                let older = self.workspace.notices.len().saturating_sub(NOTICES_SHOWN);
                for (index, notice) in self.workspace.notices.iter().enumerate().skip(older) {
                    if show_notice(ui, notice) {
                        self.actions.push(Action::DismissNotice(index));
                    }
                }
            });
    }
}

/// Returns whether it was dismissed.
fn show_notice(ui: &mut Ui, notice: &Notice) -> bool {
    let palette = Palette::of(ui);
    let (colour, message) = match notice {
        Notice::Failure(message) => (palette.bad, message),
        Notice::Information(message) => (palette.accent, message),
    };
    let frame = egui::Frame::popup(ui.style())
        .stroke(Stroke::new(1.0, colour))
        .inner_margin(egui::Margin::symmetric(12, 8));
    let contents = |ui: &mut Ui| {
        let is_dismissed = widgets::icon_button(ui, Icon::Close, "Dismiss").clicked();
        ui.with_layout(Layout::top_down(Align::Min), |ui| {
            ui.add_space(2.0);
            widgets::prose(ui, message, palette.text);
        });
        is_dismissed
    };
    frame
        .show(ui, |ui| {
            ui.allocate_ui_with_layout(
                vec2(POPUP_WIDTH, 0.0),
                Layout::right_to_left(Align::Min),
                contents,
            )
            .inner
        })
        .inner
}
