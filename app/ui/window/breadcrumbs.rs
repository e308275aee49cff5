//! The way from the top of a file to the caret, above each editor.

use egui::accesskit::Role;
use egui::{Rect, Sense, Ui, WidgetInfo, vec2};
use schemascope_engine::document::Span;

use super::Workbench;
use crate::analysis::FileSpan;
use crate::analysis::assist::Topic;
use crate::project::FileId;
use crate::ui::commands::Action;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets;

const HEIGHT: f32 = 22.0;
const LONGEST_CRUMB: f32 = 180.0;

impl Workbench {
    /// The names on the way, with their places, as of the last text that parsed.
    fn crumbs(&self, id: &FileId) -> Option<Vec<(String, Span)>> {
        let caret = self.workspace.open(id)?.buffer.selection().head;
        let (outer, value) = self.tasks.report.in_front.get(id)?.value_at(caret)?;
        let mut crumbs = Vec::new();
        for step in value.ancestors() {
            let Some(parent) = step.parent() else { break };
            let name = match step.as_member() {
                Some(member) => member.name().to_owned(),
                None => step.pointer_from(parent).split_off(1),
            };
            crumbs.push((name, outer.in_file(step.focus_span())));
        }
        crumbs.reverse();
        Some(crumbs)
    }

    pub(super) fn show_breadcrumbs(&mut self, ui: &mut Ui, id: &FileId) {
        let (strip, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        let (palette, painter) = (Palette::of(ui), ui.painter_at(strip));
        let lay_out = |text: &str| {
            widgets::one_line(&painter, text, theme::small(), palette.quiet, LONGEST_CRUMB)
        };
        let gap = UNIT * 2.0;

        // Where there is no room for all, the innermost stay.
        let mut crumbs = self.crumbs(id).unwrap_or_default();
        let mut room = strip.width() - lay_out("Outline … ").size().x - gap * 3.0;
        let fits = |(name, _): &&(String, Span)| {
            room -= lay_out(name).size().x + gap;
            room >= 0.0
        };
        let left_out = crumbs.len() - crumbs.iter().rev().take_while(fits).count();
        if left_out > 0 {
            crumbs.drain(..left_out - 1);
            crumbs[0].0 = "…".to_owned();
        }

        let mut left = strip.left() + gap;
        let names = crumbs.iter().map(|(name, span)| (&**name, Some(*span)));
        for (index, (name, span)) in [("Outline", None)].into_iter().chain(names).enumerate() {
            let galley = lay_out(name);
            let rect = Rect::from_x_y_ranges(left..=left + galley.size().x, strip.y_range());
            let response = ui.interact(
                rect.expand2(vec2(3.0, 0.0)),
                egui::Id::unique(("crumb", id, index)),
                Sense::CLICK,
            );
            let label = if span.is_some() {
                format!("Up to {name}")
            } else {
                format!("Outline of {}", id.name())
            };
            response.widget_info(|| WidgetInfo::labeled(Role::Link, true, &label));
            widgets::row_background(
                ui,
                response.rect.shrink2(vec2(0.0, 2.0)),
                false,
                response.hovered(),
            );
            if index > 0 {
                let between = rect.left_center() - vec2(UNIT, 0.0);
                painter.text(
                    between,
                    egui::Align2::CENTER_CENTER,
                    "›",
                    theme::small(),
                    palette.faint,
                );
            }
            painter.galley(
                rect.left_center() - vec2(0.0, galley.size().y / 2.0),
                galley,
                palette.quiet,
            );
            left = rect.right() + gap;
            match (response.clicked(), span, self.workspace.open(id)) {
                (true, Some(bytes), Some(open)) => {
                    let version = open.buffer.version();
                    self.actions.push(Action::Jump(FileSpan {
                        file: id.clone(),
                        version,
                        bytes,
                        remote: None,
                    }));
                }
                (true, None, _) => self.ask_about(id, None, Topic::Outline),
                _ => {}
            }
        }
    }
}
