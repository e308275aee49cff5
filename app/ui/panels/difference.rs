//! The lines that a change removes and adds.

use egui::accesskit::Role;
use egui::{Align2, Color32, Id, Rect, Sense, Ui, WidgetInfo, vec2};

use crate::analysis::changes::DiffLine;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets::{self, rows};

const TINT: f32 = 0.14;
/// More of a line than the widest window shows.
const LONGEST_LINE: usize = 400;

#[derive(Default)]
pub(super) struct Difference {
    /// The line that the keys have reached.
    line: Option<usize>,
}

impl Difference {
    pub(super) fn show(&mut self, ui: &mut Ui, lines: &[DiffLine], takes_focus: bool) {
        let id = Id::unique("Difference");
        let mut wanted = None;
        if rows::focusable(ui, id, "Difference", takes_focus) {
            wanted = rows::steer(ui, id, self.line, lines.len());
            self.line = wanted.or(self.line);
        } else {
            self.line = None;
        }
        rows::scrolled(ui, id, lines.len(), wanted, |ui, index, rect| {
            widgets::row_background(ui, rect, self.line == Some(index), false);
            show_line(ui, id.with(index), rect, &lines[index]);
        });
    }
}

fn show_line(ui: &Ui, id: Id, rect: Rect, line: &DiffLine) {
    let palette = Palette::of(ui);
    let (sign, text, colour, tint) = match line {
        DiffLine::Same(text) => (' ', text.as_str(), palette.quiet, Color32::TRANSPARENT),
        DiffLine::Removed(text) => ('-', text.as_str(), palette.text, palette.bad),
        DiffLine::Added(text) => ('+', text.as_str(), palette.text, palette.good),
        DiffLine::File(name) => (' ', name.as_str(), palette.accent, Color32::TRANSPARENT),
        DiffLine::Gap => (' ', "…", palette.faint, Color32::TRANSPARENT),
    };
    let shown: String = [sign, ' ']
        .into_iter()
        .chain(text.chars().take(LONGEST_LINE))
        .collect();
    ui.interact(rect, id, Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, &shown));
    ui.painter()
        .rect_filled(rect, 0.0, tint.gamma_multiply(TINT));
    ui.painter().text(
        rect.left_center() + vec2(UNIT * 2.0, 0.0),
        Align2::LEFT_CENTER,
        shown,
        theme::code(),
        colour,
    );
}
