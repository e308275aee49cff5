//! Where each part of the window goes, and the splits between them.

use egui::{CursorIcon, Id, Rect, Sense, Ui, UiBuilder};

use super::Workbench;

use crate::ui::panels::View;
use crate::ui::theme::{MENU_BAR_HEIGHT, Palette, STATUS_HEIGHT, UNIT};

use crate::workspace::Side;

/// The least that a lesson's note can be read in.
const LESSON_WIDTH: f32 = UNIT * 32.0;
/// While presenting, the zoom leaves the window this many points high, within these bounds.
const PRESENTED_HEIGHT: f32 = 555.0;
const PRESENTED_ZOOMS: std::ops::RangeInclusive<f32> = 1.25..=3.0;

/// The choices about room that last only while the window is open.
#[derive(Default)]
pub(super) struct Room {
    pub(super) is_panel_maximised: bool,
    /// While presenting, the zoom to return to.
    own_zoom: Option<f32>,
}

impl Room {
    pub(super) fn is_presenting(&self) -> bool {
        self.own_zoom.is_some()
    }

    /// The zoom that the user works in.
    pub(super) fn own_zoom(&self, context: &egui::Context) -> f32 {
        self.own_zoom.unwrap_or(context.zoom_factor())
    }

    pub(super) fn toggle_presenting(&mut self, context: &egui::Context) {
        let zoom = context.zoom_factor();
        if let Some(own) = self.own_zoom.take() {
            return context.set_zoom_factor(own);
        }
        self.own_zoom = Some(zoom);
        let fitting = context.content_rect().height() * zoom / PRESENTED_HEIGHT;
        context.set_zoom_factor(
            fitting
                .clamp(*PRESENTED_ZOOMS.start(), *PRESENTED_ZOOMS.end())
                .max(zoom),
        );
    }
}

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
    pub(super) fn lay_out(&mut self, ui: &mut Ui) {
        let (whole, palette) = (ui.available_rect_before_wrap(), Palette::of(ui));
        let (top, mut middle) = whole.split_top_bottom_at_y(whole.top() + MENU_BAR_HEIGHT);
        self.show_top_bar(&mut region(ui, "top", top, palette.raised));
        // Long work can only be cancelled from there.
        let has_status_bar = !self.room.is_presenting() || self.tasks.long_running().is_some();
        if has_status_bar {
            middle.max.y -= STATUS_HEIGHT;
        }

        let has_list = self.workspace.settings.layout.file_list && !self.room.is_presenting();
        let has_lesson = self
            .workspace
            .lesson
            .as_ref()
            .is_some_and(|it| !it.is_example());
        if has_list || has_lesson {
            let least = if has_lesson {
                LESSON_WIDTH
            } else {
                UNIT * 17.0
            };
            let (side, work) = cut(
                middle,
                Axis::Across,
                self.workspace.settings.layout.list_share,
                least,
            );
            let column = &mut region(ui, "list", side, palette.raised);
            if has_lesson {
                self.show_lesson(
                    column,
                    if has_list {
                        side.height() * 0.72
                    } else {
                        side.height()
                    },
                );
            }
            if has_list {
                self.show_file_list(column);
            }
            self.show_work(ui, work);
            split(
                ui,
                "Width of the file list",
                (side, work),
                Axis::Across,
                &mut self.workspace.settings.layout.list_share,
            );
        } else {
            self.show_work(ui, middle);
        }

        if has_status_bar {
            let status = whole.with_min_y(middle.bottom());
            self.show_status_bar(&mut region(ui, "status", status, palette.raised));
            ui.painter()
                .hline(whole.x_range(), status.top() + 0.5, palette.line());
        }
        ui.painter()
            .hline(whole.x_range(), top.bottom() - 0.5, palette.line());
        ui.advance_cursor_after_rect(whole);
    }

    /// The editors and the panel.
    fn show_work(&mut self, ui: &mut Ui, work: Rect) {
        // An editor cannot take the keyboard while it is hidden.
        if self.room.is_panel_maximised {
            self.wants_focus = None;
            self.show_panel(ui, work);
            return self.show_notices(ui, work);
        }
        let mut layout = self.workspace.settings.layout;
        let (axis, between_editors, share, least) = if layout.panel_beside {
            (
                Axis::Across,
                Axis::Down,
                &mut layout.beside_share,
                UNIT * 30.0,
            )
        } else {
            (
                Axis::Down,
                Axis::Across,
                &mut layout.editors_share,
                UNIT * 12.0,
            )
        };
        let (editors, results) = cut(work, axis, *share, least);
        let (schema, instance) = cut(editors, between_editors, layout.schema_share, UNIT * 14.0);
        let surface = Palette::of(ui).surface;
        self.show_editor(&mut region(ui, "schema", schema, surface), Side::Schema);
        self.show_editor(
            &mut region(ui, "instance", instance, surface),
            Side::Instance,
        );
        self.show_panel(ui, results);
        split(ui, "Size of the editors", (editors, results), axis, share);
        split(
            ui,
            "Size of the schema editor",
            (schema, instance),
            between_editors,
            &mut layout.schema_share,
        );
        self.workspace.settings.layout = layout;
        self.show_notices(ui, editors);
    }

    fn show_panel(&mut self, ui: &mut Ui, rect: Rect) {
        let takes_focus = std::mem::take(&mut self.focuses_results);
        let mut view = View {
            report: &self.tasks.report,
            workspace: &self.workspace,
            caret: self.caret.as_ref(),
            actions: &mut self.actions,
            takes_focus,
            is_schema_editor_focused: self.side == Side::Schema
                && super::editors::has_focus(ui.ctx()),
            is_maximised: self.room.is_panel_maximised,
        };
        self.panels.show(
            &mut region(ui, "results", rect, Palette::of(ui).surface),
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
    }
}
