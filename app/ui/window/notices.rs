//! Messages, which float so that nothing moves when they come and go.

use egui::{Align, Align2, Id, Layout, Rect, Stroke, Ui, vec2};

use super::Workbench;
use crate::ui::commands::Action;
use crate::ui::theme::{POPUP_WIDTH, Palette, UNIT};
use crate::ui::widgets::{self, Icon};
use crate::workspace::Notice;

const NOTICES_SHOWN: usize = 3;

impl Workbench {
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
