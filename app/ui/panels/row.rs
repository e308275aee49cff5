//! Draws one row of a list. Where room is short the message keeps it, and then the pointer.

use egui::accesskit::Role;
use egui::{Align, Color32, Layout, Rect, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use crate::ui::commands::Action;
use crate::ui::report::{Button, Row};
use crate::ui::theme::{self, ICON_SIZE, Palette, ROW_HEIGHT, UNIT};
use crate::ui::widgets::{Icon, Strip, width_of};

const INDENT: f32 = UNIT * 2.75;
const TRAIL_COLUMN: f32 = UNIT * 32.0;

/// Returns whether its fold was clicked.
pub(super) fn show_row(
    ui: &mut Ui,
    response: &egui::Response,
    row: &Row,
    fold: Option<Icon>,
    actions: &mut Vec<Action>,
) -> bool {
    let (palette, rect) = (Palette::of(ui), response.rect);
    let mut free = rect.shrink2(vec2(UNIT * 2.0, 0.0));
    free.min.x -= UNIT;
    free.min.x += (row.depth as f32 * INDENT).min(rect.width() / 4.0);
    let buttons = width_of_buttons(ui, response, free, row);
    let painter = ui.painter().clone();
    let mut strip = Strip::new(&painter, free);
    let handle = show_fold(ui, response.id, &mut strip, row, fold);
    if let Some((share, count)) = &row.bar {
        let colour = row.icon.map_or(palette.bad, |icon| icon.colour(palette));
        show_bar(ui, &mut strip, *share, count, colour);
    } else if let Some(icon) = row.icon {
        strip.icon(icon, icon.colour(palette));
    }
    let message = width_of(&painter, &row.text, theme::body()) + UNIT * 2.0;
    let lead_column = row.lead_column as f32 * width_of(&painter, "0", theme::code()) + UNIT * 2.0;
    let lead = lead_column.max(width_of(&painter, &row.lead, theme::code()) + UNIT);
    let spare = strip.free.width() - message - lead - buttons;
    // The keyword before a place is the first thing to go, and then the place.
    let whole_trail = row.whole_trail();
    let has_room =
        |trail: &&String| width_of(&painter, trail, theme::small()) <= spare.max(UNIT * 4.0);
    let trail = [&whole_trail, &row.trail].into_iter().find(has_room);
    let end = strip.free.right();
    strip.trail(trail.map_or("", String::as_str), palette.quiet, 1.0);
    if buttons > 0.0 {
        // The buttons of neighbouring rows end in one column, where there is room for that.
        if !whole_trail.is_empty() && spare >= TRAIL_COLUMN {
            strip.free.max.x = strip.free.max.x.min(end - TRAIL_COLUMN);
        }
        strip.free.max.x = show_buttons(ui, response, strip.free, row, actions);
    }
    let room = (strip.free.width() - message).max(strip.free.width() * 0.3);
    let lead_start = strip.free.min.x;
    let mut fits = strip.pointer(&row.lead, palette.code_name, room) && trail == Some(&whole_trail);
    // The messages of neighbouring rows start in one column, where there is room for that.
    let column = lead_start + lead_column.min(room);
    if row.lead_column > 0 {
        strip.free.min.x = strip.free.min.x.max(column);
    }
    fits &= strip.text(
        &row.text,
        theme::body(),
        if row.is_quiet {
            palette.quiet
        } else {
            palette.text
        },
    );
    fits &= strip.sample(&row.sample, palette.quiet);
    if !fits {
        response.clone().on_hover_text(
            [&*row.lead, &row.text, &row.sample, &whole_trail]
                .into_iter()
                .filter(|it| !it.is_empty())
                .collect::<Vec<_>>()
                .join("\n"),
        );
    }
    response.context_menu(|ui| {
        for button in &row.buttons {
            if ui.button(&button.label).clicked() {
                actions.push(button.action.clone());
            }
        }
        if ui.button("Copy row").clicked() {
            actions.push(Action::CopyText(format!(
                "{} {} ({})",
                row.lead, row.text, whole_trail
            )));
        }
    });
    handle.is_some_and(|handle| handle.clicked())
}

/// A narrow row shows several buttons only under the pointer.
fn width_of_buttons(ui: &Ui, response: &egui::Response, free: Rect, row: &Row) -> f32 {
    let is_crowded = row.buttons.len() > 1 && free.width() < UNIT * 80.0;
    if is_crowded && !response.contains_pointer() {
        return 0.0;
    }
    let margins = ui.spacing().button_padding.x * 2.0 + ui.spacing().item_spacing.x;
    let width = |button: &Button| width_of(ui.painter(), &button.label, theme::small()) + margins;
    row.buttons.iter().map(width).sum()
}

/// Returns where the room for the rest ends.
fn show_buttons(
    ui: &mut Ui,
    response: &egui::Response,
    free: Rect,
    row: &Row,
    actions: &mut Vec<Action>,
) -> f32 {
    let layout = Layout::right_to_left(Align::Center);
    let mut corner = ui.new_child(
        UiBuilder::new()
            .id_salt(response.id)
            .max_rect(free)
            .layout(layout),
    );
    for button in row.buttons.iter().rev() {
        let label = egui::RichText::new(&button.label).small();
        if corner.add(egui::Button::new(label).small()).clicked() {
            actions.push(button.action.clone());
        }
    }
    corner.min_rect().left() - UNIT
}

/// A bar and its count, in columns of their own.
fn show_bar(ui: &Ui, strip: &mut Strip<'_>, share: f32, count: &str, colour: Color32) {
    const WIDTH: f32 = UNIT * 10.0;
    const COUNT_WIDTH: f32 = UNIT * 7.0;
    let (painter, palette) = (ui.painter(), Palette::of(ui));
    let start = strip.free.left_center();
    let track = Rect::from_min_size(start - vec2(0.0, UNIT / 2.0), vec2(WIDTH, UNIT));
    painter.rect_filled(track, UNIT / 2.0, palette.hovered);
    let filled = track.with_max_x(track.left() + (WIDTH * share).max(UNIT / 2.0));
    painter.rect_filled(filled, UNIT / 2.0, colour);
    let end = start + vec2(WIDTH + COUNT_WIDTH, 0.0);
    painter.text(
        end,
        egui::Align2::RIGHT_CENTER,
        count,
        theme::body(),
        palette.text,
    );
    strip.free.min.x = end.x + UNIT * 1.5;
}

/// The mark comes first. Its room is kept in a row without one, so that rows line up.
fn show_fold(
    ui: &Ui,
    id: egui::Id,
    strip: &mut Strip<'_>,
    row: &Row,
    fold: Option<Icon>,
) -> Option<egui::Response> {
    let start = strip.free.min;
    let handle = fold.map(|icon| {
        strip.icon(icon, Palette::of(ui).quiet);
        let verb = if icon == Icon::Folded {
            "Unfold"
        } else {
            "Fold"
        };
        let name = if row.lead.is_empty() {
            &row.text
        } else {
            &row.lead
        };
        let rect = Rect::from_min_size(
            start - vec2(UNIT / 2.0, 0.0),
            vec2(ICON_SIZE + UNIT, ROW_HEIGHT),
        );
        let handle = ui.interact(rect, id.with("fold"), Sense::CLICK);
        handle.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{verb} {name}")));
        handle
    });
    strip.free.min.x = start.x + ICON_SIZE + UNIT / 2.0;
    handle
}
