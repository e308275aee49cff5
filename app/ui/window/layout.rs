//! Where each part of the window goes, and the splits between them.

use egui::{CursorIcon, Id, Rect, Sense, Ui, UiBuilder};

use super::Workbench;

use crate::ui::panels::View;
use crate::ui::theme::{LINE_HEIGHT, MENU_BAR_HEIGHT, Palette, STATUS_HEIGHT, TAB_HEIGHT, UNIT};

use crate::workspace::{Panel, Side};

/// What the dialect table needs for its heading, its rule and a few rows.
const TABLE_HEIGHT: f32 = UNIT * 32.0;
/// The editors keep room for so many lines: beside that table, and for trying things in a lesson.
const FEWEST_LINES: usize = 6;
const LESSON_LINES: usize = 12;
const SHARE_BESIDE_THE_MAP: f32 = 0.36;

#[derive(Clone, Copy)]
enum Axis {
    Across = 0,
    Down = 1,
}

fn region(ui: &mut Ui, name: &str, rect: Rect, fill: egui::Color32) -> Ui {
    ui.painter().rect_filled(rect, 0.0, fill);
    let mut inner = ui.new_child(
        UiBuilder::new()
            .id_salt(name)
            .max_rect(rect)
            .layout(egui::Layout::top_down(egui::Align::Min)),
    );
    inner.shrink_clip_rect(rect);
    inner.spacing_mut().item_spacing.y = 0.0;
    inner
}

/// Cuts a space in two, leaving each part at least `least`.
fn cut(space: Rect, axis: Axis, share: f32, least: f32) -> (Rect, Rect) {
    let (axis, mut before, mut after) = (axis as usize, space, space);
    let (length, share) = (
        space.size()[axis],
        if share.is_finite() { share } else { 0.5 },
    );
    let least = least.min(length / 2.0).max(0.0);
    before.max[axis] = (space.min[axis] + (length * share).min(length - least).max(least)).round();
    after.min[axis] = before.max[axis];
    (before, after)
}

/// The line between two parts, which drags.
fn split(ui: &Ui, name: &str, (before, after): (Rect, Rect), axis: Axis, share: &mut f32) {
    let (index, space, palette) = (axis as usize, before.union(after), Palette::of(ui));
    let band = |half_width: f32| {
        let mut band = space;
        band.min[index] = after.min[index] - half_width;
        band.max[index] = after.min[index] + half_width;
        band
    };
    let response = ui
        .interact(band(UNIT / 2.0 - 1.0), Id::unique(name), Sense::DRAG)
        .on_hover_and_drag_cursor(
            [CursorIcon::ResizeHorizontal, CursorIcon::ResizeVertical][index],
        );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Splitter, true, name));
    if let Some(pointer) = response.interact_pointer_pos() {
        *share = ((pointer[index] - space.min[index]) / space.size()[index]).clamp(0.05, 0.95);
    }
    ui.painter().rect_filled(
        band(0.5),
        0.0,
        if response.hovered() || response.dragged() {
            palette.accent
        } else {
            palette.border
        },
    );
}

impl Workbench {
    /// Until the split is dragged, the editors yield what a lesson does not fill and what the
    /// dialect table and the map need.
    fn editors_share(&self, height: f32) -> f32 {
        let chosen = self.workspace.settings.layout.editors_share;
        let height_for = |lines: usize| TAB_HEIGHT + (lines + 1) as f32 * LINE_HEIGHT;
        let longest = self
            .workspace
            .open_files()
            .map(|(.., open)| open.buffer.line_count())
            .max()
            .unwrap_or(0);
        let is_lesson = self
            .workspace
            .lesson
            .is_some_and(|lesson| !lesson.text.is_empty());
        if self.is_split_by_hand {
            return chosen;
        }
        let mut share = chosen;
        if is_lesson {
            share = share.min(height_for(longest.max(LESSON_LINES)) / height);
        }
        if self.panels.active == Panel::Dialects {
            let most = (height - TABLE_HEIGHT).max(height_for(FEWEST_LINES));
            share = share.min(most / height);
        }
        if self.panels.active == Panel::Map {
            share = share.min(SHARE_BESIDE_THE_MAP);
        }
        share
    }

    pub(super) fn lay_out(&mut self, ui: &mut Ui) {
        let (whole, palette, mut layout) = (
            ui.available_rect_before_wrap(),
            Palette::of(ui),
            self.workspace.settings.layout,
        );
        let (top, rest) = whole.split_top_bottom_at_y(whole.top() + MENU_BAR_HEIGHT);
        let (middle, status) = rest.split_top_bottom_at_y(rest.bottom() - STATUS_HEIGHT);
        let (list, work) = cut(middle, Axis::Across, layout.list_share, UNIT * 17.0);
        self.show_top_bar(&mut region(ui, "top", top, palette.raised));
        self.show_file_list(&mut region(ui, "list", list, palette.raised));
        let mut above = region(ui, "lesson", work, palette.surface);
        self.show_lesson(&mut above);
        let room = above.available_rect_before_wrap();
        let (editors, results) = cut(
            room,
            Axis::Down,
            self.editors_share(room.height()),
            UNIT * 12.0,
        );
        let (schema, instance) = cut(editors, Axis::Across, layout.schema_share, UNIT * 20.0);
        self.show_editor(
            &mut region(ui, "schema", schema, palette.surface),
            Side::Schema,
        );
        self.show_editor(
            &mut region(ui, "instance", instance, palette.surface),
            Side::Instance,
        );
        let (report, workspace, takes_focus) = (
            &self.tasks.report,
            &self.workspace,
            std::mem::take(&mut self.focuses_results),
        );
        let mut view = View {
            report,
            workspace,
            caret: self.caret.as_ref(),
            actions: &mut self.actions,
            takes_focus,
            is_schema_editor_focused: self.side == Side::Schema
                && super::editors::has_focus(ui.ctx()),
        };
        self.panels.show(
            &mut region(ui, "results", results, palette.surface),
            &mut view,
        );
        // A panel that is still being worked out has no list to take the keyboard yet.
        let is_waiting = || {
            !self
                .wanted()
                .iter()
                .take(2)
                .all(|job| self.tasks.is_current(job))
        };
        self.focuses_results =
            takes_focus && is_waiting() && !ui.input(|input| input.pointer.any_pressed());
        self.show_status_bar(&mut region(ui, "status", status, palette.raised));
        for y in [top.bottom() - 0.5, status.top() + 0.5] {
            ui.painter().hline(whole.x_range(), y, palette.line());
        }
        split(
            ui,
            "Width of the file list",
            (list, work),
            Axis::Across,
            &mut layout.list_share,
        );
        split(
            ui,
            "Width of the schema editor",
            (schema, instance),
            Axis::Across,
            &mut layout.schema_share,
        );
        split(
            ui,
            "Height of the editors",
            (editors, results),
            Axis::Down,
            &mut layout.editors_share,
        );
        self.show_notices(ui, work);
        self.is_split_by_hand |=
            layout.editors_share != self.workspace.settings.layout.editors_share;
        self.workspace.settings.layout = layout;
        ui.advance_cursor_after_rect(whole);
    }
}
