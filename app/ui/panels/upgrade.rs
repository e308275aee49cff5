//! What an upgrade to a later dialect would change, before it is applied.

use egui::accesskit::Role;
use egui::{Align2, Color32, Id, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::View;
use super::list::List;
use crate::analysis::upgrade::DiffLine;
use crate::ui::commands::Action;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets::{self, rows};

const DIALECTS: [&str; 4] = ["draft-06", "draft-07", "2019-09", "2020-12"];
const NEWEST: &str = DIALECTS[DIALECTS.len() - 1];
const TINT: f32 = 0.14;
/// More of a line than the widest window shows.
const LONGEST_LINE: usize = 400;

pub(super) struct Upgrade {
    pub(super) dialect: &'static str,
    /// The line of the difference that the keys have reached.
    line: Option<usize>,
    checks: List,
}

impl Default for Upgrade {
    fn default() -> Self {
        Self {
            dialect: NEWEST,
            line: None,
            checks: List::default(),
        }
    }
}

impl Upgrade {
    pub(super) fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let report = view.report;
        let is_openapi = report
            .assumptions
            .as_ref()
            .is_some_and(|it| it.is_in_description);
        widgets::toolbar(
            ui,
            &mut self.dialect,
            |ui, _| {
                let edits = report.upgrade.current().map_or(&[][..], |it| &it.edits);
                let label = match edits.len() {
                    0 => return,
                    1 => "Apply".to_owned(),
                    count => format!("Apply to {count} files"),
                };
                if ui.button(label).clicked() {
                    for (span, text) in edits {
                        view.actions.push(Action::Edit(span.clone(), text.clone()));
                    }
                }
            },
            |ui, dialect| {
                ui.label("Upgrade to");
                if is_openapi {
                    *dialect = NEWEST;
                    widgets::segments(ui, dialect, &[(NEWEST, "OpenAPI 3.1")]);
                } else {
                    widgets::segments(ui, dialect, &DIALECTS.map(|name| (name, name)));
                }
            },
        );
        let Some(upgrade) = view.value_of(ui, &report.upgrade) else {
            return;
        };
        let is_assumed = view
            .report
            .assumptions
            .as_ref()
            .is_some_and(|it| it.is_dialect_assumed);
        if upgrade.lines.is_empty() && is_assumed {
            let message = format!(
                "The schema has no `$schema`, so it is read as {} already. If it is older, \
                 choose that dialect in the bar above.",
                self.dialect
            );
            return widgets::placeholder(ui, &message);
        }
        if upgrade.lines.is_empty() && is_openapi {
            return widgets::placeholder(ui, "The description is OpenAPI 3.1 or later already.");
        }
        if upgrade.lines.is_empty() {
            return widgets::placeholder(
                ui,
                &format!(
                    "The schema is {} {} already.",
                    if view.workspace.read_as.is_some() {
                        "being read as"
                    } else {
                        "written in"
                    },
                    self.dialect
                ),
            );
        }
        let (left, right) = ui
            .available_rect_before_wrap()
            .split_left_right_at_fraction(0.55);
        ui.painter()
            .vline(right.left(), right.y_range(), Palette::of(ui).line());
        let (id, difference) = (
            Id::unique("Difference"),
            &mut ui.new_child(UiBuilder::new().max_rect(left)),
        );
        difference.shrink_clip_rect(left);
        let has_focus = rows::focusable(
            difference,
            id,
            "Difference",
            std::mem::take(&mut view.takes_focus),
        );
        let wanted = has_focus
            .then(|| rows::steer(difference, id, self.line, upgrade.lines.len()))
            .flatten();
        self.line = if has_focus {
            wanted.or(self.line)
        } else {
            None
        };
        rows::scrolled(
            difference,
            id,
            upgrade.lines.len(),
            wanted,
            |ui, index, rect| {
                widgets::row_background(ui, rect, self.line == Some(index), false);
                show_line(ui, id.with(index), rect, &upgrade.lines[index]);
            },
        );
        let checks = &mut ui.new_child(UiBuilder::new().max_rect(right));
        self.checks
            .show(checks, "Upgrade checks", &upgrade.rows, None, view, "");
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
