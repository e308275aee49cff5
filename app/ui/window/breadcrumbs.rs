//! The way from the top of a file to the caret, above each editor.

use egui::accesskit::Role;
use egui::{Rect, Sense, Ui, WidgetInfo, vec2};
use schemascope_engine::document::Span;

use super::Workbench;
use crate::analysis::FileSpan;
use crate::analysis::assist::Topic;
use crate::project::FileId;
use crate::text::Version;
use crate::ui::commands::Action;
use crate::ui::report::verdict::Parsed;
use crate::ui::theme::{self, Palette, UNIT};
use crate::ui::widgets;

const HEIGHT: f32 = 22.0;
const LONGEST_CRUMB: f32 = 180.0;

/// The way to a file's caret, in the last text of it that parsed. It is kept, since finding a value
/// in TOML reads the whole file.
#[derive(Default)]
pub(super) struct Way {
    version: Version,
    caret: usize,
    /// The names on the way, with their places.
    crumbs: Vec<(String, Span)>,
    pub(super) pointer: String,
}

impl Way {
    fn find(parsed: &Parsed, caret: usize) -> Self {
        let mut way = Self {
            version: parsed.version,
            caret,
            ..Self::default()
        };
        let Some((outer, value)) = parsed.loaded.value_at(caret) else {
            return way;
        };
        for step in value.ancestors() {
            let Some(parent) = step.parent() else { break };
            let name = match step.as_member() {
                Some(member) => member.name().to_owned(),
                None => step.pointer_from(parent).split_off(1),
            };
            way.crumbs.push((name, outer.in_file(step.focus_span())));
        }
        way.crumbs.reverse();
        way.pointer = value.pointer();
        way
    }
}

impl Workbench {
    pub(super) fn way_to_caret(&mut self, id: &FileId) -> Option<&Way> {
        let in_front = &self.tasks.report.in_front;
        self.ways.retain(|file, _| in_front.contains_key(file));
        let (parsed, buffer) = (in_front.get(id)?, &self.workspace.open(id)?.buffer);
        let caret = buffer.carried_back(buffer.selection().head, parsed.version)?;
        let way = self.ways.entry(id.clone()).or_default();
        if (way.version, way.caret) != (parsed.version, caret) {
            *way = Way::find(parsed, caret);
        }
        Some(way)
    }

    pub(super) fn show_breadcrumbs(&mut self, ui: &mut Ui, id: &FileId) {
        let (strip, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        let (palette, painter) = (Palette::of(ui), ui.painter_at(strip));
        let lay_out = |text: &str| {
            widgets::one_line(&painter, text, theme::small(), palette.quiet, LONGEST_CRUMB)
        };
        let gap = UNIT * 2.0;

        // Where there is no room for all, the innermost stay.
        let way = self.way_to_caret(id);
        let (version, mut crumbs) = way
            .map(|it| (it.version, it.crumbs.clone()))
            .unwrap_or_default();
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
            if !response.clicked() {
                continue;
            }
            match span {
                Some(bytes) => self.actions.push(Action::Jump(FileSpan {
                    file: id.clone(),
                    version,
                    bytes,
                    remote: None,
                })),
                None => self.ask_about(id, None, Topic::Outline),
            }
        }
    }
}
