//! What every list of rows shares: one stop for the keyboard, and drawing only what is visible.

use egui::accesskit::Role;
use egui::{EventFilter, Id, Key, Rect, Sense, Ui, WidgetInfo, vec2};

use crate::ui::theme::{Palette, ROW_HEIGHT};

/// The keys that move a selection in any list. Returns the place that they lead to.
pub(crate) fn steer(ui: &Ui, id: Id, place: Option<usize>, count: usize) -> Option<usize> {
    ui.memory_mut(|memory| {
        memory.set_focus_lock_filter(
            id,
            EventFilter {
                vertical_arrows: true,
                horizontal_arrows: true,
                ..EventFilter::default()
            },
        )
    });
    let page = (ui.available_height() / ROW_HEIGHT) as isize;
    let steps = [
        (Key::ArrowDown, 1),
        (Key::ArrowUp, -1),
        (Key::PageDown, page),
        (Key::PageUp, -page),
        (Key::End, isize::MAX),
        (Key::Home, -isize::MAX),
    ];
    let (_, step) = steps
        .into_iter()
        .find(|&(key, _)| ui.input(|input| input.key_pressed(key)))?;
    let first = if step == isize::MAX { usize::MAX } else { 0 };
    Some(
        place
            .map_or(first, |place| place.saturating_add_signed(step))
            .min(count.checked_sub(1)?),
    )
}

/// Draws `count` rows of one height, with the one at `wanted` in view.
pub(crate) fn scrolled(
    ui: &mut Ui,
    id: Id,
    count: usize,
    wanted: Option<usize>,
    mut show_row: impl FnMut(&mut Ui, usize, Rect),
) {
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical()
        .id_salt(id)
        .auto_shrink(false)
        .min_scrolled_height(0.0)
        .show_rows(ui, ROW_HEIGHT, count, |ui, visible| {
            if let Some(wanted) = wanted {
                let top = ui.cursor().min
                    + vec2(0.0, (wanted as f32 - visible.start as f32) * ROW_HEIGHT);
                ui.scroll_to_rect(Rect::from_min_size(top, vec2(1.0, ROW_HEIGHT)), None);
            }
            for place in visible {
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
                show_row(ui, place, rect);
            }
        });
}

/// The list as one stop for the keyboard.
pub(crate) fn focusable(ui: &Ui, id: Id, name: &str, takes_focus: bool) -> bool {
    let response = ui.interact(
        ui.available_rect_before_wrap(),
        id,
        Sense::focusable_noninteractive(),
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Tree, true, name));
    if takes_focus {
        response.request_focus();
    }
    if response.has_focus() {
        let edge = response.rect.with_max_x(response.rect.left() + 2.0);
        ui.painter()
            .rect_filled(edge, 0.0, Palette::of(ui).accent.gamma_multiply(0.35));
    }
    response.has_focus()
}

/// Paints a row's background, and makes it a target that has this label.
pub(crate) fn row_target(
    ui: &Ui,
    rect: Rect,
    id: Id,
    label: impl Fn() -> String,
    is_selected: bool,
    has_focus: bool,
) -> egui::Response {
    let (response, palette) = (ui.interact(rect, id, Sense::CLICK), Palette::of(ui));
    response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, is_selected, label()));
    if is_selected || response.hovered() {
        ui.painter().rect_filled(
            rect,
            0.0,
            if is_selected {
                palette.selected
            } else {
                palette.raised
            },
        );
    }
    if is_selected && has_focus {
        ui.painter()
            .rect_filled(rect.with_max_x(rect.left() + 2.0), 0.0, palette.accent);
    }
    response
}
